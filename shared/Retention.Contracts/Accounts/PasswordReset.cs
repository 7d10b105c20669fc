namespace Retention.Contracts.Accounts;

/// <summary>
/// Who gave another person's account a temporary password, and when. They could have chosen the next one too, so every
/// later signature of the account shows it (see 21 CFR 11.200(a)(3)).
/// </summary>
public sealed record PasswordReset(string Actor, DateTimeOffset At)
{
    /// <summary>What follows a signer's name; nothing where there was no reset.</summary>
    public static string Mark(PasswordReset? reset) =>
        reset is null ? "" : $" (password reset by {reset.Actor} on {reset.At.UtcDateTime:yyyy-MM-dd})";
}
