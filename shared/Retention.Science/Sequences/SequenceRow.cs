using System.Text.Json.Serialization;
using Retention.Science.Methods;

namespace Retention.Science.Sequences;

/// <summary>Why an injection was made.</summary>
public enum InjectionRole
{
    /// <summary>To be measured.</summary>
    Sample,

    /// <summary>Known amounts, which calibrate the samples.</summary>
    Standard,

    /// <summary>The homologues, which index the other injections.</summary>
    Ladder,

    /// <summary>A replicate on which the system is judged.</summary>
    Suitability,

    /// <summary>Known amounts, measured as a sample and reported as recoveries.</summary>
    Control,

    /// <summary>Solvent, in which no analyte should be found.</summary>
    Blank,
}

/// <summary>One injection of a sequence. The rows stand in the order of injection.</summary>
public sealed record SequenceRow
{
    /// <summary>The instrument's file.</summary>
    public required string File { get; init; }

    /// <summary>Why it was injected.</summary>
    public InjectionRole Role { get; init; }

    /// <summary>The sample's name.</summary>
    public string? Sample { get; init; }

    /// <summary>For a standard or a control, which of each analyte's levels it holds, from 1.</summary>
    public int? Level { get; init; }

    /// <summary>In place of a level, the amount of every analyte.</summary>
    public double? Amount { get; init; }

    /// <summary>The factor by which the sample or the standard was diluted before injection.</summary>
    public double? Dilution { get; init; }

    /// <summary>The weight of the sample, or of a standard's reference material.</summary>
    public double? Weight { get; init; }

    /// <summary>Its unit; null for the one that the method's result unit is per.</summary>
    public string? WeightUnit { get; init; }

    /// <summary>The volume of the solution made from it, before any dilution.</summary>
    public double? Volume { get; init; }

    /// <summary>Its unit; null for the one that the method's unit is per.</summary>
    public string? VolumeUnit { get; init; }

    /// <summary>The volume injected, in any unit that all rows share.</summary>
    public double? InjectionVolume { get; init; }

    /// <summary>For a standard or a control, the purity of its material, where it is not the method's.</summary>
    public double? PurityPercent { get; init; }

    /// <summary>Why the injection counts in no line, mean or verdict; null where it counts.</summary>
    public string? Exclusion { get; init; }

    /// <summary>The amount of internal standard in the injected solution.</summary>
    public double? InternalStandardAmount { get; init; }

    /// <summary>The channel, where it is not the method's.</summary>
    public string? Channel { get; init; }

    /// <summary>When it was injected.</summary>
    public DateTimeOffset? AcquiredAt { get; init; }

    /// <summary>Whether the table gave <see cref="AcquiredAt"/> with no zone, so that it is a clock reading.</summary>
    /// <remarks>It is not stored with the row: the row's run records the instant and its zone.</remarks>
    [JsonIgnore]
    public bool IsClockTime { get; init; }

    /// <summary>The conditions that differ from the method's.</summary>
    public Conditions Conditions { get; init; } = new();

    internal bool IsUnknown => Role is InjectionRole.Sample or InjectionRole.Control;

    internal bool IsExcluded => Exclusion is not null;

    /// <summary>Whether the injection has this role and is not excluded.</summary>
    internal bool IsUsed(InjectionRole role) => Role == role && !IsExcluded;

    /// <summary>
    /// The method with which this one injection is measured and evaluated, before the sequence is combined.
    /// </summary>
    public Method MethodFor(Method method)
    {
        method = method with { Channel = Channel ?? method.Channel, Conditions = Conditions.Over(method.Conditions) };
        return Role == InjectionRole.Ladder
            ? method.ForLadder()
            : (
                method with
                {
                    // A blank is never spiked.
                    Indexing = method.Indexing with
                    {
                        Spiked = method.Indexing.Spiked && Role != InjectionRole.Blank,
                    },
                    Quantitation = method.Quantitation with
                    {
                        Dilution = Dilution ?? (Role == InjectionRole.Sample ? method.Quantitation.Dilution : null),
                        InternalStandardAmount = InternalStandardAmount ?? method.Quantitation.InternalStandardAmount,
                    },
                    Suitability = new(),
                    Profile = null,
                    Specification = null,
                }
            ).ForSample();
    }

