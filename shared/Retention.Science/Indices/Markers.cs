using Retention.Science.Analysis;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>A marker's time that is known without the homologues.</summary>
internal sealed record MarkerTime(double TimeMin, double UncertaintyMin, MarkerSource Source);

/// <summary>Finds the markers that a method speaks of.</summary>
internal static class Markers
{
    // A marker's time is typed to about three digits, and drifts a little from run to run.
    private const double Reach = 0.01;

    /// <summary>The run's hold-up time, as measured in it or else as stated.</summary>
    public static MarkerTime? HoldUp(RunFacts facts, Indexing settings)
    {
        if (facts.FlowMarkerMin is { } measured)
            return new(measured, facts.FlowMarkerUncertaintyMin ?? 0, MarkerSource.Measured);
        if (settings.HoldUpTimeMin is { } stated)
            return new(stated, settings.HoldUpUncertaintyMin ?? 0, MarkerSource.Stated);
        return null;
    }

    /// <summary>Refuses a flow marker that comes before migration starts.</summary>
    public static void RequireAfter(MarkerTime? flow, double origin)
    {
        if (flow?.TimeMin <= origin)
            throw new InputException(
                $"The flow marker, at {flow.TimeMin:0.###} min, is not after the voltage comes on, "
                    + $"at {origin:0.###} min."
            );
    }

    /// <summary>The micelle marker: the peak near the stated time, or else the one that a table calls Sudan.</summary>
    public static Peak? MicellePeak(IReadOnlyList<Peak> peaks, Indexing settings) =>
        Near(peaks, settings.MicelleMarkerMin)
        ?? peaks.LastOrDefault(peak => peak.Name?.StartsWith("Sudan", StringComparison.OrdinalIgnoreCase) == true);

    /// <summary>The flow marker's own peak, which a dip does not have.</summary>
    public static Peak? FlowPeak(IReadOnlyList<Peak> peaks, MarkerTime? flow) =>
        flow?.Source == MarkerSource.Measured
            ? peaks.FirstOrDefault(peak => Math.Abs(peak.TimeMin - flow.TimeMin) <= (peak.WidthHalfMin ?? 0) / 2)
            : Near(peaks, flow?.TimeMin);

    private static Peak? Near(IReadOnlyList<Peak> peaks, double? timeMin) =>
        timeMin is { } time
            ? peaks
                .Where(peak => Math.Abs(peak.TimeMin - time) <= Reach * time)
                .MinBy(peak => Math.Abs(peak.TimeMin - time))
            : null;
}
