using System.Text;
using Retention.Reports.Plots;
using SkiaSharp;

namespace Retention.Reports.Pdf;

/// <summary>A way of writing text: its size in points, weight and colour.</summary>
internal sealed record Pen(float Size, bool IsBold = false, uint Colour = 0xFF1A222C)
{
    public const uint Muted = 0xFF5A6675,
        Alarm = 0xFFA3261B;

    private static readonly SKTypeface Regular = ShippedFont.Load(bold: false),
        Bold = ShippedFont.Load(bold: true);

    public float LineHeight => 1.35f * Size;

    public float Width(string text)
    {
        using var font = Font();
        return font.MeasureText(Legible(text));
    }

    /// <summary>The text in lines of at most a width, broken at blanks where it has any.</summary>
    public List<string> Wrap(string text, float width)
    {
        using var font = Font();
        var lines = new List<string>();
        for (var rest = Legible(text).AsSpan().Trim(); !rest.IsEmpty; )
        {
            // Half a point absorbs the rounding of a column that was measured from this very text.
            var fits = Math.Max(char.IsSurrogate(rest[0]) ? 2 : 1, font.BreakText(rest, width + 0.5f));
            var end = fits < rest.Length && rest[..(fits + 1)].LastIndexOf(' ') is > 0 and var blank ? blank : fits;
            lines.Add(rest[..end].ToString());
            rest = rest[end..].TrimStart();
        }
        return lines;
    }

    public void Write(SKCanvas canvas, string text, float x, float top, SKTextAlign align = SKTextAlign.Left)
    {
        using var font = Font();
        using var paint = new SKPaint { Color = Colour, IsAntialias = true };
        canvas.DrawText(Legible(text), x, top + Size, align, font, paint);
    }

    private SKFont Font() =>
        new(IsBold ? Bold : Regular, Size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    /// <summary>A letter that the font lacks is given by its code, since an empty box would make two names look alike.</summary>
    private static string Legible(string text)
    {
        text = Figure.Printable(text);
        if (Ascii.IsValid(text))
            return text;
        using var font = new SKFont(Regular);
        return string.Concat(
            text.EnumerateRunes()
                .Select(rune => font.ContainsGlyph(rune.Value) ? rune.ToString() : $"[U+{rune.Value:X4}]")
        );
    }
}
