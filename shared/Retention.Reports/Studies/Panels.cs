using System.Text;
using Retention.Reports.Plots;
using ScottPlot;
using SkiaSharp;

namespace Retention.Reports.Studies;

/// <summary>Lays plots out as a grid in one picture.</summary>
internal static class Panels
{
    public static byte[] Render(IReadOnlyList<Plot> plots, PlotFormat format)
    {
        var columns = plots.Count switch
        {
            <= 3 => plots.Count,
            4 => 2,
            <= 9 => 3,
            _ => 4,
        };
        var (width, height) = columns <= 2 ? (600, 460) : (440, 340);
        var rows = (plots.Count + columns - 1) / columns;
        var pictures = plots
            .Select(plot =>
            {
                using (plot)
                {
                    plot.Axes.Title.Label.FontSize = columns <= 2 ? 15 : 12;
                    plot.Axes.Title.Label.Bold = false;
                    return Figure.Render(plot, format, width, height);
                }
            })
            .ToList();
        return format == PlotFormat.Png ? Png(pictures, columns, rows) : Svg(pictures, columns, rows, width, height);
    }

    private static byte[] Png(List<byte[]> pictures, int columns, int rows)
    {
        var panel = SKBitmap.DecodeBounds(pictures[0]);
        using var sheet = new SKBitmap(columns * panel.Width, rows * panel.Height);
        using var canvas = new SKCanvas(sheet);
        canvas.Clear(SKColors.White);
        foreach (var (i, picture) in pictures.Index())
        {
            using var bitmap = SKBitmap.Decode(picture);
            canvas.DrawBitmap(bitmap, i % columns * panel.Width, i / columns * panel.Height);
        }
        using var data = sheet.Encode(SKEncodedImageFormat.Png, quality: 100);
        return data.ToArray();
    }

    private static byte[] Svg(List<byte[]> pictures, int columns, int rows, int width, int height)
    {
        var size = $"{columns * width} {rows * height}";
        var sheet = new StringBuilder(
            $"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}" width="{columns * width}" height="{rows * height}">"""
        ).Append("""<rect width="100%" height="100%" fill="white"/>""");
        foreach (var (i, picture) in pictures.Select(Encoding.UTF8.GetString).Index())
        {
            // Each panel numbers its own clip paths, but ids are shared by the whole document.
            var inner = picture[picture.IndexOf("<svg", StringComparison.Ordinal)..]
                .Replace("<clipPath id=\"", $"<clipPath id=\"p{i}")
                .Replace("clip-path=\"url(#", $"clip-path=\"url(#p{i}");
            sheet.Append(
                FormattableString.Invariant(
                    $"""<g transform="translate({i % columns * width} {i / columns * height})">{inner}</g>"""
                )
            );
        }
        return Encoding.UTF8.GetBytes(sheet.Append("</svg>").ToString());
    }
}
