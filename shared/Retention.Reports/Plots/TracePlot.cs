using Retention.Science.Analysis;
using Retention.Science.Signals;
using ScottPlot;

namespace Retention.Reports.Plots;

/// <summary>
/// A run as a picture: its trace with baselines and shaded, labelled peaks, and an index axis where it has a ladder.
/// </summary>
public static class TracePlot
{
    // Two to each pixel of the widest picture; more could not be seen, and would only swell an SVG.
    private const int Slices = 2400;

    // A solvent's peak so many times taller than all the others would flatten them.
    private const double Dwarfing = 10;

    // The share of the height that is kept free for the tallest peak's label.
    private const double Headroom = 0.3;

    private static readonly Color Ink = Color.FromHex("#1F3B57"),
        BaselineColor = Color.FromHex("#C2410C");

    // Neighbours take turns, so that a perpendicular between fused peaks shows.
    private static readonly Color[] Shades =
    [
        Color.FromHex("#3B82C4").WithAlpha(0.3),
        Color.FromHex("#2FA38A").WithAlpha(0.3),
    ];

    /// <summary>The picture's bytes. A peak table has no trace, and is drawn as sticks.</summary>
    public static byte[] Render(
        string title,
        Trace? trace,
        RunResult run,
        PlotFormat format,
        int width = 1200,
        int height = 600
    )
    {
        using var plot = Create(title, trace, run);
        return Figure.Render(plot, format, width, height);
    }

    /// <summary>A trace with only the points that a plot draws, so that many can be held at once.</summary>
    public static Trace Thinned(Trace trace)
    {
        var points = Outline(trace, 0, trace.Count - 1);
        return new(points.Select(point => point.X).ToArray(), points.Select(point => point.Y).ToArray());
    }

    internal static Plot Create(string title, Trace? trace, RunResult run)
    {
        var byArea = run.Peaks.Any(peak => peak.Height is null);
        var yLabel = trace switch
        {
            not null => $"{run.Channel ?? "Signal"}{(run.Unit is null ? "" : $" ({run.Unit})")}",
            _ when !byArea => "Height",
            _ when run.Peaks.Any(peak => peak.Area is not null) => "Area",
            _ => "",
        };
        var plot = Figure.Create(title, "Time (min)", yLabel);
        plot.Axes.Left.TickLabelStyle.IsVisible = yLabel.Length > 0;
        var tops = trace is null ? DrawSticks(plot, run.Peaks, byArea) : DrawTrace(plot, trace, run.Peaks);

        plot.Axes.Margins(trace is null ? 0.05 : 0, 0);
        var all = plot.Axes.GetLimits();
        var ceiling = Ceiling(run, tops, all.Top);
        var range = ceiling - all.Bottom;
        plot.Axes.SetLimits(
            all.Left,
            all.Right,
            all.Bottom - (trace is null ? 0 : 0.03 * range),
            ceiling + range * Headroom / (1 - Headroom)
        );
        plot.Add.Plottable(new PeakLabels([.. run.Peaks.Select(peak => WithProfileName(peak, run)).Zip(tops)]));
        AddIndexAxis(plot, run, all.Left, all.Right);
        return plot;
    }

    /// <summary>
    /// The lowest and highest point of each slice of a stretch, so that the narrowest peak keeps its full height.
    /// </summary>
    internal static List<Coordinates> Outline(Trace trace, int from, int to)
    {
        var times = trace.TimesMin.Span;
        var signal = trace.Signal.Span;
        var size = Math.Max(1, trace.Count / Slices);
        var kept = new SortedSet<int> { from, to };
        for (var start = from; start <= to; start += size)
        {
            var lowest = start;
            var highest = start;
            for (var i = start; i <= to && i < start + size; i++)
            {
                lowest = signal[i] < signal[lowest] ? i : lowest;
                highest = signal[i] > signal[highest] ? i : highest;
            }
            kept.UnionWith([lowest, highest]);
        }
        var points = new List<Coordinates>(kept.Count);
        foreach (var i in kept)
            points.Add(new Coordinates(times[i], signal[i]));
        return points;
    }

    private static EvaluatedPeak WithProfileName(EvaluatedPeak peak, RunResult run) =>
        peak with
        {
            Name = peak.Name ?? run.Profile?.Peaks.FirstOrDefault(entry => entry.TimeMin == peak.TimeMin)?.Name,
        };

