using System.ComponentModel;
using Retention.Science.Methods;

namespace Retention.Science.Quantitation;

/// <summary>The weight of a standard in a calibration line.</summary>
public enum Weighting
{
    /// <summary>All alike.</summary>
    None,

    /// <summary>1/x: the variance grows with the amount.</summary>
    InverseAmount,

    /// <summary>1/x²: the relative scatter is constant.</summary>
    InverseSquare,
}

/// <summary>The form of a calibration.</summary>
public enum CalibrationCurve
{
    /// <summary>A straight line.</summary>
    Line,

    /// <summary>A parabola, for a detector whose response bends.</summary>
    Quadratic,
}

/// <summary>The measure of a peak from which its amount follows.</summary>
public enum ResponseKind
{
    /// <summary>The area; in electrophoresis the corrected area, in isotachophoresis the zone's length.</summary>
    Area,

    /// <summary>The height.</summary>
    Height,
}

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>How amounts follow from named peaks.</summary>
public sealed record QuantitationSettings
{
    [Description("The compounds to quantify, by the names that their peaks get.")]
    public IReadOnlyList<Analyte> Analytes { get; init; } = [];

    [Description("The unit of amounts, such as mg/l.")]
    public string? Unit { get; init; }

    [Description("The unit of an amount whose sample has a weight, such as mg/g or %.")]
    public string? ResultUnit { get; init; }

    [Description("The decimals to which results are printed. If not given: as their uncertainty warrants.")]
    public int? Decimals { get; init; }

    [Description("The form of the calibration. If not given: a line.")]
    public CalibrationCurve? Curve { get; init; }

    [Description("The name of the internal standard. If not given: the standards are external.")]
    public string? InternalStandard { get; init; }

    [Description(
        "Its amount in each injected solution, where the sequence states none. If not given: the same in all."
    )]
    public double? InternalStandardAmount { get; init; }

    [Description("The measure of a peak. In electrophoresis, areas are corrected for time.")]
    public ResponseKind Response { get; init; }

    [Description("The standards' weights in the line.")]
    public Weighting Weighting { get; init; }

    [Description("Force the line through the origin. With a single level it always is.")]
    public bool ThroughZero { get; init; }

    [Description("Calibrate each sample on the groups of standards just before and after it, not on all of them.")]
    public bool Bracketing { get; init; }

    [Description("The factor by which samples were diluted, where the sequence states none.")]
    public double? Dilution { get; init; }

    /// <summary>The unit in which decimals and label claims are stated.</summary>
    internal string? ReportedUnit => ResultUnit ?? Unit;

    internal void Validate()
    {
        Require.Between(Decimals, 0, 10, "decimals");
        Require.That(Enum.IsDefined(Curve ?? CalibrationCurve.Line), "curve", "is unknown");
        Require.Each(Analytes, "analytes", analyte => analyte.Validate(), analyte => analyte.Name);
        Require.Positive(InternalStandardAmount, "internalStandardAmount");
        Require.Positive(Dilution, "dilution");
        Require.That(
            !Analytes.Any(analyte => analyte.Name.Equals(InternalStandard, StringComparison.OrdinalIgnoreCase)),
            "internalStandard",
            "cannot be an analyte too; remove it from the analytes"
        );
    }
}

/// <summary>A compound to quantify.</summary>
public sealed record Analyte
{
    [Description("Its name.")]
    public required string Name { get; init; }

    [Description("Its amount in the standards of level 1, 2, 3 and so on.")]
    public IReadOnlyList<double> Levels { get; init; } = [];

    [Description(
        "Its response for one unit of amount, relative to any internal standard's. "
            + "It serves where no standards are run."
    )]
    public double? ResponseFactor { get; init; }

    [Description("The purity of its reference material, which scales the standards' amounts. If not given: 100.")]
    public double? PurityPercent { get; init; }

    [Description(
        "The amount that a sample should hold, in the result's unit. Results are also given as a percentage of it."
    )]
    public double? LabelClaim { get; init; }

    /// <summary>Refuses a purity that is impossible, or looks like a fraction.</summary>
    internal static void ValidatePurity(double? percent, string key) =>
        Require.That(percent is null or (> 1 and <= 105), key, $"must be a percentage, such as 99.5, not {percent}");

    internal void Validate()
    {
        Require.Text(Name, "name");
        Require.That(Levels is not null, "levels", "must be a list; write [] for none");
        foreach (var amount in Levels)
            Require.NotNegative(amount, "levels");
        Require.Positive(ResponseFactor, "responseFactor");
        ValidatePurity(PurityPercent, "purityPercent");
        Require.Positive(LabelClaim, "labelClaim");
    }
}
