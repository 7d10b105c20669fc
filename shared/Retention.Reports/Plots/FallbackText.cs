using System.Text;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace Retention.Reports.Plots;

/// <summary>
/// Measures and draws one line of text, taking each letter that its font lacks from an installed one.
/// </summary>
internal static class FallbackText
{
    // A shaper joins Arabic letters, orders Hebrew ones and places Indic marks. It is not safe on two threads.
    private static readonly Dictionary<SKTypeface, SKShaper> Shapers = [];
    private static readonly Lock Shaping = new();

    /// <summary>
    /// Gives a letter that no font has by its code, since an empty box would make two names look alike.
    /// </summary>
    public static string Legible(string text, SKFont font)
    {
        if (font.Covers(text))
            return text;
        bool IsPrintable(Rune letter) =>
            font.ContainsGlyph(letter.Value) || InstalledFonts.Having(letter.Value) is not null;
        return string.Concat(
            text.EnumerateRunes().Select(letter => IsPrintable(letter) ? letter.ToString() : $"[U+{letter.Value:X4}]")
        );
    }

    /// <summary>Whether the font has every letter itself.</summary>
    public static bool Covers(this SKFont font, ReadOnlySpan<char> text) =>
        Ascii.IsValid(text) || font.ContainsGlyphs(text);

    public static float Width(string text, SKFont font) => Lay(text, font, null);

    public static void Draw(SKCanvas canvas, string text, float x, float baseline, SKFont font, SKPaint paint) =>
        Lay(text, font, (part, offset, partFont, shaper) =>
        {
            if (shaper is null)
                canvas.DrawText(part, x + offset, baseline, SKTextAlign.Left, partFont, paint);
            else
                canvas.DrawShapedText(shaper, part, x + offset, baseline, SKTextAlign.Left, partFont, paint);
        });

    /// <summary>Goes through the stretches of one typeface each, and gives their whole width.</summary>
    private static float Lay(string text, SKFont font, Action<string, float, SKFont, SKShaper?>? draw)
    {
        var width = 0f;
        foreach (var (part, typeface) in Stretches(text, font))
        {
            if (typeface is null)
            {
                draw?.Invoke(part, width, font, null);
                width += font.MeasureText(part);
                continue;
            }
            using var other = new SKFont(typeface, font.Size)
            {
                Subpixel = true,
                LinearMetrics = true,
                Hinting = SKFontHinting.None,
            };
            lock (Shaping)
            {
                if (!Shapers.TryGetValue(typeface, out var shaper))
                    Shapers[typeface] = shaper = new SKShaper(typeface);
                draw?.Invoke(part, width, other, shaper);
                width += shaper.Shape(part, other).Width;
            }
        }
        return width;
    }

    /// <summary>The typeface is null for a stretch in the font itself.</summary>
    private static List<(string Text, SKTypeface? Typeface)> Stretches(string text, SKFont font)
    {
        if (font.Covers(text))
            return [(text, null)];
        var stretches = new List<(string Text, SKTypeface? Typeface)>();
        var letters = text.EnumerateRunes().ToList();
        SKTypeface? inUse = null;
        foreach (var (i, letter) in letters.Index())
        {
            // A blank between two foreign words stays with them, so that words from right to left keep their order.
            var isInnerBlank =
                letter.Value == ' ' && i + 1 < letters.Count && !font.ContainsGlyph(letters[i + 1].Value);
            if (font.ContainsGlyph(letter.Value) && !isInnerBlank)
                inUse = null;
            else if (!isInnerBlank && inUse?.Has(letter.Value) != true)
                inUse = InstalledFonts.Having(letter.Value);

            if (stretches.Count > 0 && stretches[^1].Typeface == inUse)
                stretches[^1] = (stretches[^1].Text + letter, inUse);
            else
                stretches.Add((letter.ToString(), inUse));
        }
        return stretches;
    }
}
