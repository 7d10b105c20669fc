using Retention.Contracts.Accounts;

namespace Retention.Contracts.Api;

/// <param name="Version">What a change of rights must quote.</param>
public sealed record AccountView(
    string Name,
    string FullName,
    string? Subject,
    IReadOnlyList<Grant> Grants,
    bool IsDisabled,
    bool HasPassword,
    bool HasTemporaryPassword,
    DateTimeOffset? LastSignedInAt,
    IReadOnlyList<TokenIssued> Tokens,
    int Version
)
{
    public static AccountView Of(Account account) =>
        new(
            account.Name,
            account.FullName,
            account.Subject,
            account.Grants,
            account.IsDisabled,
            account.HasPassword,
            account.HasTemporaryPassword,
            account.LastSignedInAt,
            account.Tokens,
            account.StreamVersion
        );
}

public sealed record AccountList(IReadOnlyList<AccountView> Accounts);

/// <param name="Password">A temporary one, for a local account.</param>
/// <param name="Subject">The person's subject at the OpenID Connect provider, in place of a password.</param>
public sealed record CreateAccount(
    string Name,
    string FullName,
    IReadOnlyList<Grant> Grants,
    string? Password = null,
    string? Subject = null
);

public sealed record ChangeRights(int Version, string? Reason, IReadOnlyList<Grant> Grants);

public sealed record Explanation(string? Reason);

public sealed record ResetPassword(string Password, string? Reason);

/// <param name="Current">Null only where the account has no password yet.</param>
public sealed record ChangePassword(string? Current, string Password);

/// <param name="Instrument">Makes it a token that can only submit for this instrument.</param>
public sealed record IssueToken(string Label, int Days = IssueToken.UsualDays, string? Instrument = null)
{
    public const int UsualDays = 90;
}

/// <summary>How a person with no browser gets a first token.</summary>
public sealed record TokenForPassword(string Name, string Password, IssueToken Token);

/// <param name="Token">The secret. It is shown this once; the server keeps only its hash.</param>
public sealed record NewToken(string Token, string TokenId, DateTimeOffset ExpiresAt);

/// <param name="Path">Signs a browser in, once, when opened on the server.</param>
public sealed record SignInLink(string Path, DateTimeOffset ExpiresAt);

/// <summary>Someone whom the OpenID Connect provider confirmed, and who has no account.</summary>
/// <param name="FullName">Their name, if the provider gave it.</param>
/// <param name="UserName">Their e-mail address or user name, if the provider gave one.</param>
public sealed record UnknownSubject(string Subject, string? FullName, string? UserName, DateTimeOffset LastTriedAt);

public sealed record UnknownSubjectList(IReadOnlyList<UnknownSubject> Subjects);

public sealed record RegisterInstrument(string Name, string? Site);
