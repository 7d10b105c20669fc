using Retention.Contracts.Streams;

namespace Retention.Contracts.Accounts;

// No event here holds a secret, nor the hash of one: the trail is handed to inspectors.

/// <param name="FullName">The printed name of its signatures.</param>
/// <param name="Subject">Who the OpenID Connect provider says this is; null for a local account.</param>
public sealed record AccountCreated(string Name, string FullName, IReadOnlyList<Grant> Grants, string? Subject)
    : DomainEvent
{
    public override string Describe() => $"Created the account {Name} for {FullName}: {RightsChanged.List(Grants)}.";
}

public sealed record RightsChanged(IReadOnlyList<Grant> Grants) : DomainEvent
{
    public override string Describe() => $"Changed the account's rights to: {List(Grants)}.";

    internal static string List(IReadOnlyList<Grant> grants) =>
        grants.Count == 0 ? "no rights" : string.Join(", ", grants);
}

public sealed record AccountDisabled : DomainEvent
{
    public override string Describe() => "Disabled the account.";
}

public sealed record AccountEnabled : DomainEvent
{
    public override string Describe() => "Enabled the account.";
}

/// <param name="IsTemporary">
/// Whether someone other than the owner chose it, so that it cannot sign until it is changed.
/// </param>
public sealed record PasswordSet(bool IsTemporary) : DomainEvent
{
    public override string Describe() => IsTemporary ? "Set a temporary password." : "Set a new password.";
}

public enum SignInMeans
{
    Password,
    OpenIdConnect,
    Link,
}

public sealed record SignedIn(SignInMeans Means) : DomainEvent
{
    public override string Describe() =>
        Means switch
        {
            SignInMeans.Password => "Signed in with the password.",
            SignInMeans.OpenIdConnect => "Signed in through OpenID Connect.",
            _ => "Signed in with a one-time link.",
        };
}

public sealed record SignedOut : DomainEvent
{
    public override string Describe() => "Signed out.";
}

/// <summary>Credentials were refused, at sign-in or when asked again for a signature.</summary>
public sealed record SignInFailed(string Cause) : DomainEvent
{
    public override string Describe() => $"Credentials were refused: {Cause}.";
}

/// <param name="Instrument">
/// The one instrument for which it may submit; null for a token that acts as the account.
/// </param>
public sealed record TokenIssued(string TokenId, string Label, DateTimeOffset ExpiresAt, string? Instrument)
    : DomainEvent
{
    /// <summary>
    /// The id of the token that issued it, and with which it ends; null if it does not depend on one.
    /// </summary>
    public string? IssuerId { get; init; }

    public override string Describe() =>
        $"Issued the token '{Label}'{(Instrument is null ? "" : $" for {Instrument}")}, "
        + $"valid until {ExpiresAt:yyyy-MM-dd}.";
}

public sealed record TokenRevoked(string TokenId, string Label) : DomainEvent
{
    public override string Describe() => $"Revoked the token '{Label}'.";
}
