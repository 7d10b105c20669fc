using System.ComponentModel;
using Retention.Science.Methods;

namespace Retention.Science.Suitability;

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>Limits that the system must meet.</summary>
public sealed record SuitabilitySettings
{
    [Description("Limits on peaks. A sequence checks them in its suitability injections; a run on its own, in itself.")]
    public IReadOnlyList<PeakLimits> Peaks { get; init; } = [];

    [Description("The replicate injections that repeatability needs.")]
    public int LeastInjections { get; init; } = 5;

    [Description(
        "The largest relative standard deviation of their responses. If not given: 3.0, "
            + "or what the content limit allows."
    )]
    public double? MostResponseRsdPercent { get; init; }

    [Description("The largest relative standard deviation of their times. If not given: not checked.")]
    public double? MostTimeRsdPercent { get; init; }

    [Description("An assay's upper content limit, such as 102. It sets the largest RSD as USP 621 does.")]
    public double? UpperContentLimitPercent { get; init; }

    [Description("The least r² of a calibration, such as 0.999. If not given: under 0.98 is a warning.")]
    public double? LeastRSquared { get; init; }

    [Description(
        "How far a standard, read back from its line, may be from its amount. If not given: over 20 is a warning."
    )]
    public double? MostStandardErrorPercent { get; init; }

    [Description("How far a control may be from its known amount. If not given: over 15 is a warning.")]
    public double? MostControlErrorPercent { get; init; }

    [Description(
        "An analyte's largest peak in a blank, against the lowest standard's. If not given: any is a warning."
    )]
    public double? MostBlankPercent { get; init; }

    [Description(
        "An analyte's largest peak in a blank, against that in the injection before. If not given: not checked."
    )]
    public double? MostCarryOverPercent { get; init; }

    [Description(
        "How far the internal standard's peak may be from its median in the standards. If not given: "
            + "over 50 is a warning."
    )]
    public double? MostInternalStandardErrorPercent { get; init; }

    internal void Validate()
    {
        Require.Between(LeastRSquared, 0, 1, "leastRSquared");
        RequireError(MostStandardErrorPercent, "mostStandardErrorPercent");
        RequireError(MostControlErrorPercent, "mostControlErrorPercent");
        Require.NotNegative(MostBlankPercent, "mostBlankPercent");
        Require.NotNegative(MostCarryOverPercent, "mostCarryOverPercent");
        RequireError(MostInternalStandardErrorPercent, "mostInternalStandardErrorPercent");
        Require.Each(Peaks, "peaks", limits => limits.Validate(), limits => SuitabilityJudge.Label(limits.Name));
        Require.Between(LeastInjections, 2, 100, "leastInjections");
        Require.Positive(MostResponseRsdPercent, "mostResponseRsdPercent");
        Require.Positive(MostTimeRsdPercent, "mostTimeRsdPercent");
        Require.Finite(UpperContentLimitPercent, "upperContentLimitPercent");
        Require.That(!(UpperContentLimitPercent <= 100), "upperContentLimitPercent", "must be above 100, as in 102");
    }

    // An upper recovery, such as 105, would let everything pass.
    private static void RequireError(double? percent, string key)
    {
        Require.Positive(percent, key);
        Require.That(!(percent > 100), key, $"is the distance from 100%, such as 5 for 95% to 105%, not {percent}");
    }
}

/// <summary>Limits on one peak.</summary>
public sealed record PeakLimits
{
    [Description("The peak's name. If not given: the largest peak.")]
    public string? Name { get; init; }

    [Description("The least resolution from either neighbour.")]
    public double? LeastResolution { get; init; }

    [Description("The least tailing factor; 0.8 is usual.")]
    public double? LeastTailing { get; init; }

    [Description("The largest tailing factor; 1.8 is usual.")]
    public double? MostTailing { get; init; }

    [Description("The least plate number.")]
    public double? LeastPlates { get; init; }

    [Description("The least retention factor.")]
    public double? LeastRetentionFactor { get; init; }

    [Description("The least signal to noise.")]
    public double? LeastSignalToNoise { get; init; }

    internal void Validate()
    {
        Require.Positive(LeastResolution, "leastResolution");
        Require.Positive(LeastTailing, "leastTailing");
        Require.Positive(MostTailing, "mostTailing");
        Require.That(!(LeastTailing >= MostTailing), "leastTailing", "must be below mostTailing");
        Require.Positive(LeastPlates, "leastPlates");
        Require.Positive(LeastRetentionFactor, "leastRetentionFactor");
        Require.Positive(LeastSignalToNoise, "leastSignalToNoise");
    }
}
