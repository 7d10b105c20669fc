using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Science.Electrophoresis;

/// <summary>The peak or dip that is taken for the flow marker, and the others in its window that could be it.</summary>
internal sealed record FlowMarkerChoice(Peak Marker, IReadOnlyList<Peak> Rivals)
{
    // Beside a peak that is so much taller, or so near the noise, a peak is an impurity or a ripple.
    private const double MinShare = 0.03;
    private const double MinSignalToNoise = 10;

    // A peak and a dip within this many widths of each other are one disturbance, as a plug of solvent makes.
    private const double SameZoneWidths = 2;

    /// <summary>
    /// The furthest that another choice would move the marker; without rivals, the uncertainty of its apex.
    /// </summary>
    public double? UncertaintyMin =>
        Rivals.Count == 0 ? Marker.TimeUncertaintyMin : Rivals.Max(rival => Math.Abs(rival.TimeMin - Marker.TimeMin));

    /// <summary>Looks among a trace's peaks and dips; null where the window holds only noise.</summary>
    public static FlowMarkerChoice? In(Trace trace, TimeWindow window)
    {
        List<Peak> Find(bool dips) =>
            [
                .. PeakIntegrator
                    .Integrate(trace, Technique.Cze, new() { NegativePeaks = dips })
                    .Peaks.Where(peak => window.Contains(peak.TimeMin)),
            ];
        var peaks = Find(dips: false);
        var dips = Find(dips: true);
        bool Stands(Peak one, List<Peak> opposites) =>
            !opposites.Exists(other => Size(other) > Size(one) && AreOneZone(one, other));
        return In([.. peaks.Where(peak => Stands(peak, dips)), .. dips.Where(dip => Stands(dip, peaks))], window);
    }

    /// <summary>Of several that could be the marker, takes the one nearest the window's middle.</summary>
    public static FlowMarkerChoice? In(IReadOnlyList<Peak> peaks, TimeWindow window)
    {
        List<Peak> inside = [.. peaks.Where(peak => window.Contains(peak.TimeMin))];
        if (inside.MaxBy(Size) is not { } tallest)
            return null;
        bool IsClear(Peak peak) => Size(peak) >= MinShare * Size(tallest) && !(peak.SignalToNoise < MinSignalToNoise);
        var candidates = inside.FindAll(peak => ReferenceEquals(peak, tallest) || IsClear(peak));
        var middle = (window.FromMin + window.ToMin) / 2;
        var marker = candidates.MinBy(peak => Math.Abs(peak.TimeMin - middle))!;
        return new(marker, candidates.FindAll(peak => !ReferenceEquals(peak, marker)));
    }

    /// <summary>What a chemist must know of the choice: nothing, unless it has rivals.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Rivals.Count == 0)
            yield break;
        var others = string.Join(", ", Rivals.Select(rival => $"{rival.TimeMin:0.###}"));
        yield return $"The flow marker is taken to be at {Marker.TimeMin:0.###} min, nearest the middle of its window, but could be at "
            + $"{others} min, which would shift every mobility. Narrow --flow-window, or give --hold-up.";
    }

    private static double Size(Peak peak) => Math.Abs(peak.Height ?? peak.Area ?? 0);

    private static bool AreOneZone(Peak one, Peak other) =>
        Math.Abs(one.TimeMin - other.TimeMin)
        <= SameZoneWidths * Math.Max(one.WidthHalfMin ?? 0, other.WidthHalfMin ?? 0);
}
