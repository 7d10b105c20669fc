using System.ComponentModel;
using Retention.Science.Methods;
using Retention.Science.Quantitation;

namespace Retention.Science.Specifications;

/// <summary>What a limit of a specification applies to.</summary>
public enum SpecifiedMeasure
{
    /// <summary>An analyte's amount, in the result's unit.</summary>
    Amount,

    /// <summary>An analyte's amount as a percentage of its label claim.</summary>
    LabelClaim,

    /// <summary>The sum of the amounts of all analytes, or of those in a group.</summary>
    TotalAmount,

    /// <summary>A compound's or a group's percentage in the profile.</summary>
    AreaPercent,

    /// <summary>The largest peak of the profile that is not the main one and has no limit of its own.</summary>
    AnyOther,

    /// <summary>The sum of the profile's peaks but the main one.</summary>
    Total,
}

#pragma warning disable CS1591 // A setting's description is its documentation, here and in method files.

/// <summary>The ranges within which a sample passes.</summary>
public sealed record SpecificationSettings
{
    [Description("What certificates call it, such as the product and the edition.")]
    public string? Name { get; init; }

    [Description("The ranges. A sample passes if it lies within them all.")]
    public required IReadOnlyList<SpecificationLimit> Limits { get; init; }

    internal void Validate(Method method)
    {
        Require.Each(Limits, "limits", limit => limit.Validate(method), limit => limit.Test);
        Require.That(Limits.Count > 0, "limits", "list at least one, or remove the specification");
    }
}

/// <summary>One range of a specification. Its ends belong to it.</summary>
public sealed record SpecificationLimit
{
    [Description("The analyte, compound or group. The measures any-other and total take none.")]
    public string? Name { get; init; }

    [Description("What is limited.")]
    public required SpecifiedMeasure Measure { get; init; }

    [Description("The lowest value that passes.")]
    public double? Least { get; init; }

    [Description("The highest value that passes.")]
    public double? Most { get; init; }

    [Description(
        "The decimals to which the value is rounded first. If not given: the quantitation's or the profile's."
    )]
    public int? Decimals { get; init; }

    internal bool IsOfProfile =>
        Measure is SpecifiedMeasure.AreaPercent or SpecifiedMeasure.AnyOther or SpecifiedMeasure.Total;

    /// <summary>What certificates call it.</summary>
    internal string Test =>
        Measure switch
        {
            SpecifiedMeasure.Amount => $"{Name}, amount",
            SpecifiedMeasure.LabelClaim => $"{Name}, assay",
            SpecifiedMeasure.TotalAmount => $"{Name ?? "All analytes"}, total amount",
            SpecifiedMeasure.AnyOther => "Any other peak",
            SpecifiedMeasure.Total => "Total impurities",
            _ => $"{Name}",
        };

    internal bool Names(string? name) => Name?.Equals(name, StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>Null where the value is compared unrounded.</summary>
    internal int? DecimalsIn(Method method)
    {
        if (Measure == SpecifiedMeasure.LabelClaim)
            return Decimals;
        return Decimals ?? (IsOfProfile ? method.Profile?.Decimals : method.Quantitation.Decimals);
    }

    /// <summary>The analytes whose amounts it limits.</summary>
    internal List<Analyte> AnalytesIn(Method method)
    {
        var analytes = method.Quantitation.Analytes;
        if (Measure != SpecifiedMeasure.TotalAmount)
            return [.. analytes.Where(analyte => Names(analyte.Name))];
        return [.. analytes.Where(analyte => Name is null || Names(method.Profile?.Compound(analyte.Name)?.Group))];
    }

    internal void Validate(Method method)
    {
        Require.That(Enum.IsDefined(Measure), "measure", "is unknown");
        Require.That((Least ?? Most) is not null, "measure", "it needs 'least', 'most' or both");
        Require.NotNegative(Least, "least");
        Require.NotNegative(Most, "most");
        Require.That(!(Least > Most), "least", $"{Least} is above most, which is {Most}");
        Require.Between(Decimals, 0, 10, "decimals");
        Rounding.RequireFits(Least, DecimalsIn(method), "least");
        Rounding.RequireFits(Most, DecimalsIn(method), "most");
        if (Measure is SpecifiedMeasure.AnyOther or SpecifiedMeasure.Total)
            Require.That(Name is null, "name", "this measure takes none; for a group, use area-percent");
        else if (Measure != SpecifiedMeasure.TotalAmount)
            Require.Text(Name, "name");
        if (IsOfProfile)
            ValidateInProfile(method);
        else
            ValidateAnalytes(method);
    }

    private void ValidateInProfile(Method method)
    {
        var profile = method.Profile;
        Require.That(
            Measure != SpecifiedMeasure.Total || profile?.MainPeak is not null,
            "measure",
            "the total is of all peaks but the main one, so state profile.mainPeak; for amounts, use total-amount"
        );
        Require.That(
            !(Most < profile?.ReportingThresholdPercent),
            "most",
            $"{Most} is under the profile's reporting threshold, so a peak over it could go unreported"
        );
        Require.That(
            profile?.Compound(Name)?.Disregard != true && !Names(method.Quantitation.InternalStandard),
            "name",
            $"{Name} is left out of the profile, so it has no percentage"
        );
    }

    private void ValidateAnalytes(Method method)
    {
        var analytes = AnalytesIn(method);
        if (Measure == SpecifiedMeasure.TotalAmount && Name is not null)
        {
            Require.That(
                analytes.Count > 0 && analytes.Count == method.Profile?.Members(Name).Count,
                "name",
                $"{Name} must be a group under profile.compounds, all of whose members are analytes"
            );
            return;
        }
        Require.That(analytes.Count > 0, "name", $"list {Name ?? "the analytes"} under quantitation.analytes first");
        Require.That(
            Measure != SpecifiedMeasure.LabelClaim || analytes[0].LabelClaim is not null,
            "measure",
            $"{Name} has no labelClaim under quantitation.analytes"
        );
    }
}
