namespace Retention.Science.Peaks.Measures;

/// <summary>
/// Leaving a peak out of the table does not separate it from its neighbours, so suitability must still see it.
/// </summary>
internal static class HiddenPeaks
{
    /// <summary>
    /// Gives each listed peak its least resolution from the hidden ones between it and its listed neighbours.
    /// </summary>
    /// <param name="listed">In order of time.</param>
    public static List<Peak> Note(List<Peak> listed, IReadOnlyList<Peak> hidden)
    {
        if (hidden.Count == 0)
            return listed;
        double[] times = [.. listed.Select(peak => peak.TimeMin)];
        foreach (var other in hidden)
        {
            var after = Signals.Sorted.FirstFrom(times, other.TimeMin);
            for (var i = Math.Max(0, after - 1); i <= after && i < listed.Count; i++)
            {
                if (Resolution(listed[i], other) is { } resolution && !(listed[i].ResolutionFromHidden <= resolution))
                    listed[i] = listed[i] with { ResolutionFromHidden = resolution };
            }
        }
        return listed;
    }

    private static double? Resolution(Peak peak, Peak hidden)
    {
        var overlap = hidden.StartMin <= peak.EndMin && hidden.EndMin >= peak.StartMin;
        // A peak that is apart, or was never integrated, is taken to be as wide as its neighbour.
        var width = hidden.WidthHalfMin ?? (overlap ? null : peak.WidthHalfMin);
        if (HalfHeight.Resolution(hidden with { WidthHalfMin = width }, peak) is { } resolution)
            return Math.Abs(resolution);
        var isCutOffFromIt = hidden.StartMin is null && peak.Flags.Contains(PeakFlags.Fused);
        return overlap || isCutOffFromIt ? 0 : null;
    }
}
