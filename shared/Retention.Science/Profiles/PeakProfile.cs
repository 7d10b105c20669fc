using Retention.Science.Analysis;

namespace Retention.Science.Profiles;

/// <summary>A run's peaks as percentages, with their groups and total.</summary>
public sealed record PeakProfile
{
    /// <summary>What they are percentages of.</summary>
    public ProfileBasis Basis { get; init; }

    /// <summary>Why there are no percentages; null where there are.</summary>
    public string? Problem { get; init; }

    /// <summary>The flags that hold for every percentage, and that each entry repeats.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    /// <summary>The peaks that count, in order of time, also those under the reporting threshold.</summary>
    public IReadOnlyList<ProfileEntry> Peaks { get; init; } = [];

    /// <summary>The sum of each group's reported peaks.</summary>
    public IReadOnlyList<ProfileEntry> Groups { get; init; } = [];

    /// <summary>The sum of all reported peaks but the main one; null without a main peak.</summary>
    public ProfileEntry? Total { get; init; }

    /// <summary>What reports list: the peaks that are named or reported, then the groups and the total.</summary>
    public IReadOnlyList<ProfileEntry> Listed() =>
        [
            .. Peaks.Where(peak => peak.Name is not null || peak.IsReported),
            .. Groups,
            .. Total is null ? [] : new[] { Total },
        ];

    /// <summary>What the figures are, as a heading: "% of the main peak".</summary>
    public string DescribeUnit() =>
        Basis switch
        {
            ProfileBasis.MainPeak => "% of the main peak",
            ProfileBasis.LabelClaim => "% of the label claim",
            _ => "% of all peaks",
        };
}

/// <summary>A peak of a profile, or a sum of its peaks.</summary>
public sealed record ProfileEntry
{
    /// <summary>The compound or the sum; null for an unknown peak.</summary>
    public string? Name { get; init; }

    /// <summary>The peak's time; null for a sum.</summary>
    public double? TimeMin { get; init; }

    /// <summary>The peak's time over the main peak's, with no hold-up time taken off.</summary>
    public double? RelativeRetention { get; init; }

    /// <summary>The relative response by which the area was divided; null where none is stated.</summary>
    public double? RelativeResponse { get; init; }

    /// <summary>The group in whose sum the peak counts.</summary>
    public string? Group { get; init; }

    /// <summary>The percentage, unrounded.</summary>
    public double Percent { get; init; }

    /// <summary>What reports print: the rounded percentage, or the threshold with <c>≤</c> before it.</summary>
    public required string Printed { get; init; }

    /// <summary>What a chemist should know before trusting it: see <see cref="ResultFlags"/>.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    internal bool IsReported => !Flags.Contains(ResultFlags.BelowThreshold);

    /// <summary>The name to print.</summary>
    public string Label() => TimeMin is null ? $"Sum: {Name}" : Name ?? "unknown";
}
