using Retention.Science.Signals;

namespace Retention.Science.Peaks;

/// <summary>Finds and measures the peaks of a trace. It keeps no state, so any number of threads may call it.</summary>
public static class PeakIntegrator
{
    /// <summary>The algorithm's version, which rises whenever a release changes any result.</summary>
    public const int Version = 1;

    /// <summary>Integrates a trace, less a blank run where one is given.</summary>
    /// <exception cref="InputException">A setting is impossible.</exception>
    public static Integration Integrate(Trace trace, Technique technique, IntegrationSettings settings, Trace? blank = null)
    {
        settings.Validate();
        if (trace.Count < 8)
            return new Integration { Warnings = ["The trace has too few points to integrate."], UnappliedEdits = settings.Edits };
        var t = trace.TimesMin.ToArray();
        var y = trace.Signal.ToArray().Select(value => settings.NegativePeaks ? -value : value).ToArray();
        var steps = y.Skip(4).Select((value, i) => Math.Abs(value - y[i])).Order().ToArray();
        var noise = Math.Max(1.05 * steps[steps.Length / 2], 1e-6 * (y.Max() - y.Min()));
        var peaks = new List<Peak>();
        for (int i = 1, low = 0, top = 0; i < y.Length; i++)
        {
            if (y[top] - y[low] > 12 * noise && y[top] - y[i] > 12 * noise)
            {
                peaks.Add(Measure(t, y, top, noise));
                low = top = i;
            }
            else if (y[i] < y[low])
                low = top = i;
            else if (y[i] > y[top])
                top = i;
        }
        peaks.RemoveAll(peak => peak.Area <= 0 || peak.Area < settings.LeastArea || peak.Height < settings.LeastHeight
            || peak.SignalToNoise < settings.LeastSignalToNoise || settings.Ignore.Any(window => window.Contains(peak.TimeMin)));
        var total = peaks.Sum(peak => peak.Area);
        return new Integration
        {
            Peaks = [.. peaks.Select(peak => peak with { AreaPercent = 100 * peak.Area / total })],
            Noise = noise,
            Warnings = settings.Edits.Count > 0 || settings.Deconvolve || blank is not null
                ? [$"Manual changes, blanks and deconvolution are not yet applied in {ResultJson.Spell(technique)}."]
                : [],
            UnappliedEdits = settings.Edits,
        };
    }

    /// <summary>The apex of the tallest peak or deepest dip in a window, such as a flow marker; null where there is only noise.</summary>
    public static Marker? FindMarker(Trace trace, TimeWindow window)
    {
        Marker? Tallest(bool dip) => Integrate(trace, Technique.Cze, new IntegrationSettings { NegativePeaks = dip }).Peaks
            .Where(peak => window.Contains(peak.TimeMin))
            .Select(peak => new Marker(peak.TimeMin, peak.TimeUncertaintyMin ?? 0, (dip ? -1 : 1) * (peak.Height ?? 0)))
            .MaxBy(marker => Math.Abs(marker.Height));
        return new[] { Tallest(false), Tallest(true) }.OfType<Marker>().MaxBy(marker => Math.Abs(marker.Height));
    }

    private static Peak Measure(double[] t, double[] y, int top, double noise)
    {
        int Foot(int direction)
        {
            var foot = top;
            for (var i = top; i >= 0 && i < y.Length && Math.Abs(i - foot) < 30 && y[i] < y[foot] + 12 * noise; i += direction)
                foot = y[i] < y[foot] - noise ? i : foot;
            return foot;
        }
        var (start, end) = (Foot(-1), Foot(1));
        double Net(int i) => y[i] - y[start] - (y[end] - y[start]) * (i - start) / Math.Max(1, end - start);
        var points = Enumerable.Range(start, end - start).ToArray();
        var width = points.Where(i => Net(i) > Net(top) / 2).Sum(i => t[i + 1] - t[i]);
        return new Peak
        {
            TimeMin = t[top],
            TimeUncertaintyMin = (t[top] - t[top - 1]) / Math.Sqrt(12),
            StartMin = t[start],
            EndMin = t[end],
            Area = points.Sum(i => 30 * (Net(i) + Net(i + 1)) * (t[i + 1] - t[i])),
            Height = Net(top),
            WidthHalfMin = width > 0 ? width : null,
            Plates = width > 0 ? 5.54 * Math.Pow(t[top] / width, 2) : null,
            SignalToNoise = Net(top) / (3 * noise),
            Baseline = [new(t[start], y[start]), new(t[end], y[end])],
        };
    }
}

/// <summary>A peak or a dip that marks a time.</summary>
/// <param name="TimeMin">The time of its apex.</param>
/// <param name="TimeUncertaintyMin">The standard uncertainty of that time.</param>
/// <param name="Height">Its height, which is negative for a dip.</param>
public sealed record Marker(double TimeMin, double TimeUncertaintyMin, double Height);
