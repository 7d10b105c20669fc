namespace Retention.Science.Batches;

/// <summary>The ways in which two results of one run can differ.</summary>
public enum DifferenceKind
{
    /// <summary>The verdict on system suitability.</summary>
    Verdict,

    /// <summary>A manual change or name that no longer fits any peak.</summary>
    ManualChange,

    /// <summary>A peak that only the earlier result has.</summary>
    PeakLost,

    /// <summary>A peak that only the later result has.</summary>
    PeakGained,

    /// <summary>A peak's name.</summary>
    Name,

    /// <summary>An analyte's amount.</summary>
    Amount,

    /// <summary>A peak's area.</summary>
    Area,

    /// <summary>A peak's retention index.</summary>
    Index,

    /// <summary>A peak's effective mobility.</summary>
    Mobility,

    /// <summary>None of the above, but something else: a retention factor, a flag or a warning, say.</summary>
    Other,
}

/// <summary>One difference between two results of a run.</summary>
/// <param name="Kind">What differs.</param>
/// <param name="Size">
/// For ranking: the change in percent of the larger value, or in index units, which are percent of the step between
/// homologues. What appears, vanishes or is renamed counts as 100; a verdict, or a manual change that no longer fits,
/// as 1000.
/// </param>
public sealed record ResultDifference(DifferenceKind Kind, double Size)
{
    /// <summary>The peak's time.</summary>
    public double? TimeMin { get; init; }

    /// <summary>The peak's or analyte's name.</summary>
    public string? Name { get; init; }

    /// <summary>The earlier figure; for a lost peak, its area.</summary>
    public double? Before { get; init; }

    /// <summary>The later figure; for a gained peak, its area.</summary>
    public double? After { get; init; }

    /// <summary>The earlier name or verdict.</summary>
    public string? BeforeText { get; init; }

    /// <summary>The later name or verdict, or the manual change that was not applied.</summary>
    public string? AfterText { get; init; }
}
