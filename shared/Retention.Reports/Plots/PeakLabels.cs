using Retention.Science.Analysis;
using Retention.Science.Identification;
using ScottPlot;
using SkiaSharp;

namespace Retention.Reports.Plots;

/// <summary>
/// Upright labels above the peaks. Where two would overlap, a named peak wins, and then the taller one.
/// </summary>
internal sealed class PeakLabels(IReadOnlyList<(EvaluatedPeak Peak, double Top)> peaks) : IPlottable
{
    private const int MaxNameLength = 28;

    // In pixels.
    private const float FontSize = 11,
        Spacing = 12,
        Gap = 5;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var font = new SKFont(Fonts.GetTypeface(ShippedFont.Family, bold: false, italic: false), FontSize)
        {
            Subpixel = true,
        };
        using var ink = new SKPaint { Color = new SKColor(0x22, 0x2B, 0x36), IsAntialias = true };
        var taken = new List<float>();
        foreach (
            var (peak, top) in peaks
                .OrderByDescending(one => one.Peak.Name is not null)
                .ThenByDescending(one => one.Peak.Height ?? one.Top)
        )
        {
            var apex = Axes.GetPixel(new Coordinates(peak.TimeMin, top));
            var text = FallbackText.Legible(TextOf(peak), font) + (apex.Y < rp.DataRect.Top ? "  (off scale)" : "");
            // A label with no room above its peak stands beside it.
            var foot = Math.Max(apex.Y - Gap, rp.DataRect.Top + Gap + FallbackText.Width(text, font));
            var x = Math.Clamp(
                foot > apex.Y ? apex.X - Spacing : apex.X,
                rp.DataRect.Left + Spacing / 2,
                Math.Max(rp.DataRect.Left + Spacing, rp.DataRect.Right) - Spacing / 2
            );
            if (taken.Exists(other => Math.Abs(other - x) < Spacing))
                continue;
            taken.Add(x);
            rp.Canvas.Save();
            rp.Canvas.Translate(x, foot);
            rp.Canvas.RotateDegrees(-90);
            FallbackText.Draw(rp.Canvas, text, 0, font.Metrics.CapHeight / 2, font, ink);
            rp.Canvas.Restore();
        }
    }

    private static string TextOf(EvaluatedPeak peak)
    {
        var name = peak.Name ?? (peak.Carbon is { } carbon ? $"C{carbon}" : null);
        string?[] parts =
        [
            FormattableString.Invariant($"{peak.TimeMin:F2}"),
            name?.Length > MaxNameLength
                ? name[..(char.IsHighSurrogate(name[MaxNameLength - 2]) ? MaxNameLength - 2 : MaxNameLength - 1)] + "…"
                : name,
            peak.NameStatus == NameStatus.Tentative ? "(tentative)" : null,
            name is null && peak.Index is { } index ? $"RI {index:F0}" : null,
        ];
        return Figure.Printable(string.Join("  ", parts.OfType<string>()));
    }
}
