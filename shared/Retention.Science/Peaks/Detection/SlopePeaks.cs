using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>Finds peaks on a slope so steep that they have no maximum: bulges with the same straight slope on both sides.</summary>
internal static class SlopePeaks
{
    // As shares of the bulge: how far the slope beyond may lie below and above the chord. The corner of a step lies a
    // whole bulge below it, and a solvent's tail curves above it.
    private const double MostBelow = 0.25;
    private const double MostAbove = 0.8;

    // What is this much narrower than the peaks on both sides, or under this share of the slope's rise, is a ripple in a flank.
    private const double MostWidthRatio = 2.5;
    private const double LeastShareOfRise = 0.04;

    /// <summary>Inserts them among the apexes, which are in order of time.</summary>
    public static List<Apex> AddTo(List<Apex> apexes, Series series, NoiseModel noise)
    {
        for (var reach = 6; reach < series.Count / 24; reach += reach / 2)
        {
            var (radius, next) = (reach / 6, 0);
            var least = Math.Max(2 * ApexFinder.LeastHeight * noise.Sigma, Threshold(noise, radius, 0));
            for (var i = 2 * reach; i < series.Count - 2 * reach; i += reach / 2)
            {
                // Most of a run is too level to hide a maximum, and that is the cheapest thing to see.
                var rise = series.Around(i + reach, radius) - series.Around(i - reach, radius);
                if (Math.Abs(rise) < least / 2 || series.Bulge(i, reach, radius) < least / 2)
                    continue;
                while (next < apexes.Count && apexes[next].Point + apexes[next].Back < i - 2 * reach)
                    next++;
                if (next < apexes.Count && apexes[next].Point - apexes[next].Front <= i + 2 * reach)
                    continue;
                if (
                    reach * MostWidthRatio >= Math.Min(Narrowness(apexes, next - 1), Narrowness(apexes, next))
                    && Examine(series, noise, i, reach) is { } apex
                )
                {
                    apexes.Insert(next, apex);
                }
            }
        }
        return apexes;
    }

    private static int Narrowness(List<Apex> apexes, int index) =>
        apexes.Count == 0 ? 0
        : index < 0 || index >= apexes.Count ? int.MaxValue
        : 2 * apexes[index].SteepHalf;

    private static double Threshold(NoiseModel noise, int radius, int point) =>
        ApexFinder.Significant * noise.WanderOfBulge(3 * radius, point);

    private static Apex? Examine(Series series, NoiseModel noise, int near, int reach)
    {
        var (radius, point) = (reach / 6, near);
        for (var i = near - reach / 2; i <= near + reach / 2; i += 1 + radius / 2)
            point = series.Bulge(i, reach, radius) > series.Bulge(point, reach, radius) ? i : point;
        var bulge = series.Bulge(point, reach, radius);
        if (
            bulge < Math.Max(2 * ApexFinder.LeastHeight * noise.At(point), Threshold(noise, radius, point))
            || bulge
                < LeastShareOfRise
                    * Math.Abs(series.Around(point + reach, radius) - series.Around(point - reach, radius))
        )
        {
            return null;
        }
        for (var direction = -1; direction <= 1; direction += 2)
        {
            var (foot, otherFoot) = (
                series.Around(point + direction * reach, radius),
                series.Around(point - direction * reach, radius)
            );
            var offChord = series.Around(point + 2 * direction * reach, radius) - (foot + (foot - otherFoot) / 2);
            if (offChord < -MostBelow * bulge || offChord > MostAbove * bulge)
                return null;
        }
        // The test first passes when the reach is about two half widths.
        return new Apex(point, reach / 2, reach / 2, bulge);
    }
}
