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

    private const double SteadyBend = 0.3;

    // A peak's own bend falls to this share or less with each half width.
    private const double DyingAway = 0.8;

    // In half widths: over these a tail that has sunk into the noise falls to a quarter or less.
    private const double Margin = 1.5;

    // A neighbour below this share of the height does not end the flank: it may be riding on it.
    private const double RiderHeight = 0.2;

    // A tail is followed while it stands above the far end by this share of the height, and loses this share of that a step.
    private const double LeastExcess = 1e-3;
    private const double LeastFall = 0.1;

    // Beyond a shoulder the signal falls by this share of the height in a half width, and within so many it has stopped.
    private const double ShoulderFall = 0.005;
    private const int ShoulderHalfWidths = 8;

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
            if (!series.Has(point))
                return new Foot(end, end, false);
            for (
                ;
                next >= 0
                    && next < apexes.Count
                    && direction * (apexes[next].Point - point) <= apexes[next].Half(-direction);
                next += direction
            )
            {
                if (apexes[next].Height > RiderHeight * apex.Height)
                    return new Foot(apexes[next].Point, apexes[next].Point, false);
            }
            // Two bends, half a step apart, since one alone passes through zero at every shoulder.
            double Bend(int steps) =>
                Math.Max(BendAt(point + direction * steps), BendAt(point + direction * (steps + (half + 1) / 2)));
            double BendAt(int from) => Math.Abs(2 * series.Bulge(from + direction * (half + half / 2), half, half / 2));
            var (bend, sigma) = (Bend(0), 2 * noise.OfBulge(half, point));
            if (
                bend <= Math.Max(tolerance, 2 * sigma)
                || (bend <= SlightBend * apex.Height + 2 * sigma && Bend(half) >= DyingAway * bend)
            )
                return Landed(series, point, half, direction);
            // On a steep tail the background bends more than slightly, but evenly.
            if (
                bend <= SteadyBend * apex.Height
                && Bend(half) is var further
                && IsSteady(bend, further)
                && IsSteady(further, Bend(2 * half))
                && IsSteady(bend, BendAt(point))
            )
            {
                return Landed(series, point, half, direction);
            }
        }
    }

    /// <summary>
    /// Carries a foot on where it has landed on a shoulder or a long tail: above the cluster's other end, with the signal still
    /// falling toward that level.
    /// </summary>
    public static Foot Extend(
        Series series,
        NoiseModel noise,
        List<Apex> apexes,
        int index,
        int direction,
        Foot foot,
        (Apex Apex, Foot Foot) other
    )
    {
        var (apex, origin) = (apexes[index], other.Foot.Limit);
        var (half, otherHalf) = (apex.Half(direction), other.Apex.Half(-direction));
        var level = series.Around(origin, otherHalf / 2);
        // Only a slope that rises toward the peak is continued under it: one that falls may be an earlier peak's tail.
        var slope = Math.Max(
            0,
            (level - series.Around(origin - direction * 2 * otherHalf, otherHalf / 2)) / (2 * otherHalf)
        );
        double Excess(int point, int radius) => series.Around(point, radius) - level - slope * Math.Abs(point - origin);

        var (point, next) = (foot.Limit, index + direction);
        while (foot.Landed)
        {
            var step = Math.Max(half, Math.Abs(point - apex.Point) / 4);
            var (ahead, radius) = (point + direction * step, step / 4);
            for (
                ;
                next >= 0
                    && next < apexes.Count
                    && direction * (apexes[next].Point - ahead) <= 2 * apexes[next].Half(-direction);
                next += direction
            )
            {
                if (apexes[next].Height > RiderHeight * apex.Height)
                    return At(point);
                ahead +=
                    direction
                    * Math.Max(0, direction * (apexes[next].Point - ahead) + 3 * apexes[next].Half(direction));
            }
            var (excess, sigma) = (
                Excess(point, radius),
                Math.Min(noise.Wander(2 * radius + 1, point), 2 * noise.At(point))
            );
            var fall = series.Around(point, radius) - series.Around(ahead, radius);
            if (
                !series.Has(ahead)
                || excess < LeastExcess * apex.Height + 5 * sigma
                || fall < Math.Max(3 * sigma, LeastFall * excess * Math.Abs(ahead - point) / step)
                || Excess(ahead, radius) < -excess - 3 * sigma
            )
            {
                break;
            }
            point = ahead;
        }
        return At(point);

        Foot At(int limit) => limit == foot.Limit ? foot : new Foot(limit - direction * half, limit, true);
    }

    /// <summary>
    /// Carries a foot on where the signal just beyond it falls away below the baseline and soon stops falling. That is the rest
    /// of a shoulder, whereas the side of a hump would go on.
    /// </summary>
    public static Foot Descend(Series series, NoiseModel noise, Apex apex, int direction, Foot foot, int origin)
    {
        var half = apex.Half(direction);
        var radius = half / 4;
        double Level(int point) => series.Around(point, radius);
        var slope = Math.Min(0, (Level(foot.Limit) - Level(origin)) / Math.Abs(foot.Limit - origin));
        var (point, stride) = (foot.Limit, 1 + half / 2);
        var least = ShoulderFall * apex.Height * stride / half;
        bool FallsAway(int from) =>
            Level(from) + slope * stride - Level(from + direction * stride)
            > least + 5 * noise.OfMean(2 * radius + 1, from);
        for (; foot.Landed && FallsAway(point); point += direction * stride)
        {
            if (Math.Abs(point - foot.Limit) > ShoulderHalfWidths * half || !series.Has(point + direction * stride))
                return foot;
        }
        return point == foot.Limit ? foot : new Foot(point, point, true);
    }

    private static bool IsSteady(double bend, double next) => next >= DyingAway * bend && bend >= DyingAway * next;

    private static Foot Landed(Series series, int point, int half, int direction) =>
        new(point, series.Inside(point + direction * (int)Math.Ceiling(Margin * half)), true);
}