    /// <summary>Draws, and gives the level at which each peak's label stands.</summary>
    private static List<double> DrawTrace(Plot plot, Trace trace, IReadOnlyList<EvaluatedPeak> peaks)
    {
        int At(double timeMin) =>
            trace.TimesMin.Span.BinarySearch(timeMin) is var found && found >= 0
                ? found
                : Math.Min(~found, trace.Count - 1);

        var baselines = peaks
            .Where(peak => peak.Baseline.Count > 1)
            .Select(peak => peak.Baseline.Select(corner => new Coordinates(corner.TimeMin, corner.Signal)).ToList())
            .ToList();
        foreach (var (i, baseline) in baselines.Index())
        {
            var area = plot.Add.Polygon([
                .. Outline(trace, At(baseline[0].X), At(baseline[^1].X)),
                .. Enumerable.Reverse(baseline),
            ]);
            area.FillColor = Shades[i % Shades.Length];
            area.LineWidth = 0;
        }
        plot.Add.ScatterLine(Outline(trace, 0, trace.Count - 1), Ink).LineWidth = 1;
        baselines.ForEach(baseline => plot.Add.ScatterLine(baseline, BaselineColor).LineWidth = 1);
        // Above the noise on the apex; for a dip, above the baseline.
        double Top(EvaluatedPeak peak)
        {
            var reach = peak.WidthHalfMin / 4 ?? 0;
            var crest = Outline(trace, Math.Max(0, At(peak.TimeMin - reach) - 1), At(peak.TimeMin + reach));
            return crest.Select(point => point.Y).Concat(peak.Baseline.Select(corner => corner.Signal)).Max();
        }

        return [.. peaks.Select(Top)];
    }

    private static List<double> DrawSticks(Plot plot, IReadOnlyList<EvaluatedPeak> peaks, bool byArea)
    {
        var tops = peaks.Select(peak => byArea ? peak.Area : peak.Height).ToList();
        var unknown = tops.Max() is null ? 1 : 0;
        foreach (var (peak, top) in peaks.Zip(tops))
        {
            var stick = plot.Add.Line(peak.TimeMin, 0, peak.TimeMin, top ?? unknown);
            stick.Color = Ink;
            stick.LineWidth = 2;
        }
        return tops.ConvertAll(top => top ?? unknown);
    }

    /// <summary>The highest level shown: the trace's, unless one or two peaks dwarf several others.</summary>
    private static double Ceiling(RunResult run, List<double> tops, double highest)
    {
        // An assay is about its analytes, however tall. A profile is about the small peaks beside them.
        bool IsAssayed(EvaluatedPeak peak) =>
            run.Profile is null && run.Amounts.Any(amount => amount.TimeMin == peak.TimeMin);
        var ranked = run.Peaks.Zip(tops).OrderByDescending(pair => pair.First.Height).ToList();
        for (var giants = 2; giants > 0; giants--)
        {
            if (
                ranked.Count > 2 * giants
                && ranked[giants].First.Height is > 0 and var next
                && ranked[giants - 1].First.Height > Dwarfing * next
                && !ranked.Take(giants).Any(pair => IsAssayed(pair.First))
            )
                return ranked.Skip(giants).Max(pair => pair.Second);
        }
        return highest;
    }

    private static void AddIndexAxis(Plot plot, RunResult run, double fromMin, double toMin)
    {
        if (run.Calibration is not { Members: var members })
            return;
        // Room for four digits, in a picture of any usual width.
        var ticks = new ScottPlot.TickGenerators.NumericManual();
        var leastGap = (toMin - fromMin) / 20;
        var last = double.NegativeInfinity;
        foreach (var member in members.Where(member => member.TimeMin >= fromMin && member.TimeMin <= toMin))
        {
            if (member.TimeMin - last < leastGap)
                ticks.AddMinor(member.TimeMin);
            else
                ticks.AddMajor(last = member.TimeMin, $"{member.Index:0}");
        }
        var axis = plot.Axes.Top;
        axis.Min = fromMin;
        axis.Max = toMin;
        axis.TickGenerator = ticks;
        axis.Label.Text = "Retention index";
        axis.Label.Bold = false;
        axis.Label.FontSize = 14;
        axis.FrameLineStyle.Width = 1;
        // The library leaves the title no room above a labelled axis.
        plot.Axes.Title.MinimumSize = 50;
        plot.Axes.Title.Label.OffsetY = -18;
        axis.Label.OffsetY = 8;
    }
}
