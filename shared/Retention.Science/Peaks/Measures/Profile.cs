using System.Runtime.CompilerServices;
using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>One peak alone: its height above its baseline, in counts, from its start to its end.</summary>
internal sealed class Profile
{
    private readonly double[] sums;

    // The latest search down each flank.
    private (double Level, int Top, int Radius, int Point)? lastFront;
    private (double Level, int Top, int Radius, int Point)? lastBack;

    public Profile(double[] times, double[] heights)
    {
        Times = times;
        Heights = heights;
        sums = new double[heights.Length + 1];
        var sum = 0.0;
        for (var i = 0; i < heights.Length; i++)
            sums[i + 1] = sum += heights[i];
    }

    public double[] Times { get; }

    public double[] Heights { get; }

    public int Count => Heights.Length;

    /// <summary>The signal in a region, less its baseline and less the riders that were skimmed off it.</summary>
    public static Profile Of(ScaledSignal series, PeakRegion region, List<PeakRegion> riders)
    {
        var times = series.Times[region.From..(region.To + 1)].ToArray();
        var heights = series.Values[region.From..(region.To + 1)].ToArray();
        foreach (var rider in riders)
        {
            for (
                int i = Math.Max(0, rider.From - region.From), piece = 0;
                i <= Math.Min(rider.To, region.To) - region.From;
                i++
            )
                heights[i] = rider.Baseline.At(times[i], ref piece);
        }
        region.Baseline.SubtractFrom(times, heights);
        return new Profile(times, heights);
    }

    public int Highest()
    {
        var heights = Heights;
        var top = 0;
        var highest = heights[0];
        for (var i = 1; i < heights.Length; i++)
        {
            top = heights[i] > highest ? i : top;
            highest = double.MaxNative(heights[i], highest);
        }
        return top;
    }

    /// <summary>The mean height from one point to another, both included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mean(int from, int to) => (sums[to + 1] - sums[from]) / (to + 1 - from);

    /// <summary>
    /// The height with less noise. A narrow and a wide mean are combined so that their flattening of a curve cancels.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Smooth(int point, int radius)
    {
        radius = Math.Min(radius, Math.Min(point, Count - 1 - point) / 2);
        if (radius == 0)
            return Heights[point];
        // The narrow mean has the weight 4 r + 2, and the wide one -(r + 1).
        var narrow = sums[point + radius + 1] - sums[point - radius];
        var wide = sums[point + 2 * radius + 1] - sums[point - 2 * radius];
        var widePoints = 4.0 * radius + 1;
        return (2 * widePoints * narrow - (radius + 1) * wide) / (widePoints * (3 * radius + 1));
    }

    /// <summary>
    /// The first point from the top, in a direction, that is below a level; the limit where there is none.
    /// </summary>
    public int Below(double level, int top, int direction, int radius)
    {
        // A lower level on the same flank lies no nearer than the last one.
        ref var last = ref direction < 0 ? ref lastFront : ref lastBack;
        var point =
            last is { } known && known.Top == top && known.Radius == radius && level <= known.Level ? known.Point : top;
        var end = direction < 0 ? 0 : Count - 1;
        while (point != end && Smooth(point, radius) >= level)
            point += direction;
        last = (level, top, radius, point);
        return point;
    }

    /// <summary>The time at which a flank passes a level; null where the peak ends above it.</summary>
    public double? Crossing(double level, int top, int direction, int radius)
    {
        var outer = Below(level, top, direction, radius);
        if (outer == top || Smooth(outer, radius) is var low && low >= level)
            return null;
        var high = Smooth(outer - direction, radius);
        return Linear.Between(Times[outer], Times[outer - direction], (level - low) / (high - low));
    }

    /// <summary>
    /// The time at which the tangent to the steepest part of a flank meets the baseline; null where the flank is cut
    /// short.
    /// </summary>
    public double? TangentFoot(double height, int top, int direction, int radius)
    {
        var reach = Math.Max(1, radius);
        var end = Below(height / 4, top, direction, radius);
        var steepest = 0.0;
        var foot = (double?)null;
        for (var inner = top; direction * (end - inner) >= reach; inner += direction * (1 + reach / 2))
        {
            var outer = inner + direction * reach;
            var high = Smooth(inner, radius);
            var low = Smooth(outer, radius);
            var slope = (high - low) / Math.Abs(Times[outer] - Times[inner]);
            if (slope > steepest)
            {
                steepest = slope;
                foot = Times[outer] + direction * low / slope;
            }
        }
        return Smooth(end, radius) < height / 2 ? foot : null;
    }

    /// <summary>The area in counts times minutes, the centroid and the variance, by the trapezoidal rule.</summary>
    public (double Area, double CentroidMin, double VarianceMin2) Moments()
    {
        var origin = Times[Count / 2];
        var area = 0.0;
        var first = 0.0;
        var second = 0.0;
        for (var i = 0; i < Count; i++)
        {
            var part = Heights[i] * (Times[i + 1 < Count ? i + 1 : i] - Times[i > 0 ? i - 1 : 0]) / 2;
            var offset = Times[i] - origin;
            area = area + part;
            first = first + part * offset;
            second = second + part * offset * offset;
        }
        return (area, origin + first / area, second / area - first / area * first / area);
    }
}
