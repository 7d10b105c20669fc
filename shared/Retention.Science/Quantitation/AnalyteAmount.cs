namespace Retention.Science.Quantitation;

/// <summary>How much of one analyte a run holds.</summary>
public sealed record AnalyteAmount
{
    /// <summary>The compound.</summary>
    public required string Name { get; init; }

    /// <summary>Its peak's time.</summary>
    public double? TimeMin { get; init; }

    /// <summary>Its response, relative to the internal standard's where there is one.</summary>
    public double? Response { get; init; }

    /// <summary>The amount in the sample before dilution; with a weight, in that weight of it.</summary>
    public double? Amount { get; init; }

    /// <summary>
    /// What reports print in place of the amount: <c>&lt;LOD</c>, <c>&lt;LOQ</c>, or the amount rounded to the method's
    /// decimals. Null where it is printed as measured.
    /// </summary>
    public string? Printed { get; init; }

    /// <summary>In a sample, the amount as a share of the analyte's label claim.</summary>
    public double? LabelClaimPercent { get; init; }

    /// <summary>The standard uncertainty that the calibration's scatter gives it.</summary>
    public double? AmountUncertainty { get; init; }

    /// <summary>The unit of amounts.</summary>
    public string? Unit { get; init; }

    /// <summary>In a standard or a control, the amount found as a share of the known one.</summary>
    public double? RecoveryPercent { get; init; }

    /// <summary>The injections of the standards that it was calibrated on.</summary>
    public IReadOnlyList<int> Standards { get; init; } = [];

    /// <summary>What a chemist should know before trusting it: see <see cref="Analysis.ResultFlags"/>.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    internal AnalyteAmount Flagged(string flag) => Flags.Contains(flag) ? this : this with { Flags = [.. Flags, flag] };
}
