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

    // A bulge on top of a wider one is a flaw in that one's top, unless it has this share of its height or is far above the noise
    // and far narrower.
    private const double LeastShareOfTop = 0.15;
    private const double BeyondDoubt = 25;
    private const double DistinctWidthRatio = 8;

    /// <summary>The peaks, in order of time.</summary>
    public List<Apex> Find()
    {
        var apexes = new List<Apex>();
        var maxima = Turns.Find(series, noise, 1, Swing);
        for (var i = 0; i < maxima.Count; i++)
        {
            if (Examine(maxima, i) is not { } apex)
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
        return Humps.Without(SlopePeaks.AddTo(apexes, series, noise), series, noise);
    }

    private Apex? Examine(List<int> maxima, int index)
    {
        var (point, apex) = (maxima[index], (Apex?)null);
        if (HalfWidth(point) is { } rough && Highest(point, rough) is var top)
            apex = Describe(top, HalfWidth(top) ?? rough);
        // The lower of a fused pair can take on the scale of the pair, at which the notch between them is smoothed away.
        var gap = Math.Min(GapToHigher(maxima, index, index - 1), GapToHigher(maxima, index, index + 1));
        if (gap == int.MaxValue || (apex is not null && Math.Abs(apex.Point - point) < gap / 3 && apex.Width < 3 * gap))
            return apex;
        return (NextScale(point, 1, gap / 2 + 1) is { } half ? Describe(point, half) : null) ?? apex;
    }

    /// <summary>The distance to a neighbouring maximum, if that is higher, no narrower, and beyond a clear notch.</summary>
    private int GapToHigher(List<int> maxima, int index, int other)
    {
        if (other < 0 || other >= maxima.Count || series.Values[maxima[other]] < series.Values[maxima[index]])
            return int.MaxValue;
        var (point, gap) = (maxima[index], Math.Abs(maxima[other] - maxima[index]));
        var valley = series.Lowest(Math.Min(point, maxima[other]), Math.Max(point, maxima[other]), gap / 16);
        var depth = series.Around(point, gap / 16) - series.Around(valley, gap / 16);
        return depth > 2 * Swing * noise.At(valley) && Math.Abs(valley - point) < 0.6 * gap ? gap : int.MaxValue;
    }

    private bool IsSure(int point, int half) =>
        series.Bulge(point, half, half / 4) > BeyondDoubt * noise.OfMean(half / 4 * 2 + 1, point);

    private Apex? Describe(int point, int half)
    {
        var radius = half / 4;
        var bulge = series.Bulge(point, half, radius);
        if (!StandsOut(point, half) && !StandsOut(point, 2 * half))
            return null;

        // Three half widths out a peak has ended, on its steeper side at least. Any further fall belongs to what it stands on.
        var top = series.Around(point, radius);
        var deepest = 0.0;
        for (var reach = half; reach <= 3 * half; reach += half)
            deepest = Math.Max(
                deepest,
                top - Math.Min(series.Around(point - reach, radius), series.Around(point + reach, radius))
            );
        if (Flank(point, -1, radius, deepest) is not { } front || Flank(point, 1, radius, deepest) is not { } back)
            return null;
        // A Gaussian bulges by 45% of its height at the half width found.
        var height = Math.Max(Math.Min(front.Fall, back.Fall), bulge / 0.45);
        var apex = new Apex(point, Math.Max(half, front.Half), Math.Max(half, back.Half), height);
        var (lesser, direction) = front.Fall < back.Fall ? (front, -1) : (back, 1);
        return
            height < LeastHeight * noise.At(point)
            || Impostors.IsLonePoint(series, noise, apex)
            || Impostors.IsPlateau(series, apex)
            || (lesser.Fall < deepest / 3 && Impostors.IsCorner(series, point, half, direction))
            ? null
            : apex;
    }

    /// <summary>The half width of the peak to whose top a point belongs; null where the point never bulges beyond the noise.</summary>
    private int? HalfWidth(int point)
    {
        if (NextScale(point, 1, series.Count / 2) is not { } half)
            return null;
        while (true)
        {
            var bulge = series.Bulge(point, half, half / 4);
            var sure = IsSure(point, half);
            if (
                WiderScale(point, half, sure ? (int)(DistinctWidthRatio * half) : series.Count / 16) is not { } wider
                || bulge > LeastShareOfTop * series.Bulge(point, wider, wider / 4)
            )
            {
                return half;
            }
            half = wider;
        }
    }

    /// <summary>The next scale beyond a half width, where the steepness has begun to grow again.</summary>
    private int? WiderScale(int point, int half, int longest)
    {
        var least = double.MaxValue;
        for (var reach = half; reach < longest && least > 0; reach += 1 + reach / 4)
        {
            var steepness = series.Bulge(point, reach, reach / 4) / reach;
            if (steepness > 1.2 * least)
                return NextScale(point, reach, series.Count / 2);
            least = Math.Min(least, steepness + noise.OfBulge(reach / 4 * 2 + 1, point) / reach);
        }
        return null;
    }

    /// <summary>
    /// The first reach at which the steepness, the bulge divided by the reach, is greatest. For a Gaussian that is 1.1 standard
    /// deviations, near the half width, on any slope.
    /// </summary>
    private int? NextScale(int point, int shortest, int longest)
    {
        var (best, steepest) = ((int?)null, 0.0);
        for (var reach = shortest; reach < longest; reach += 1 + reach / 4)
        {
            var radius = reach / 4;
            var (bulge, sigma) = (series.Bulge(point, reach, radius), noise.OfBulge(2 * radius + 1, point));
            if (bulge > (Significant - 1) * sigma && bulge / reach > steepest)
                (best, steepest) = (reach, bulge / reach);
            else if (
                best is null
                    ? bulge < -Significant * sigma
                    : reach > 1.5 * best && (bulge + sigma) / reach < 0.9 * steepest
            )
                break;
        }
        return best;
    }

    private bool StandsOut(int point, int reach) =>
        series.Bulge(point, reach, reach / 4) > Significant * noise.WanderOfBulge(reach / 4 * 2 + 1, point);

    /// <summary>The top of the smoothed signal, within a half width of a maximum that noise may have displaced.</summary>
    private int Highest(int point, int half)
    {
        var (radius, best) = (half / 4, point);
        var top = series.Around(point, radius);
        var lowest = top - Swing * noise.OfMean(2 * radius + 1, point);
        for (var direction = -1; direction <= 1; direction += 2)
        {
            for (var reach = 1; reach <= half && series.Has(point + direction * reach); reach += 1 + radius / 4)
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
        for (var i = point; series.Has(i) && fall < deepest; i += direction * stride)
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
        var depth =
            Math.Min(series.Around(first.Point, radius), series.Around(second.Point, radius))
            - series.Around(valley, radius);
        return depth < Swing * noise.OfMean(2 * radius + 1, valley);
    }
}
