using Retention.Reports.Plots;
using Retention.Science.Analysis;
using Retention.Science.OvenModels;
using ScottPlot;

namespace Retention.Reports.OvenModels;

/// <summary>
/// Pictures for developing a GC method: the predicted chromatogram, and the least resolution against the heating rate.
/// </summary>
public static class OvenPlot
{
    private const int Width = 1200;
    private const int Height = 600;

    // Room above the tallest peak for its label.
    private const double Headroom = 1.6;

    private static readonly Color Ink = Color.FromHex("#1F3B57");
    private static readonly Color Accent = Color.FromHex("#C2410C");

    /// <summary>
    /// The predicted chromatogram, with its closest pair marked and the oven's temperature beside it.
    /// </summary>
    public static byte[] Chromatogram(OvenPrediction prediction, PlotFormat format)
    {
        var trace = PredictedTrace.Of(prediction);
        var times = trace.TimesMin.ToArray();
        var signal = trace.Signal.ToArray();
        using var plot = Figure.Create("Predicted chromatogram: confirm it by one run", "Time (min)", "Equal heights");
        plot.Axes.Left.TickLabelStyle.IsVisible = false;
        plot.Add.ScatterLine(times, signal, Ink).LineWidth = 1;
        var labels = prediction.Peaks.Select(peak =>
            (
                new EvaluatedPeak { TimeMin = peak.TimeMin, Name = peak.Name },
                signal[Math.Max(0, Array.BinarySearch(times, peak.TimeMin))]
            )
        );
        plot.Add.Plottable(new PeakLabels([.. labels]));
        if (prediction.ClosestPair is { } pair)
        {
            var marker = plot.Add.Marker(pair.TimeMin, -0.04, MarkerShape.FilledTriangleUp, 10, Accent);
            marker.LegendText = Figure.Printable(
                $"Closest pair: {pair.First} and {pair.Second}, resolution {pair.Resolution:0.00}"
            );
        }
        AddOven(plot, prediction);
        plot.Axes.SetLimits(0, times[^1], -0.08, Headroom * signal.Max());
        return Render(plot, format);
    }

    /// <summary>
    /// The least resolution of single ramps against their rate, with the time of the last peak beside it.
    /// </summary>
    /// <param name="map">At least one point.</param>
    /// <param name="goal">The resolution that is asked for; null where there is none.</param>
    /// <param name="format">The kind of file.</param>
    public static byte[] RateMap(IReadOnlyList<RateMapPoint> map, double? goal, PlotFormat format)
    {
        using var plot = Figure.Create(
            "Predicted least resolution of a single ramp",
            "Heating rate (K/min)",
            "Least resolution"
        );
        double[] rates = [.. map.Select(point => point.RateKPerMin)];
        var resolution = plot.Add.ScatterLine(rates, map.Select(point => point.LeastResolution).ToArray(), Ink);
        resolution.LineWidth = 2;
        resolution.LegendText = "Least resolution";
        AddOnRight(plot, "Last peak (min)", rates, [.. map.Select(point => point.LastPeakMin)]);
        if (goal is { } wanted)
            plot.Add.HorizontalLine(wanted, 1, Accent, LinePattern.Dotted).LegendText = $"Goal: {wanted}";
        plot.Axes.SetLimits(0, rates[^1], 0, 1.1 * Math.Max(goal ?? 0.1, map.Max(point => point.LeastResolution)));
        return Render(plot, format);
    }

    private static byte[] Render(Plot plot, PlotFormat format)
    {
        plot.Legend.OutlineWidth = 0;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.ShowLegend(Edge.Bottom);
        return Figure.Render(plot, format, Width, Height);
    }

    private static void AddOven(Plot plot, OvenPrediction prediction)
    {
        var corners = prediction.Oven.Corners();
        AddOnRight(
            plot,
            "Oven (°C)",
            [.. corners.Select(corner => corner.TimeMin)],
            [.. corners.Select(corner => corner.Celsius)]
        );
    }

    private static void AddOnRight(Plot plot, string label, double[] x, double[] y)
    {
        var line = plot.Add.ScatterLine(x, y, Colors.Gray);
        line.LinePattern = LinePattern.Dashed;
        line.LegendText = label;
        line.Axes.YAxis = plot.Axes.Right;
        var axis = plot.Axes.Right;
        axis.Label.Text = label;
        axis.Label.Bold = false;
        axis.Label.FontSize = 14;
        axis.FrameLineStyle.Width = 1;
        axis.Min = Math.Min(0, y.Min());
        axis.Max = 1.1 * Math.Max(1, y.Max());
    }
}
