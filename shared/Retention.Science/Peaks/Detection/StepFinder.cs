using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>
/// Finds steps of the baseline, sharp or spread by a filter: an edge between two stretches that are straight.
/// </summary>
internal sealed class StepFinder(ScaledSignal signal, NoiseModel noise)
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

    // At each point of a step, its height. Pages are made as they are needed, since a trace may be very long.
    private const int PagePoints = 1024;
    private readonly double[]?[] heights = new double[signal.Count / PagePoints + 1][];

    public List<BaselineBarrier> Found { get; } = [];

    /// <summary>Looks for a step at both ends of a stretch. Finer scales must come first.</summary>
    public void Examine(Scale scale, in ConcaveStretch stretch)
    {
        // The bulge changes sign at the middle of an edge, and is greatest a scale before and after it.
        if (scale.Bulges[stretch.Top] <= MinSigmas * noise.OfBulge(scale))
            return;
        Examine(scale, stretch.Start * scale.Stride);
        Examine(scale, stretch.End * scale.Stride);
    }

    private void Examine(Scale scale, double middle)
    {
        if (HeightAt((int)middle) > 0 || StepAt(middle, scale.Sigma) is not { } step)
            return;
        // A finer scale has found the same step, or most of it.
        for (var point = step.From; point < step.To && Found.Count > 0; point++)
        {
            if (HeightAt(point) > step.Height / 2)
                return;
        }
        if (step.Height < 4 * MinSigmas * noise.Near(scale, (int)middle).Noise)
            return;
        Found.Add(step);
        for (var point = step.From; point <= step.To; point++)
            (heights[point / PagePoints] ??= new double[PagePoints])[point % PagePoints] = step.Height;
    }

    private double HeightAt(int point) => heights[point / PagePoints]?[point % PagePoints] ?? 0;

    private BaselineBarrier? StepAt(double middle, double scale)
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
