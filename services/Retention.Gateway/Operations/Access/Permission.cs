using Retention.Contracts.Accounts;
using Retention.Contracts.Runs;

namespace Retention.Gateway.Operations.Access;

/// <summary>What a route or a command can ask of its caller.</summary>
[Flags]
internal enum Permission
{
    Read = 1,
    Submit = 2,
    Change = 4,
    Review = 8,
    Administer = 16,

    /// <summary>Looking after one's own password and tokens: any person may, whatever their roles.</summary>
    OwnAccount = 32,

    /// <summary>Verifying and exporting the trail. Held for all sites, it also shows the entries of accounts.</summary>
    Audit = 64,
}

internal static class Permissions
{
    public static Permission ToSign(SignatureMeaning meaning) =>
        meaning == SignatureMeaning.Authored ? Permission.Change : Permission.Review;

    /// <summary>
    /// An administrator does not review: that is granted apart, so that the trail shows who may approve.
    /// </summary>
    public static Permission Of(Role role) =>
        role switch
        {
            Role.Analyst => Permission.Read | Permission.Submit | Permission.Change,
            Role.Reviewer => Permission.Read | Permission.Review | Permission.Audit,
            Role.Administrator => Permission.Read
                | Permission.Submit
                | Permission.Change
                | Permission.Administer
                | Permission.Audit,
            _ => Permission.Read | Permission.Audit,
        };
}
