using Retention.Contracts.Runs;
using Retention.Science.Analysis;
using Retention.Science.Peaks;

namespace Retention.Processing.Runs;

/// <summary>Names that people gave. They point at peaks by time, so that they outlast a new integration.</summary>
public static class PeakNames
{
    // A table's peak has no limits, and its time is typed to two decimals or more.
    private const double TableReachMin = 0.01;

    /// <summary>The nearest of the peaks that cover a time.</summary>
    public static Peak? Find(IReadOnlyList<Peak> peaks, double timeMin) =>
        peaks
            .Where(peak =>
                timeMin >= (peak.StartMin ?? peak.TimeMin - TableReachMin)
                && timeMin <= (peak.EndMin ?? peak.TimeMin + TableReachMin)
            )
            .MinBy(peak => Math.Abs(peak.TimeMin - timeMin));

    internal static Measurement Apply(Measurement measurement, IReadOnlyList<PeakName> names)
    {
        foreach (var (time, name) in names)
        {
            measurement =
                Find(measurement.Peaks, time) is { } found && !found.Flags.Contains(ResultFlags.NamedByHand)
                    ? measurement with
                    {
                        Peaks =
                        [
                            .. measurement.Peaks.Select(peak =>
                                ReferenceEquals(peak, found) ? Named(peak, name) : peak
                            ),
                        ],
                    }
                    : measurement with
                    {
                        Warnings =
                        [
                            .. measurement.Warnings,
                            $"The name '{name}' was not applied: no peak of its own is left at {time:0.####} min.",
                        ],
                    };
        }
        return measurement;
    }

    private static Peak Named(Peak peak, string name) =>
        peak with
        {
            Name = name,
            Flags = [.. peak.Flags, ResultFlags.NamedByHand],
        };
}
