using System.Text.RegularExpressions;
using Retention.Verification.Checks;

namespace Retention.Verification.Export;

/// <summary>The names in an export, as docs/inspector/export-format.md gives them.</summary>
internal static partial class ArchiveLayout
{
    public const string Manifest = "manifest.json";
    public const string Signature = "manifest.sig";
    public const string Sums = "SHA256SUMS";
    public const string Key = "key.pem";
    public const string Checkpoints = "checkpoints.jsonl";
    public const string Events = "events.jsonl";
    public const string Trail = "trail.html";
    public const string Format = "FORMAT.md";

    private const int MaxFileNameLength = 100;

    public static string NameOf(ContentReference content) =>
        content.File is null ? $"contents/{content.Hash}.json" : $"{FolderOf(content.Hash)}{Harmless(content.File)}";

    public static string FolderOf(string rawHash) => $"raw/{rawHash}/";

    /// <summary>The hash that a member is kept under; null for one that is no content.</summary>
    public static string? HashOf(string member) =>
        Content().Match(member) is { Success: true } match ? match.Groups[1].Value : null;

    // The true name is in the event. This one must unpack safely on any system, and keep its ending.
    private static string Harmless(string name) =>
        Unsafe().Replace(name[Math.Max(0, name.Length - MaxFileNameLength)..], "_").Trim('.') is { Length: > 0 } safe
            ? safe
            : "file";

    [GeneratedRegex("^(?:raw|contents)/([0-9a-f]{64})[/.]")]
    private static partial Regex Content();

    [GeneratedRegex("[^A-Za-z0-9._-]")]
    private static partial Regex Unsafe();
}
