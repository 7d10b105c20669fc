using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>What can be said of the quality of times.</summary>
internal static class Timing
{
    // Steps to which tables round their times, in minutes and in seconds, coarsest first. Whole minutes are taken as
    // chance.
    private static readonly double[] Steps = [0.1, 1 / 60.0, 0.01, 0.1 / 60, 0.001, 0.01 / 60, 1e-4, 0.001 / 60, 1e-5];

    // Seconds read as minutes, milliseconds read as seconds or as minutes, and the reverse of each.
    private static readonly double[] UnitFactors = [60, 1 / 60.0, 1000, 1e-3, 60_000, 1 / 60_000.0];

    // Runs of one method never differ in length by this factor; runs in different units differ by 60 or more.
    private const double ImplausibleRatio = 8;

    /// <summary>
    /// The peaks in order of time. One that states no uncertainty gets that of the table's rounding, step/sqrt(12).
    /// </summary>
    public static IReadOnlyList<Peak> Complete(IReadOnlyList<Peak> peaks)
    {
        List<Peak> ordered = [.. peaks];
        if (!AreInOrder(ordered))
            ordered = [.. peaks.OrderBy(peak => peak.TimeMin)];
        if (ordered.TrueForAll(peak => peak.TimeUncertaintyMin is not null))
            return ordered;
        var step = Array.Find(Steps, size =>
            ordered.TrueForAll(peak => Math.Abs(Math.IEEERemainder(peak.TimeMin / size, 1)) < 1e-6)
        );
        return step == 0
            ? ordered
            : ordered.ConvertAll(peak =>
                peak with
                {
                    TimeUncertaintyMin = peak.TimeUncertaintyMin ?? step / Math.Sqrt(12),
                }
            );
    }

    /// <summary>
    /// Whether a run's peaks miss the ladder as they stand, but would fall within it in another unit of time.
    /// </summary>
    public static bool UnitsDiffer(IReadOnlyList<Peak> peaks, double? lastTimeMin, Ladder ladder)
    {
        if (peaks.Count == 0)
            return false;
        var first = ladder.Members[0].TimeMin;
        var last = ladder.Members[^1].TimeMin;
        int Inside(double factor) =>
            peaks.Count(peak => peak.TimeMin * factor >= first && peak.TimeMin * factor <= last);
        var ratio = (lastTimeMin ?? peaks[^1].TimeMin) / (ladder.Facts.LastTimeMin ?? last);
        return ratio is > ImplausibleRatio or < 1 / ImplausibleRatio && UnitFactors.Max(Inside) > Inside(1);
    }

    private static bool AreInOrder(List<Peak> peaks)
    {
        for (var i = 1; i < peaks.Count; i++)
        {
            if (peaks[i].TimeMin < peaks[i - 1].TimeMin)
                return false;
        }
        return true;
    }
}
