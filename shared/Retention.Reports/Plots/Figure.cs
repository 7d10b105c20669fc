using System.Text;
using ScottPlot;
using SkiaSharp;

namespace Retention.Reports.Plots;

/// <summary>The kinds of file that hold a plot.</summary>
public enum PlotFormat
{
    /// <summary>Pixels, twice as many each way as the plot's size, to stay sharp in print.</summary>
    Png,

    /// <summary>Vectors.</summary>
    Svg,
}

/// <summary>What all plots share: the typeface, the look and the way into a file.</summary>
public static class Figure
{
    private const int PngScale = 2;

    // Typefaces and their shapers are shared by all plots, and are not safe on two threads.
    private static readonly Lock Drawing = new();

    private static readonly Dictionary<string, SKTypeface> InstalledFamilies = [];

    private static bool hasFont;

    /// <summary>The format that a file's name asks for; null where it asks for neither.</summary>
    public static PlotFormat? FormatOf(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".png" => PlotFormat.Png,
            ".svg" => PlotFormat.Svg,
            _ => null,
        };

    /// <summary>
    /// An empty plot. Always start here: on a machine with no fonts, any other plot silently has no text.
    /// </summary>
    internal static Plot Create(string title, string xLabel, string yLabel)
    {
        lock (Drawing)
        {
            if (!hasFont)
            {
                Fonts.FontResolvers.Insert(0, new Resolver());
                Fonts.Default = ShippedFont.Family;
                hasFont = true;
            }
            var plot = new Plot();
            plot.Title(Printable(title), 16);
            plot.Axes.Title.Label.FontName = FamilyFor(Printable(title));
            plot.Axes.Title.IsVisible = title.Length > 0;
            plot.XLabel(Printable(xLabel), 14);
            plot.YLabel(Printable(yLabel), 14);
            plot.Axes.Bottom.Label.Bold = plot.Axes.Left.Label.Bold = false;
            plot.Axes.Top.FrameLineStyle.Width = plot.Axes.Right.FrameLineStyle.Width = 0;
            plot.Grid.MajorLineColor = Color.FromHex("#EEF0F3");
            return plot;
        }
    }

    /// <summary>A user's text as one line that XML can hold.</summary>
    internal static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\uFFFE' ? ' ' : c));

    /// <summary>The file's bytes.</summary>
    internal static byte[] Render(Plot plot, PlotFormat format, int width, int height)
    {
        lock (Drawing)
        {
            plot.ScaleFactor = format == PlotFormat.Png ? PngScale : 1;
            if (format == PlotFormat.Png)
                return plot.GetImageBytes(PngScale * width, PngScale * height, ImageFormat.Png);
            // An SVG names its font without holding it, and the viewer may lack ours.
            return Encoding.UTF8.GetBytes(
                plot.GetSvgXml(width, height)
                    .Replace(
                        $"font-family=\"{ShippedFont.Family}\"",
                        $"font-family=\"{ShippedFont.Family}, Helvetica, Arial, sans-serif\""
                    )
            );
        }
    }

    /// <summary>Draws a plot from the canvas's origin.</summary>
    internal static void Draw(Plot plot, SKCanvas canvas, float width, float height)
    {
        lock (Drawing)
        {
            // The library would otherwise wipe and reset the whole page.
            using var recorder = new SKPictureRecorder();
            plot.RenderManager.ClearCanvasBeforeEachRender = false;
            plot.Render(recorder.BeginRecording(SKRect.Create(width, height)), (int)width, (int)height);
            using var picture = recorder.EndRecording();
            canvas.DrawPicture(picture);
        }
    }

    // The library draws a label in one typeface, so a title with a foreign letter is set whole in a font that has it.
    private static string FamilyFor(string text)
    {
        var shipped = Fonts.GetTypeface(ShippedFont.Family, bold: false, italic: false);
        var foreign = text.EnumerateRunes().Where(letter => !letter.IsAscii && !shipped.Has(letter.Value));
        var installed = foreign
            .Select(letter => InstalledFonts.Having(letter.Value))
            .FirstOrDefault(typeface =>
                typeface is not null && text.EnumerateRunes().All(letter => typeface.Has(letter.Value))
            );
        if (installed is null)
            return ShippedFont.Family;
        InstalledFamilies.TryAdd(installed.FamilyName, installed);
        return installed.FamilyName;
    }

    private sealed class Resolver : IFontResolver
    {
        public SKTypeface? CreateTypeface(string fontName, bool bold, bool italic) =>
            fontName == ShippedFont.Family ? ShippedFont.Load(bold) : InstalledFamilies.GetValueOrDefault(fontName);

        public SKTypeface? CreateTypeface(string fontName, FontWeight weight, FontSlant slant, FontSpacing spacing) =>
            CreateTypeface(fontName, weight >= FontWeight.SemiBold, italic: false);
    }
}
