using System.Collections.Concurrent;
using SkiaSharp;

namespace Retention.Reports.Plots;

/// <summary>The machine's own fonts, for the letters that the shipped typeface lacks.</summary>
internal static class InstalledFonts
{
    private static readonly ConcurrentDictionary<int, SKTypeface?> ByLetter = [];
    private static readonly Lazy<List<SKTypeface>> Files = new(OpenFiles);

    /// <summary>A typeface that has the letter; null if the machine has none.</summary>
    public static SKTypeface? Having(int codePoint) => ByLetter.GetOrAdd(codePoint, Find);

    public static bool Has(this SKTypeface typeface, int codePoint)
    {
        using var font = new SKFont(typeface);
        return font.ContainsGlyph(codePoint);
    }

    // Skia asks Windows and macOS. On Linux it is built without fontconfig, so the font folders are searched.
    private static SKTypeface? Find(int codePoint) =>
        OperatingSystem.IsLinux()
            ? Files.Value.Find(typeface => typeface.Has(codePoint))
            : SKFontManager.Default.MatchCharacter(codePoint);

    // Upright, regular and sans-serif faces first, since they go best with the shipped one.
    private static List<SKTypeface> OpenFiles()
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] folders =
        [
            "/usr/share/fonts",
            "/usr/local/share/fonts",
            Path.Combine(home, ".local/share/fonts"),
            Path.Combine(home, ".fonts"),
        ];
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = true };
        return
        [
            .. folders
                .Where(folder => Path.IsPathRooted(folder) && Directory.Exists(folder))
                .SelectMany(folder => Directory.EnumerateFiles(folder, "*", everywhere))
                .Where(path => Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc")
                .Order(StringComparer.Ordinal)
                .Select(path => SKTypeface.FromFile(path))
                .OfType<SKTypeface>()
                .OrderBy(typeface => typeface.IsItalic)
                .ThenBy(typeface => Math.Abs(typeface.FontWeight - (int)SKFontStyleWeight.Normal))
                .ThenBy(typeface => !typeface.FamilyName.Contains("Sans", StringComparison.Ordinal)),
        ];
    }
}
