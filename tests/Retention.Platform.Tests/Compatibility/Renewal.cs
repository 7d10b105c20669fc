using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>With <c>RETENTION_RENEW=1</c>, the tests write the record that they otherwise check.</summary>
/// <remarks>
/// A renewal writes only files that have the present version in their name, and never a released one.
/// </remarks>
internal static class Renewal
{
    public const string How =
        "Run this, and commit what it writes:\n"
        + "RETENTION_RENEW=1 artifacts/bin/Retention.Platform.Tests/release/Retention.Platform.Tests "
        + "-namespace '*.Compatibility'";

    public static bool IsAsked => Environment.GetEnvironmentVariable("RETENTION_RENEW") == "1";

    /// <summary>The present version, such as 1.1.0.</summary>
    public static string Version { get; } = typeof(DomainEvent).Assembly.GetName().Version!.ToString(3);

    public static string Folder(string name) => Path.Combine(ReleasedFiles.Root, name);

    /// <summary>
    /// The files of all versions for one name: <c>api.txt</c> of the first, then <c>api.1.1.0.txt</c> and so on.
    /// </summary>
    public static string[] FilesOf(string folder, string name) => Directory.GetFiles(Folder(folder), $"{name}.*");

    /// <summary>
    /// The path of a file that a renewal is about to write. The test fails if the present version is released.
    /// </summary>
    public static string Writable(string folder, string file)
    {
        var path = Path.Combine(Folder(folder), file);
        Assert.False(
            ReleasedFiles.Contains(path) || ReleasedFiles.HasVersion(Version),
            $"Version {Version} is released, so {file} cannot be written. Raise Version in Directory.Build.props."
        );
        return path;
    }
}
