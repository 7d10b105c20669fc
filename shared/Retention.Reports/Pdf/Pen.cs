using System.Globalization;
using Retention.Reports.Plots;
using SkiaSharp;

namespace Retention.Reports.Pdf;

/// <summary>A way of writing text: its size in points, weight and colour.</summary>
internal sealed record Pen(float Size, bool IsBold = false, uint Colour = 0xFF1A222C)
{
    public const uint Muted = 0xFF5A6675;
    public const uint Alarm = 0xFFA3261B;
    public const uint Caution = 0xFF8A5300;
    public const uint Good = 0xFF1B6B3A;

    private static readonly SKTypeface Regular = ShippedFont.Load(bold: false),
        Bold = ShippedFont.Load(bold: true);

    public float LineHeight => 1.35f * Size;

    public float Width(string text)
    {
        using var font = Font();
        return FallbackText.Width(Legible(text, font), font);
    }

    /// <summary>The text in lines of at most a width, broken at blanks where it has any.</summary>
    public List<string> Wrap(string text, float width)
    {
        using var font = Font();
        var lines = new List<string>();
        for (var rest = Legible(text, font).AsSpan().Trim(); !rest.IsEmpty; )
        {
            // Half a point absorbs the rounding of a column that was measured from this very text.
            var fits = Math.Max(StringInfo.GetNextTextElementLength(rest), Fitting(rest, font, width + 0.5f));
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
        var shift = align switch
        {
            SKTextAlign.Right => Width(text),
            SKTextAlign.Center => Width(text) / 2,
            _ => 0,
        };
        FallbackText.Draw(canvas, Legible(text, font), x - shift, top + Size, font, paint);
    }

    private SKFont Font() =>
        new(IsBold ? Bold : Regular, Size)
        {
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };

    private static string Legible(string text, SKFont font) => FallbackText.Legible(Figure.Printable(text), font);

    /// <summary>How many characters from the start fit into a width.</summary>
    private static int Fitting(ReadOnlySpan<char> text, SKFont font, float width)
    {
        if (font.Covers(text))
            return font.BreakText(text, width);
        var fits = 0;
        while (fits < text.Length)
        {
            var next = fits + StringInfo.GetNextTextElementLength(text[fits..]);
            if (FallbackText.Width(text[..next].ToString(), font) > width)
                break;
            fits = next;
        }
        return fits;
    }
}
