using Retention.Contracts.Accounts;
using Retention.Contracts.Streams;

namespace Retention.Gateway.Operations.Access;

/// <summary>
/// Who is asking, as their credentials show. Every command takes one, and takes the actor from nowhere else.
/// </summary>
/// <param name="OnlyInstrument">
/// Set for an instrument's token, which can submit for that instrument and do nothing else.
/// </param>
internal sealed record Caller(Account Account, string? OnlyInstrument = null)
{
    public string Actor { get; init; } = OnlyInstrument is null ? Account.Name : Actors.Instrument(OnlyInstrument);

    /// <summary>The token that the request came with; null for a browser or a password.</summary>
    public TokenIssued? Token { get; init; }

    /// <summary>
    /// When the person gave their password, or signed in at the provider; null for a token or a link.
    /// </summary>
    public DateTimeOffset? SignedInAt { get; init; }

    /// <summary>The platform itself, when it loads the demo.</summary>
    public static Caller Service(string name) =>
        new(
            new Account
            {
                Name = Actors.Service(name),
                FullName = name,
                Grants = [new Grant(Role.Administrator, null)],
            }
        );

    public bool MaySomewhere(Permission anyOf) =>
        (anyOf.HasFlag(Permission.OwnAccount) && OnlyInstrument is null) || GrantsOf(anyOf).Any();

    /// <param name="site">Null asks for the permission at all sites.</param>
    public bool May(Permission anyOf, string? site) =>
        GrantsOf(anyOf).Any(grant => grant.Site is null || grant.Site == site);

    /// <summary>The sites at which the caller has a permission; null for all.</summary>
    public IReadOnlyList<string>? Sites(Permission anyOf = Permission.Read) =>
        May(anyOf, null) ? null : [.. GrantsOf(anyOf).Select(grant => grant.Site!).Distinct()];

    /// <summary>Null where the caller has the permission at the site.</summary>
    public Refusal? Check(Permission anyOf, string? site) =>
        May(anyOf, site)
            ? null
            : Refusal.Forbidden(
                $"Your account may not do this {(site is null ? "for all sites" : $"at {site}")}. Ask an administrator."
            );

    /// <summary>
    /// Gives a stream's state if the caller has the permission at its site. A stream that they may not read is reported
    /// as not found.
    /// </summary>
    /// <param name="what">For the message: "run 3f9a".</param>
    public OperationResult<T> Admit<T>(T? state, Permission anyOf, string what)
        where T : StreamState
    {
        if (state is null || !May(Permission.Read | anyOf, state.Site))
            return Refusal.NotFound($"There is no {what} at your sites.");
        if (Check(anyOf, state.Site) is { } refusal)
            return refusal;
        return state;
    }

    private IEnumerable<Grant> GrantsOf(Permission anyOf)
    {
        var usable = OnlyInstrument is null ? anyOf : anyOf & Permission.Submit;
        return Account.Grants.Where(grant => (Permissions.Of(grant.Role) & usable) != 0);
    }
}