    /// <summary>The weight with the unit in which it is read, such as "0.5 g"; null if there is none.</summary>
    public string? DescribeWeight(Quantitation.QuantitationSettings settings) =>
        Describe(Weight, SamplePreparation.WeightUnitOf(this, settings));

    /// <summary>The volume with the unit in which it is read, such as "50 ml"; null if there is none.</summary>
    public string? DescribeVolume(Quantitation.QuantitationSettings settings) =>
        Describe(Volume, SamplePreparation.VolumeUnitOf(this, settings));

    /// <summary>Refuses a row that is impossible, or that the method cannot serve.</summary>
    /// <exception cref="InputException">The place names the column.</exception>
    public void Validate(Method method)
    {
        Require.Text(File, "file");
        Require.Between(Level, 1, 1000, "level");
        Require.NotNegative(Amount, "amount");
        Require.Positive(Dilution, "dilution");
        Require.Positive(InternalStandardAmount, "internal standard amount");
        Require.Section(Conditions, "conditions", conditions => conditions.Validate());
        Require.That(Level is null || Amount is null, "level", "give a level or an amount, not both");
        Require.Positive(Weight, "weight");
        Require.Positive(Volume, "volume");
        Require.Positive(InjectionVolume, "injection volume");
        Quantitation.Analyte.ValidatePurity(PurityPercent, "purity");
        Require.That(Exclusion?.Trim() is not "", "exclude", "give the reason");
        _ = SamplePreparation.Of(this, method.Quantitation);
        if (Role is not (InjectionRole.Standard or InjectionRole.Control))
        {
            Require.That(
                PurityPercent is null or 100,
                "purity",
                "it changes amounts only in a standard or a control; leave it empty here"
            );
            return;
        }
        var analytes = method.Quantitation.Analytes;
        Require.That(
            analytes.Count > 0,
            "role",
            $"a {ResultJson.Spell(Role)} needs analytes: list them in the method, under quantitation"
        );
        if (SamplePreparation.WeighedStandard(this, method.Quantitation) is not null)
            return;
        Require.That(
            Level is null || (Weight ?? Volume) is null,
            "level",
            "a control with a weight or volume needs an amount, in the result's unit"
        );
        Require.That(
            Level is not null || Amount is not null,
            "level",
            $"a {ResultJson.Spell(Role)} needs a level or an amount"
        );
        Require.That(
            Level is null || analytes.Any(analyte => analyte.Levels.Count >= Level),
            "level",
            $"no analyte of the method has a level {Level}"
        );
    }

    /// <summary>
    /// The analyte's known amount before dilution; null in a sample, or where the analyte has no such level.
    /// </summary>
    internal double? Known(Quantitation.Analyte analyte, Quantitation.QuantitationSettings settings)
    {
        if (Role is not (InjectionRole.Standard or InjectionRole.Control))
            return null;
        var ofLevel = Level is { } level && level <= analyte.Levels.Count ? analyte.Levels[level - 1] : (double?)null;
        var nominal = Amount ?? ofLevel ?? SamplePreparation.WeighedStandard(this, settings);
        // A control with an amount of its own is not made of the standards' material.
        var isReferenceMaterial = Role == InjectionRole.Standard || Level is not null;
        var purity = PurityPercent ?? (isReferenceMaterial ? analyte.PurityPercent : null);
        return purity is null ? nominal : nominal * purity / 100;
    }

    // A unit such as 100 g is set off, so that its number does not run into the value's.
    private static string? Describe(double? value, string? unit) =>
        value is { } number
            ? $"{Quantitation.Rounding.Text(number, null)} {(unit is [>= '0' and <= '9', ..] ? "× " : "")}{unit}".TrimEnd()
            : null;
}
