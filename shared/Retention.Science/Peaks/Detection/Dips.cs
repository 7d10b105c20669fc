using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>The negative dips of a trace, such as system peaks and valve switches. A baseline bridges them and never rests in one.</summary>
internal sealed class Dips
{
    // In standard deviations: a shallower dip cannot pull a baseline far.
    private const double LeastDepth = 10;

    // Each side is sampled at so many places, over the longer of these numbers of the dip's widths and then the shorter.
    private const int Samples = 30;
    private static readonly int[] SideWidths = [24, 8];

    // Even among peaks the lowest third of a side is its floor. A dip lies below both floors by so many times their unevenness;
    // or far below one, and below the other by a share of that depth.
    private const int LowRank = Samples / 10;
    private const int HighRank = Samples / 3;
    private const double BelowBoth = 2.5;
    private const double BelowOne = 6;
    private const double OtherSideShare = 1.0 / 3;

    private readonly Series series;
    private readonly NoiseModel noise;
    private readonly double[] levels = new double[Samples];

    // The first and the last point of each dip, in order.
    private readonly List<int> starts = [];
    private readonly List<int> ends = [];

    public Dips(Series series, NoiseModel noise)
    {
        (this.series, this.noise) = (series, noise);
        // A small dip may show only once the deep one beside it is known.
        var minima = Turns.Find(series, noise, -1, LeastDepth);
        if (minima.RemoveAll(TryAdd) > 0)
            minima.RemoveAll(TryAdd);
    }

    public bool Contains(int point) => Beyond(point, 1) != point;

    /// <summary>The point itself; or, where it lies in a dip, the first one beyond that in a direction.</summary>
    public int Beyond(int point, int direction)
    {
        var found = starts.BinarySearch(point);
        var dip = found >= 0 ? found : ~found - 1;
        return dip < 0 || point > ends[dip] ? point : series.Inside(direction < 0 ? starts[dip] - 1 : ends[dip] + 1);
    }

    /// <summary>Whether a point is in a dip, or on a wall that climbs straight out of one.</summary>
    public bool Reaches(int point, int radius)
    {
        var after = Sorted.FirstFrom(starts, point);
        bool Climbs(int rim, int dip) =>
            Math.Abs(point - rim) < ends[dip] - starts[dip]
            && series.Around(point, radius) > series.Around(point + Math.Sign(rim - point) * (1 + radius), radius)
            && series.Around(point, radius) < series.Around(point - Math.Sign(rim - point) * (1 + radius), radius);
        return Contains(point - radius)
            || Contains(point + radius)
            || Contains(point)
            || (after > 0 && Climbs(ends[after - 1], after - 1))
            || (after < starts.Count && Climbs(starts[after], after));
    }

    private bool TryAdd(int point)
    {
        if (Contains(point) || Width(point) is not { } width)
            return false;
        // A ragged bottom looks narrower than the dip is, so wider ones are tried for as long as the walls go on rising.
        for (; !TryAdd(point, width); width *= 2)
        {
            if (
                Rise(point, 2 * width) < 1.2 * Math.Max(Rise(point, width), Rise(point, width / 2 + 1))
                || Rise(point, width / 2) < Rise(point, 2 * width) / 20
                || width > series.Count / 16
            )
            {
                return false;
            }
        }
        return true;
    }

    private bool TryAdd(int point, int width)
    {
        var radius = width / 6;
        var bottom = series.Around(point, radius);
        foreach (var widths in SideWidths)
        {
            var (before, after) = (
                (int)Math.Min((long)widths * width, point),
                (int)Math.Min((long)widths * width, series.Count - 1 - point)
            );
            if (Math.Min(before, after) < 3 * width)
                return false;
            var drift = 0.0;
            for (var pass = 0; pass < 2; pass++)
            {
                var (left, right) = (Floor(point, -width, -before, drift), Floor(point, width, after, drift));
                if (
                    Math.Min(Clearance(left), Clearance(right)) > BelowBoth
                    || (pass == 0 && (IsBelow(left, right) || IsBelow(right, left)))
                )
                {
                    var (start, end) = (Rim(point, -1, width, left.Low, drift), Rim(point, 1, width, right.Low, drift));
                    var place = ~starts.BinarySearch(point);
                    starts.Insert(place, place > 0 ? Math.Max(start, ends[place - 1] + 1) : start);
                    ends.Insert(place, place < ends.Count ? Math.Min(end, starts[place + 1] - 1) : end);
                    return true;
                }
                drift = (right.Low - left.Low) / (width + (before + after) / 2.0);
            }
        }
        return false;

        double Clearance((double Low, double High) floor) =>
            (floor.Low - bottom - LeastDepth / 2 * noise.At(point)) / (floor.High - floor.Low + 1);

        bool IsBelow((double Low, double High) even, (double Low, double High) other) =>
            Clearance(even) > BelowOne && other.Low - bottom > OtherSideShare * (even.Low - bottom);
    }

    /// <summary>About the width at half depth, from the first reach at which the gentler wall is steepest; null on a flat floor.</summary>
    private int? Width(int point)
    {
        var (best, steepest, least) = (0, 0.0, LeastDepth * noise.At(point) / 2);
        for (var reach = 1; reach < series.Count / 16 && (best == 0 || reach <= 2 * best); reach += 1 + reach / 3)
        {
            if (Rise(point, reach) is var rise && rise > least && rise / reach > steepest)
                (best, steepest) = (reach, rise / reach);
        }
        return best > 0 && (best == 1 || Rise(point, best / 2) > Rise(point, best) / 20) ? best + (best + 1) / 2 : null;
    }

    private double Rise(int point, int reach) =>
        Math.Min(series.Around(point - reach, reach / 4), series.Around(point + reach, reach / 4))
        - series.Around(point, reach / 4);

    /// <summary>The low and the high level of the floor between two offsets from a point, less a drift.</summary>
    private (double Low, double High) Floor(int point, int near, int far, double drift)
    {
        for (var i = 0; i < Samples; i++)
        {
            var offset = near + (int)((long)(far - near) * i / (Samples - 1));
            levels[i] = Contains(point + offset)
                ? 2 * Series.FullScale
                : series.Around(point + offset, Math.Abs(near) / 6) - drift * offset;
        }
        Array.Sort(levels);
        return (levels[LowRank], levels[HighRank]);
    }

    /// <summary>Where a wall has climbed to the floor, or stops climbing.</summary>
    private int Rim(int point, int direction, int width, double floor, double drift)
    {
        var (radius, reach) = (width / 6, width / 2);
        double Level(int at) => series.Around(point + direction * at, radius) - drift * direction * at;
        while (reach < 4 * width && Level(reach) < floor && Level(reach + 1 + radius) > Level(reach))
            reach += 1 + radius / 2;
        return series.Inside(point + direction * reach);
    }
}
