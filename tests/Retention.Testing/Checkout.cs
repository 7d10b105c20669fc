using Xunit;

namespace Retention.Testing;

/// <summary>Places in and beside the checkout that the tests were built from.</summary>
public static class Checkout
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    /// <summary>One of the papers' tables, by its file name.</summary>
    public static string PaperTable(string name) => Path.Combine(Root, "examples", "papers", name);

    /// <summary>
    /// A real instrument file. These are not ours to ship, so the calling test is skipped where they are absent.
    /// </summary>
    public static string Corpus(string path)
    {
        var folder = Environment.GetEnvironmentVariable("RETENTION_CORPUS")
            ?? Path.Combine(Root, "..", "shared", "corpus");
        Assert.SkipUnless(
            Directory.Exists(folder),
            "No corpus of real instrument files: set RETENTION_CORPUS to its folder."
        );
        return Path.GetFullPath(Path.Combine(folder, path));
    }

    private static string FindRoot(DirectoryInfo? folder) =>
        folder is null ? throw new InvalidOperationException("The tests must run from inside the checkout.")
        : File.Exists(Path.Combine(folder.FullName, "Retention.Platform.sln")) ? folder.FullName
        : FindRoot(folder.Parent);
}
