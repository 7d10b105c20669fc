using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>Maxima that stand out from the noise and still are no peaks.</summary>
internal static class Impostors
{
    // As a share of the height: signal this close to the top is level with it.
    private const double Level = 0.1;

    // Beside a Gaussian the signal curves upward by 0.4 of the bulge at its top, and beside a step not at all.
    private const double LeastFoot = 0.1;

    /// <summary>Whether it is one stray point, as counting noise gives: both neighbours lie on the baseline.</summary>
    public static bool IsLonePoint(Series series, NoiseModel noise, Apex apex)
    {
        if (apex.Width > 4)
            return false;
        var (point, sigma) = (apex.Point, noise.At(apex.Point));
        var floor = Math.Min(series.Mean(point - 5, point - 3), series.Mean(point + 3, point + 5));
        return apex.Height < 20 * sigma
            && Math.Max(series.Around(point - 1, 0), series.Around(point + 1, 0)) - floor < 4 * sigma;
    }

    /// <summary>Whether the top is the baseline itself, between dips: most of the signal beyond a flank is level with it.</summary>
    public static bool IsPlateau(Series series, Apex apex)
    {
        const int samples = 12;
        var radius = apex.SteepHalf / 8;
        var top = series.Around(apex.Point, radius);
        // Clipped tops are level with each other too, but nothing lies above them.
        if (
            top > Series.FullScale - Level / 10 * apex.Height
            && series.Mean(0, series.Count - 1) < top - apex.Height / 2
        )
            return false;
        for (var direction = -1; direction <= 1; direction += 2)
        {
            var level = 0;
            for (var i = 1; i <= samples; i++)
            {
                var point = apex.Point + direction * (apex.Half(direction) + (int)(3L * apex.Width * i / samples));
                level += Math.Abs(series.Around(point, radius) - top) < Level * apex.Height ? 1 : 0;
            }
            if (level > samples * 0.6)
                return true;
        }
        return false;
    }

    /// <summary>Whether it is the corner of a step: on the side that hardly falls, no foot curves upward.</summary>
    public static bool IsCorner(Series series, int point, int half, int direction)
    {
        var radius = half / 4;
        var least = LeastFoot * series.Bulge(point, half, radius);
        for (var reach = half; reach <= 4 * half; reach += 1 + half / 3)
        {
            if (-series.Bulge(point + direction * reach, half, radius) > least)
                return false;
        }
        return true;
    }
}
