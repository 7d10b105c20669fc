using Retention.Contracts.Streams;

namespace Retention.Contracts.Accounts;

/// <summary>
/// A person. Accounts are disabled, never deleted, so that a name in the trail always means one person.
/// </summary>
public sealed record Account : StreamState, IStream<Account>
{
    public static string Kind => "account";

    public required string Name { get; init; }

    public required string FullName { get; init; }

    public string? Subject { get; init; }

    public IReadOnlyList<Grant> Grants { get; init; } = [];

    /// <summary>The tokens that are not revoked.</summary>
    public IReadOnlyList<TokenIssued> Tokens { get; init; } = [];

    public bool IsDisabled { get; init; }

    public bool HasPassword { get; init; }

    public bool HasTemporaryPassword { get; init; }

    /// <summary>The last one, if there has been one since the account was created.</summary>
    public PasswordReset? PasswordReset { get; init; }

    public DateTimeOffset? LastSignedInAt { get; init; }

    /// <summary>Browsers that signed in before this are signed out.</summary>
    public DateTimeOffset SessionsValidFrom { get; init; }

    /// <summary>
    /// Ends the tokens that act as the person. Instruments' tokens stay, so that instruments keep sending.
    /// </summary>
    public IEnumerable<TokenRevoked> RevokePersonalTokens() =>
        Tokens.Where(token => token.Instrument is null).Select(token => new TokenRevoked(token.TokenId, token.Label));

    /// <summary>Ends a token, and all that were issued with it or with those.</summary>
    public IEnumerable<TokenRevoked> Revoke(string tokenId)
    {
        HashSet<string?> ended = [tokenId];
        // A token is listed after the one that issued it, so one pass finds them all.
        foreach (var token in Tokens.Where(token => token.TokenId == tokenId || ended.Contains(token.IssuerId)))
        {
            ended.Add(token.TokenId);
            yield return new TokenRevoked(token.TokenId, token.Label);
        }
    }

    public override object Changeable() => new { Rights = RightsChanged.List(Grants), IsDisabled };

    public static Account Evolve(Account? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, AccountCreated created) => new Account
            {
                Name = created.Name,
                FullName = created.FullName,
                Grants = created.Grants,
                Subject = created.Subject,
            },
            ({ } account, RightsChanged changed) => account with { Grants = changed.Grants },
            ({ } account, AccountDisabled) => account with { IsDisabled = true, SessionsValidFrom = entry.At },
            ({ } account, AccountEnabled) => account with { IsDisabled = false },
            ({ } account, PasswordSet set) => account with
            {
                HasPassword = true,
                HasTemporaryPassword = set.IsTemporary,
                SessionsValidFrom = entry.At,
                // The second entry is the password with which the account was created.
                PasswordReset =
                    set.IsTemporary && entry.Version > 2 ? new(entry.Actor, entry.At) : account.PasswordReset,
            },
            ({ } account, SignedIn) => account with { LastSignedInAt = entry.At },
            ({ } account, SignedOut) => account with { SessionsValidFrom = entry.At },
            ({ } account, SignInFailed) => account,
            ({ } account, TokenIssued token) => account with { Tokens = [.. account.Tokens, token] },
            ({ } account, TokenRevoked revoked) => account with
            {
                Tokens = [.. account.Tokens.Where(token => token.TokenId != revoked.TokenId)],
            },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };
}

/// <summary>
/// A day's attempts to sign in under names that have no account. The names are not kept, since a password typed into
/// the wrong field would then stand in the trail for ever.
/// </summary>
public sealed record UnknownSignIns : StreamState, IStream<UnknownSignIns>
{
    public static string Kind => "sign-in";

    public static UnknownSignIns Evolve(UnknownSignIns? state, Entry entry) => state ?? new();
}
