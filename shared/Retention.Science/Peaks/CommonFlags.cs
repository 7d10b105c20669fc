namespace Retention.Science.Peaks;

/// <summary>
/// The flags that nearly every peak of a run carries. A table says such a flag once, so that the rare ones stand out.
/// </summary>
public static class CommonFlags
{
    // In a shorter table, repeating a flag hides nothing.
    private const int MinPeaks = 5;

    // The peaks without the flag are named, so they must be few.
    private const double MinShare = 0.8;
    private const int MaxNamed = 8;

    /// <summary>The flags that at least five peaks carry, and four in five of all.</summary>
    public static IReadOnlyList<string> Of(IReadOnlyList<Peak> peaks) =>
        [
            .. peaks
                .SelectMany(peak => peak.Flags)
                .CountBy(flag => flag)
                .Where(flag => flag.Value >= MinPeaks && flag.Value >= MinShare * peaks.Count)
                .Select(flag => flag.Key),
        ];

    /// <summary>The sentence that stands for a flag in place of its repeats.</summary>
    public static string Describe(IReadOnlyList<Peak> peaks, string flag)
    {
        var others = peaks.Where(peak => !peak.Flags.Contains(flag)).Select(peak => $"{peak.TimeMin:F3}").ToList();
        if (others.Count == 0)
            return $"Every peak is flagged {flag}.";
        if (others.Count > MaxNamed)
            return $"{peaks.Count - others.Count} of the {peaks.Count} peaks are flagged {flag}; the JSON says which.";
        return $"Every peak is flagged {flag}, except at {string.Join(", ", others)} min.";
    }
}
