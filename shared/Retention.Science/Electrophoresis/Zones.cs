using MathNet.Numerics.Statistics;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Science.Electrophoresis;

/// <summary>
/// The steps of an isotachopherogram. Their edges are the peaks of the signal's slope; a zone runs from one edge to the
/// next, and its height is its level above the leading electrolyte's.
/// </summary>
internal static class Zones
{
    // An edge raises the level by at least this share of the whole staircase, and by this many deviations of the noise.
    private const double MinStepShare = 0.01;
    private const double MinStepNoises = 8;

    // Levels are compared over this share of the trace on either side, and at least over three points.
    private const double SpanShare = 0.002;

    public static Integration Integrate(Trace trace, IntegrationSettings settings, Trace? blank)
    {
        List<string> warnings =
        [
            .. settings.Edits.Select(edit => edit.NotApplied("the zones of isotachophoresis are not peaks")),
        ];
        var signal =
            blank is null || trace.Count == 0 ? trace.Signal.ToArray() : Blank.Subtract(trace, blank, warnings);
        return new Integration
        {
            Peaks = [.. Find(trace.TimesMin.ToArray(), signal).Where(zone => !settings.Ignores(zone))],
            Warnings = warnings,
            UnappliedEdits = settings.Edits,
        };
    }

    private static IEnumerable<Peak> Find(double[] times, double[] signal)
    {
        var span = Math.Max(3, (int)(SpanShare * signal.Length));
        if (signal.Length < 4 * span)
            return [];
        var sums = new double[signal.Length + 1];
        for (var i = 0; i < signal.Length; i++)
            sums[i + 1] = sums[i] + signal[i] - signal[0];
        // rise[i] is the mean level from point i on, less that before it.
        var rise = new double[signal.Length];
        for (var i = span; i <= signal.Length - span; i++)
            rise[i] = (sums[i + span] - 2 * sums[i] + sums[i - span]) / span;
        // 1.48 times the median absolute value estimates a normal deviation.
        var least = Math.Max(
            MinStepShare * (signal.Max() - signal.Min()),
            MinStepNoises * 1.48 * rise.Select(Math.Abs).Median()
        );

        var edges = new List<double>();
        for (var i = 1; i < rise.Length; i++)
        {
            if (Math.Abs(rise[i]) <= least)
                continue;
            var sign = Math.Sign(rise[i]);
            var from = i;
            while (from > 1 && sign * rise[from - 1] > least / 4)
                from--;
            var weight = 0.0;
            var moment = 0.0;
            for (i = from; i < rise.Length && sign * rise[i] > least / 4; i++)
            {
                weight += rise[i];
                moment += rise[i] * (times[i - 1] + times[i]) / 2;
            }
            edges.Add(moment / weight);
        }

        int Point(double time) => Math.Min(times.Length - 1, Sorted.FirstFrom(times, time));
        double Level(double from, double to) => signal[Point(from)..(Point(to) + 1)].Median();
        var leader = edges.Count > 0 ? Level(times[0], edges[0]) : 0;
        return edges.Zip(edges.Skip(1), (start, end) => new Peak
            {
                TimeMin = (start + end) / 2,
                StartMin = start,
                EndMin = end,
                Height = Level(start, end) - leader,
            });
    }
}
