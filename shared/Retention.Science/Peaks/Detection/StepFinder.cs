using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>
/// Finds steps of the baseline, sharp or spread by a filter: an edge between two stretches that are straight.
/// </summary>
internal static class StepFinder
{
    // In scales: an edge lies within this of its middle, and the straight stretches run from there to three times as
    // far.
    private const double EdgeScales = 3;

    // The stretches may rise or fall by this share of the step: enough for a filter's overshoot, too little for a
    // peak's flank.
    private const double MaxSideShare = 0.15;

    // In standard deviations of bulge. A step's own bulge is a quarter of its height.
    private const double MinSigmas = 8;

    private const int SideProbes = 6;

    public static List<BaselineBarrier> Find(ScaledSignal signal, ScaleSpace space, NoiseModel noise)
    {
        var steps = new List<BaselineBarrier>();
        long[]? heights = null;
        foreach (var scale in space.Scales)
        {
            var bulges = scale.Bulges;
            var threshold = MinSigmas * noise.OfBulge(scale);
            // The bulge changes sign at the middle of an edge, and is greatest a scale before and after it.
            for (var i = CurvatureDetector.NextAbove(bulges, 1, 1, threshold); i < bulges.Length; )
            {
                var before = i;
                while (bulges[before] > 0)
                    before--;
                while (bulges[i] > 0)
                    i++;
                foreach (var (outer, inner) in (ReadOnlySpan<(int, int)>)[(before, before + 1), (i, i - 1)])
                {
                    var middle =
                        Linear.Between(outer, inner, bulges[outer] / (bulges[outer] - bulges[inner])) * scale.Stride;
                    if (heights?[(int)middle] > 0 || Examine(signal, middle, scale.Sigma) is not { } step)
                        continue;
                    // A finer scale has found the same step, or most of it.
                    if (
                        heights is not null
                        && heights.AsSpan(step.From..step.To).ContainsAnyExceptInRange(0, (long)(step.Height / 2))
                    )
                        continue;
                    if (step.Height < 4 * MinSigmas * noise.Near(scale, (int)middle).Noise)
                        continue;
                    steps.Add(step);
                    heights ??= new long[signal.Count];
                    heights.AsSpan(step.From..(step.To + 1)).Fill((long)step.Height + 1);
                }
                i = CurvatureDetector.NextAbove(bulges, i, 1, threshold);
            }
        }
        return steps;
    }

    private static BaselineBarrier? Examine(ScaledSignal signal, double middle, double scale)
    {
        var reach = (int)Math.Ceiling(EdgeScales * scale);
        var from = (int)middle + 1 - reach;
        var to = (int)middle + reach;
        if (!signal.Has(from - 3 * reach) || !signal.Has(to + 3 * reach))
            return null;
        var radius = (int)(scale / 2);
        var start = signal.Around(from, radius);
        var end = signal.Around(to, radius);
        var height = Math.Abs(end - start);
        // A flank strays most at the furthest probe, so that goes first.
        for (var i = SideProbes; i >= 1; i--)
        {
            var offset = 2 * reach * i / SideProbes;
            var before = Math.Abs(signal.Around(from - offset, radius) - start);
            var after = Math.Abs(signal.Around(to + offset, radius) - end);
            if (Math.Max(before, after) >= MaxSideShare * height)
                return null;
        }
        return new BaselineBarrier(from, to, height);
    }
}
