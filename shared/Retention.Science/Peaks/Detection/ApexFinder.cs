using System.Runtime.CompilerServices;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>Finds the maxima of a trace that are peaks: each is given its own width, and judged against the noise of that width.</summary>
internal sealed class ApexFinder(Series series, NoiseModel noise)
{
    /// <summary>In standard deviations: the baseline alone bulges this far less than once in a billion tries.</summary>
    public const double Significant = 6;

    /// <summary>In standard deviations of one point: a signal to noise of about 1.5, half the limit of detection.</summary>
    public const double LeastHeight = 4;

    // In standard deviations: what a maximum must rise and fall to be looked at, and a flank must fall to count as one.
    private const double Swing = 5.5;

    /// <summary>The peaks, in order of time.</summary>
    public List<Apex> Find()
    {
        var apexes = new List<Apex>();
        foreach (var maximum in Maxima())
        {
            if (Examine(maximum) is not { } apex)
                continue;
            while (apexes.Count > 0 && AreOne(apexes[^1], apex))
            {
                var other = apexes[^1];
                apexes.RemoveAt(apexes.Count - 1);
                var radius = Math.Min(other.Width, apex.Width) / 8;
                apex = series.Around(other.Point, radius) >= series.Around(apex.Point, radius) ? other : apex;
            }
            apexes.Add(apex);
        }
        return Humps.Without(SlopePeaks.AddTo(apexes, series, noise), series.Count);
    }

    /// <summary>The points from which the signal falls by a swing on both sides; of equal points, the middle one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> Maxima()
    {
        var y = series.Values;
        var maxima = new List<int>();
        var (extreme, first, last, rising, swing) = (y[0], 0, 0, false, 0.0);
        for (var i = 0; i < y.Length; i++)
        {
            if (i % Graininess.Block == 0)
                swing = Swing * noise.At(i);
            var gain = rising ? y[i] - extreme : extreme - y[i];
            if (gain > 0)
                (extreme, first, last) = (y[i], i, i);
            else if (gain == 0)
                last = i;
            else if (-gain > swing)
            {
                if (rising)
                    maxima.Add((first + last) / 2);
                (extreme, first, last, rising) = (y[i], i, i, !rising);
            }
        }
        return maxima;
    }

    private Apex? Examine(int point)
    {
        if (HalfWidth(point) is not { } rough)
            return null;
        point = Highest(point, rough);
        var half = HalfWidth(point) ?? rough;
        var radius = half / 4;
        var bulge = series.Bulge(point, half, radius);
        if (!StandsOut(point, half) && !StandsOut(point, 2 * half))
            return null;

        // Three half widths out a peak has ended, on its steeper side at least. Any further fall belongs to what it stands on.
        var top = series.Around(point, radius);
        var deepest = 0.0;
        for (var reach = half; reach <= 3 * half; reach += half)
            deepest = Math.Max(deepest, top - Math.Min(series.Around(point - reach, radius), series.Around(point + reach, radius)));
        if (Flank(point, -1, radius, deepest) is not { } front || Flank(point, 1, radius, deepest) is not { } back)
            return null;
        // A Gaussian bulges by 45% of its height at the half width found.
        var height = Math.Max(Math.Min(front.Fall, back.Fall), bulge / 0.45);
        return height < LeastHeight * noise.At(point) ? null : new Apex(point, Math.Max(half, front.Half), Math.Max(half, back.Half), height);
    }

    /// <summary>
    /// The first reach at which the bulge, divided by the reach, is greatest. For a Gaussian that is 1.1 standard deviations,
    /// near the half width, on any slope. Null where the point never bulges beyond the noise.
    /// </summary>
    private int? HalfWidth(int point)
    {
        var (best, steepest) = ((int?)null, 0.0);
        for (var reach = 1; reach < series.Count / 2; reach += 1 + reach / 4)
        {
            var radius = reach / 4;
            var (bulge, sigma) = (series.Bulge(point, reach, radius), BulgeNoise(noise.OfMean(2 * radius + 1, point)));
            if (bulge > (Significant - 1) * sigma && bulge / reach > steepest)
                (best, steepest) = (reach, bulge / reach);
            else if (best is null ? bulge < -Significant * sigma : reach > 1.5 * best && (bulge + sigma) / reach < 0.9 * steepest)
                break;
        }
        return best;
    }

    private bool StandsOut(int point, int reach) =>
        series.Bulge(point, reach, reach / 4) > Significant * BulgeNoise(noise.Wander(reach / 4 * 2 + 1, point));

    /// <summary>A bulge has 1 + 1/4 + 1/4 times the variance of the three means that make it.</summary>
    public static double BulgeNoise(double ofMean) => Math.Sqrt(1.5) * ofMean;

    /// <summary>The top of the smoothed signal, within a half width of a maximum that noise may have displaced.</summary>
    private int Highest(int point, int half)
    {
        var (radius, best) = (half / 4, point);
        var top = series.Around(point, radius);
        var lowest = top - Swing * noise.OfMean(2 * radius + 1, point);
        for (var direction = -1; direction <= 1; direction += 2)
        {
            for (var reach = 1; reach <= half && series.Inside(point + direction * reach) == point + direction * reach; reach += 1 + radius / 4)
            {
                var level = series.Around(point + direction * reach, radius);
                if (level < lowest)
                    break;
                if (level > top)
                    (best, top) = (point + direction * reach, level);
            }
        }
        return best;
    }

    /// <summary>How far one side falls before it rises again, and where it is half-way down. Null where it hardly falls, as on a step.</summary>
    private (double Fall, int Half)? Flank(int point, int direction, int radius, double deepest)
    {
        var (top, sigma) = (series.Around(point, radius), noise.OfMean(2 * radius + 1, point));
        var (fall, stride) = (0.0, 1 + radius / 2);
        for (var i = point; i >= 0 && i < series.Count && fall < deepest; i += direction * stride)
        {
            var below = top - series.Around(i, radius);
            if (below < -3 * sigma || below < fall - 2 * Swing * noise.OfMean(2 * radius + 1, i))
                break;
            fall = Math.Clamp(below, fall, deepest);
        }
        var half = 0;
        while (top - series.Around(point + direction * half, radius) < fall / 2)
            half += stride;
        return fall > Swing * noise.Wander(Math.Max(radius + 1, half / 2), point) ? (fall, half) : null;
    }

    /// <summary>Whether no valley deeper than the noise parts two maxima.</summary>
    private bool AreOne(Apex first, Apex second)
    {
        if (second.Point - first.Point < 2)
            return true;
        if (second.Point - first.Point > 2 * (first.Back + second.Front))
            return false;
        var radius = Math.Min(Math.Min(first.Width, second.Width) / 2, second.Point - first.Point) / 4;
        var valley = series.Lowest(first.Point, second.Point, radius);
        var depth = Math.Min(series.Around(first.Point, radius), series.Around(second.Point, radius)) - series.Around(valley, radius);
        return depth < Swing * noise.OfMean(2 * radius + 1, valley);
    }
}
