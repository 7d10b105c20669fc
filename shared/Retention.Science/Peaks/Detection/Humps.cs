using Retention.Science.Peaks.Measures;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Detection;

/// <summary>Tells humps of the baseline from wide peaks, by comparing them with the other peaks of the run.</summary>
internal static class Humps
{
    // Peaks of one run differ in width by up to about fifteen times, beyond the widening that comes with time.
    private const double MostWidthRatio = 25;

    // What is this much wider than a peak that stands on it is that peak's baseline.
    private const double CarrierWidthRatio = 8;

    // A solvent or a main component may have any width, but towers over the rest.
    private const double ToweringRatio = 10;

    // Fewer plates than this are no separation at all.
    private const double LeastPlates = 20;

    // In standard deviations: what is wide and lower than this must have quiet baseline beside it, or it is a wave of the baseline.
    private const double WaveHeight = 200;

    /// <summary>The apexes that are not humps.</summary>
    public static List<Apex> Without(List<Apex> apexes, Series series, NoiseModel noise)
    {
        if (apexes.Count == 0)
            return apexes;
        var width = Median(apexes, apex => apex.Width);
        var (place, height) = (Median(apexes, apex => apex.Point), Median(apexes, apex => apex.Height));
        return apexes.FindAll(apex => !IsHump(apex));

        bool IsHump(Apex apex)
        {
            var leastPlates = apex.Height < 10 * WaveHeight * noise.Sigma ? LeastPlates : LeastPlates / 4;
            if (apex.Width > series.Count / 2 || (apex.Width > series.Count / 5 && Plates(series, apex) < leastPlates))
                return true;
            if (apex.Width > series.Count / 20 && apex.Height < WaveHeight * noise.Sigma && IsWave(series, noise, apex))
                return true;
            if (apex.Width > series.Count / 20 && apex.Height < 10 * WaveHeight * noise.Sigma && HasCliff(series, apex))
                return true;
            if (apex.Width < CarrierWidthRatio * width || apex.Height > ToweringRatio * height)
                return false;
            return IsWave(series, noise, apex)
                || apex.Width > MostWidthRatio * width * Math.Clamp(apex.Point / (place + 1), 1, 4)
                || apexes.Exists(other =>
                    other.Width * CarrierWidthRatio < apex.Width
                    && other.Height * ToweringRatio > apex.Height
                    && other.Point > apex.Point - 2 * apex.Front
                    && other.Point < apex.Point + 2 * apex.Back
                );
        }
    }

    private static double? Plates(Series series, Apex apex) =>
        HalfHeight.Plates(
            series.Times[apex.Point],
            series.Times[series.Inside(apex.Point + apex.Back)] - series.Times[series.Inside(apex.Point - apex.Front)]
        );

    /// <summary>Whether the signal goes on bending on both sides, where a peak would have ended.</summary>
    private static bool IsWave(Series series, NoiseModel noise, Apex apex)
    {
        var half = apex.SteepHalf;
        var quiet = apex.Height / 20 + 2 * noise.OfBulge(half / 2, apex.Point);
        bool IsQuiet(int point) => series.Has(point) && Math.Abs(series.Bulge(point, half, half / 4)) < quiet;
        return !(IsQuiet(apex.Point - 4 * apex.Front) && IsQuiet(apex.Point - 5 * apex.Front))
            && !(IsQuiet(apex.Point + 4 * apex.Back) && IsQuiet(apex.Point + 5 * apex.Back));
    }

    /// <summary>Whether half of the height comes or goes at once: a step against the drift makes a maximum too.</summary>
    private static bool HasCliff(Series series, Apex apex)
    {
        var lag = apex.Width / 40;
        for (var i = apex.Point - 2 * apex.Front; i < apex.Point + 2 * apex.Back && lag > 1; i += lag / 2)
        {
            if (Math.Abs(series.Around(i + lag, lag / 4) - series.Around(i, lag / 4)) > apex.Height / 2)
                return true;
        }
        return false;
    }

    private static double Median(List<Apex> apexes, Func<Apex, double> measure)
    {
        var values = new double[apexes.Count];
        for (var i = 0; i < values.Length; i++)
            values[i] = measure(apexes[i]);
        Array.Sort(values);
        return values[(values.Length - 1) / 2];
    }
}
