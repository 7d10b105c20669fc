using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Where one side of a peak ends.</summary>
/// <param name="Point">The point at which it has ended, or beyond which it could not be followed.</param>
/// <param name="Limit">The same with a margin for the part of the tail that the noise hides.</param>
/// <param name="Landed">Whether it reached a baseline, and not a neighbour or the end of the run.</param>
internal readonly record struct Foot(int Point, int Limit, bool Landed);

/// <summary>Follows a flank outward until the signal stops bending. Bending, unlike slope or level, is the same on any drift.</summary>
internal static class FootFinder
{
    // As shares of the peak's height, for the bend over one half width: a bend that is nothing even without noise, and
    // one that is the background's if it no longer dies away.
    private const double NoBend = 1e-4;
    private const double SlightBend = 0.005;

    // A peak's own bend falls to this share or less with each half width.
    private const double DyingAway = 0.8;

    // In half widths: over these a tail that has sunk into the noise falls to a quarter or less.
    private const double Margin = 1.5;

    // A neighbour below this share of the height does not end the flank: it may be riding on it.
    private const double RiderHeight = 0.2;

    public static Foot Find(Series series, NoiseModel noise, List<Apex> apexes, int index, int direction)
    {
        var apex = apexes[index];
        var half = apex.Half(direction);
        var next = index + direction;
        var end = direction < 0 ? 0 : series.Count - 1;
        var tolerance = NoBend * apex.Height;
        for (var reach = half; ; reach += 1 + half / 4)
        {
            var point = apex.Point + direction * reach;
            if (point != series.Inside(point))
                return new Foot(end, end, false);
            for (; next >= 0 && next < apexes.Count && direction * (apexes[next].Point - point) <= apexes[next].Half(-direction); next += direction)
            {
                if (apexes[next].Height > RiderHeight * apex.Height)
                    return new Foot(apexes[next].Point, apexes[next].Point, false);
            }
            // Two bends, half a step apart, since one alone passes through zero at every shoulder.
            double Bend(int steps) => Math.Max(BendAt(point + direction * steps), BendAt(point + direction * (steps + (half + 1) / 2)));
            double BendAt(int from) => Math.Abs(2 * series.Bulge(from + direction * (half + half / 2), half, half / 2));
            var (bend, sigma) = (Bend(0), 2 * ApexFinder.BulgeNoise(noise.OfMean(half, point)));
            if (bend <= Math.Max(tolerance, 2 * sigma) || (bend <= SlightBend * apex.Height + 2 * sigma && Bend(half) >= DyingAway * bend))
                return new Foot(point, series.Inside(point + direction * (int)Math.Ceiling(Margin * half)), true);
        }
    }
}
