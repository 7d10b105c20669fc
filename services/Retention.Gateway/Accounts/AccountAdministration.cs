using System.Text.RegularExpressions;
using Marten;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Gateway.SignIn;
using Retention.Gateway.Sites;
using Retention.Store.Journaling;

namespace Retention.Gateway.Accounts;

/// <summary>What administrators do to accounts. One of some sites reaches only accounts whose rights all lie within those sites.</summary>
internal sealed partial class AccountAdministration(Journal journal, Passwords passwords, SiteRegister sites)
{
    public async Task<IReadOnlyList<Account>> ListAsync(Caller caller, CancellationToken cancellation)
    {
        await using var query = journal.Query();
        return
        [
            .. (await query.Query<Account>().OrderBy(account => account.Id).ToListAsync(cancellation)).Where(account =>
                Governs(caller, account.Grants)
            ),
        ];
    }

    public async Task<Answer<Account>> FindAsync(Caller caller, string name, CancellationToken cancellation) =>
        await journal.LoadAsync<Account>(Names.IdOf(name), cancellation) is { } account
        && Governs(caller, account.Grants)
            ? account
            : Refusal.NotFound($"There is no account named '{name}' that you administer.");

    public async Task<Answer<Account>> CreateAsync(Caller caller, CreateAccount request, CancellationToken cancellation)
    {
        var name = request.Name.Trim().ToLowerInvariant();
        var subject = string.IsNullOrWhiteSpace(request.Subject) ? null : request.Subject.Trim();
        if (!AccountName().IsMatch(name))
            return Refusal.Invalid(
                "An account's name is up to 64 letters a to z, digits and the signs . _ - @, and starts with a letter or digit."
            );
        if (Names.Check(request.FullName, "The person") is { } unusable)
            return unusable;
        if ((subject is null) == string.IsNullOrEmpty(request.Password))
            return Refusal.Invalid(
                "Give either a temporary password or the person's subject at the OpenID Connect provider."
            );
        var grants = await ResolveAsync(caller, request.Grants, cancellation);
        if (grants.IsRefused)
            return grants.Refusal;
        if (subject is not null && await OfSubjectAsync(subject, cancellation) is not null)
            return Refusal.Conflict("Another account already has this subject.");

        var commit = journal.Begin(caller.Actor);
        Answer<Account> account = commit.Start<Account>(
            Names.IdOf(name),
            new AccountCreated(name, request.FullName.Trim(), grants.Value, subject)
        );
        if (subject is null)
            account = await passwords.SetAsync(commit, account.Value!, request.Password!, isTemporary: true);
        return account.IsRefused || await commit.TrySaveAsync(cancellation)
            ? account
            : Refusal.Conflict(
                $"The name '{name}' is taken. A name is never used twice, even after its account is disabled."
            );
    }

    public Task<Answer<Account>> ChangeRightsAsync(
        Caller caller,
        string name,
        ChangeRights request,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            request.Reason,
            async (commit, account) =>
            {
                var grants = await ResolveAsync(caller, request.Grants, cancellation);
                if (grants.IsRefused)
                    return grants.Refusal;
                if (
                    account.Id == caller.Account.Id
                    && account.Grants.Any(grant => grant.Role == Role.Administrator && !grants.Value.Contains(grant))
                )
                    return Refusal.Invalid(
                        "You cannot give up your own rights as administrator. Ask another administrator."
                    );
                return account.StreamVersion == request.Version
                    ? commit.Append(account, new RightsChanged(grants.Value))
                    : Refusal.Overtaken;
            },
            cancellation
        );

    public Task<Answer<Account>> SetDisabledAsync(
        Caller caller,
        string name,
        bool disabled,
        string? reason,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            reason,
            (commit, account) =>
                Task.FromResult<Answer<Account>>(
                    account.Id == caller.Account.Id
                        ? Refusal.Invalid("You cannot disable your own account. Ask another administrator.")
                    : account.IsDisabled == disabled ? account
                    : commit.Append(account, disabled ? new AccountDisabled() : new AccountEnabled())
                ),
            cancellation
        );

    /// <summary>Sets a temporary password, which also ends a lock-out, and revokes the tokens that whoever had the old one could have taken.</summary>
    public Task<Answer<Account>> ResetPasswordAsync(
        Caller caller,
        string name,
        ResetPassword request,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            name,
            request.Reason,
            async (commit, account) =>
            {
                if (account.Id == caller.Account.Id)
                    return Refusal.Invalid(
                        "Change your own password with the present one, or ask another administrator."
                    );
                // An instrument's token acts as nobody, and its files must go on arriving.
                foreach (var token in account.Tokens.Where(token => token.Instrument is null))
                    account = commit.Append(account, new TokenRevoked(token.TokenId, token.Label));
                return await passwords.SetAsync(commit, account, request.Password, isTemporary: true);
            },
            cancellation
        );

    /// <summary>Revokes a token of the caller's own account, or of one that they administer.</summary>
    public async Task<Answer<Account>> RevokeTokenAsync(
        Caller caller,
        string name,
        string tokenId,
        CancellationToken cancellation
    )
    {
        var account =
            Names.IdOf(name) == caller.Account.Id ? caller.Account : await FindAsync(caller, name, cancellation);
        if (account.IsRefused)
            return account;
        if (account.Value.Tokens.FirstOrDefault(token => token.TokenId == tokenId) is not { } token)
            return Refusal.NotFound($"{account.Value.Name} has no token with the id '{tokenId}'.");
        return (
            await journal.UpdateAsync<Account>(
                account.Value.Id,
                caller.Actor,
                _ => [new TokenRevoked(tokenId, token.Label)],
                null,
                cancellation
            )
        )!;
    }

    public async Task<Account?> OfSubjectAsync(string subject, CancellationToken cancellation)
    {
        await using var query = journal.Query();
        return await query.Query<Account>().FirstOrDefaultAsync(account => account.Subject == subject, cancellation);
    }

    private static bool Governs(Caller caller, IReadOnlyList<Grant> grants) =>
        grants.Count == 0
            ? caller.May(Permission.Administer, null)
            : grants.All(grant => caller.May(Permission.Administer, grant.Site));

    [GeneratedRegex(@"^[a-z0-9][a-z0-9._@-]{0,63}\z")]
    private static partial Regex AccountName();

    private async Task<Answer<Grant[]>> ResolveAsync(
        Caller caller,
        IReadOnlyList<Grant> asked,
        CancellationToken cancellation
    )
    {
        var grants = new List<Grant>();
        foreach (var grant in asked)
        {
            var site = grant.Site is null ? null : await sites.FindAsync(grant.Site, cancellation);
            if (site is { IsRefused: true })
                return site.Refusal;
            grants.Add(grant with { Site = site?.Value });
        }
        return Governs(caller, grants)
            ? grants.Distinct().ToArray()
            : Refusal.Forbidden("You can give rights only at the sites that you administer.");
    }

    private async Task<Answer<Account>> ChangeAsync(
        Caller caller,
        string name,
        string? reason,
        Func<Commit, Account, Task<Answer<Account>>> change,
        CancellationToken cancellation
    )
    {
        var account = await FindAsync(caller, name, cancellation);
        if ((account.Refusal ?? Refusal.UnlessExplained(reason)) is { } refusal)
            return refusal;
        var commit = journal.Begin(caller.Actor, reason);
        var changed = await change(commit, account.Value!);
        return changed.IsRefused || await commit.TrySaveAsync(cancellation) ? changed : Refusal.Overtaken;
    }
}
