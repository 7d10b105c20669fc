using System.Security.Cryptography;
using Npgsql;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.SignIn;

/// <summary>Links that take the holder of a token into a browser. Each works once; none can sign a result.</summary>
internal sealed class SignInLinks(EventStore eventStore, NpgsqlDataSource database, TimeProvider clock)
{
    // 128 random bits.
    private const int CodeDigits = 32;

    public const string Path = "/sign-in/link";

    /// <summary>Where a browser goes to sign in, or to confirm a signature, through OpenID Connect.</summary>
    public const string ProviderPath = "/sign-in/provider";

    private static readonly TimeSpan Life = TimeSpan.FromHours(1);

    public async Task<SignInLink> IssueAsync(Caller caller, CancellationToken cancellationToken)
    {
        // The stored hash covers the token's id too, so a link cannot be moved to another token.
        var code = RandomNumberGenerator.GetHexString(CodeDigits, lowercase: true) + caller.Token?.TokenId;
        var now = clock.GetUtcNow();
        var unitOfWork = eventStore.Begin(caller.Actor);
        unitOfWork.Execute("delete from sign_in_links where expires < ?", now);
        unitOfWork.Execute("insert into sign_in_links values (?, ?, ?)", Sha.Of(code), caller.Account.Id, now + Life);
        await unitOfWork.TrySaveAsync(cancellationToken);
        return new SignInLink($"{Path}?code={code}", now + Life);
    }

    /// <summary>The id of the token that asked for a link; null if its code names none.</summary>
    public static string? TokenIdOf(string code) => code.Length > CodeDigits ? code[CodeDigits..] : null;

    /// <summary>Whether a link's token is revoked or expired, which ends the link and its session.</summary>
    public bool HasTokenEnded(Account account, string? tokenId) =>
        tokenId is not null
        && !account.Tokens.Any(token => token.TokenId == tokenId && token.ExpiresAt > clock.GetUtcNow());

    /// <summary>
    /// Uses a link up, and gives its account; null if it is used, expired, unknown or older than the end of the
    /// account's sessions, or if its token has ended.
    /// </summary>
    public async Task<Account?> RedeemAsync(string code, CancellationToken cancellationToken)
    {
        var found = await database
            .Command(
                "delete from sign_in_links where hash = $1 and expires > $2 returning account, expires",
                [Sha.Of(code), clock.GetUtcNow()]
            )
            .RowsAsync<(string Account, DateTimeOffset Expires)>(cancellationToken);
        return
            found is [var (id, expires)]
            && await eventStore.LoadAsync<Account>(id, cancellationToken) is { IsDisabled: false } account
            && expires - Life >= account.SessionsValidFrom
            && !HasTokenEnded(account, TokenIdOf(code))
            ? account
            : null;
    }
}
