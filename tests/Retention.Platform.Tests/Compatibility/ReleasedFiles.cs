namespace Retention.Platform.Tests.Compatibility;

/// <summary>
/// The files that releases have recorded, as <c>Released.sha256</c> lists them in the format of <c>sha256sum</c>.
/// </summary>
internal static class ReleasedFiles
{
    public static string Root { get; } =
        Path.Combine(Checkout.Root, "tests", "Retention.Platform.Tests", "Compatibility");

    /// <summary>Each file's SHA-256 in hexadecimal, by its full path.</summary>
    /// <remarks>A file that is listed twice is an error, so a second hash cannot replace the first.</remarks>
    public static IReadOnlyDictionary<string, string> Hashes { get; } =
        File.ReadAllLines(Path.Combine(Root, "Released.sha256"))
            .Select(line => line.Split("  "))
            .ToDictionary(fields => Path.GetFullPath(fields[1], Root), fields => fields[0]);

    public static bool Contains(string path) => Hashes.ContainsKey(path);

    public static bool HasVersion(string version) => Contains(Path.Combine(Root, "Stores", $"{version}.backup.zip"));
}
