namespace Retention.Platform.Tests.Compatibility;

/// <summary>The snapshots and the stored fixture are written by the tests that check them, when those are told to.</summary>
internal static class Renewal
{
    public const string How =
        "Run this, and commit what it writes:\n"
        + "RETENTION_RENEW=1 artifacts/bin/Retention.Platform.Tests/release/Retention.Platform.Tests -namespace '*.Compatibility'";

    public static bool IsAsked => Environment.GetEnvironmentVariable("RETENTION_RENEW") == "1";

    public static string Folder(string name) =>
        Directory
            .CreateDirectory(Path.Combine(Checkout.Root, "tests", "Retention.Platform.Tests", "Compatibility", name))
            .FullName;
}
