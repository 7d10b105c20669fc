using Retention.Science.Analysis;
using Retention.Science.Fitting;
using Retention.Science.Quantitation;

namespace Retention.Science.Sequences;

/// <summary>One analyte in the injections that share a sample's name.</summary>
public sealed record ReplicateMean
{
    /// <summary>The sample's name.</summary>
    public required string Sample { get; init; }

    /// <summary>The compound.</summary>
    public required string Analyte { get; init; }

    /// <summary>The injections' places in the sequence, from 1. Excluded ones are not among them.</summary>
    public IReadOnlyList<int> Injections { get; init; } = [];

    /// <summary>The mean amount; null if an injection has none, since the others alone would be biased.</summary>
    public double? Mean { get; init; }

    /// <summary>What reports print in place of the mean, as in <see cref="AnalyteAmount.Printed"/>.</summary>
    public string? Printed { get; init; }

    /// <summary>The mean's unit.</summary>
    public string? Unit { get; init; }

    /// <summary>The amounts' relative standard deviation.</summary>
    public double? RsdPercent { get; init; }

    /// <summary>The mean as a share of the analyte's label claim.</summary>
    public double? LabelClaimPercent { get; init; }

    /// <summary>Every flag of the amounts.</summary>
    public IReadOnlyList<string> Flags { get; init; } = [];

    internal static IEnumerable<ReplicateMean> Of(List<InjectionResult> injections, QuantitationSettings settings) =>
        injections
            .Where(one => one.Row is { IsUnknown: true, IsExcluded: false, Sample: not null })
            .GroupBy(one => (one.Row.Sample, one.Row.Role, Unit: SamplePreparation.Of(one.Row, settings).Unit))
            .Where(same => same.Count() > 1)
            .SelectMany(same => settings.Analytes.Select(analyte => Of([.. same], analyte, same.Key.Unit, settings)));

    private static ReplicateMean Of(
        List<InjectionResult> same,
        Analyte analyte,
        string? unit,
        QuantitationSettings settings
    )
    {
        var amounts = same.ConvertAll(one => one.AmountOf(analyte));
        List<double> values = [.. amounts.Select(amount => amount?.Amount).OfType<double>()];
        double? mean = values.Count == same.Count ? values.Average() : null;
        List<string> flags = [.. amounts.SelectMany(amount => amount?.Flags ?? []).Distinct()];
        // The mean is under a limit only if every injection is.
        var areAllLow = amounts.TrueForAll(amount => amount?.Printed is ['<', ..]);
        List<string> limit = [];
        if (areAllLow)
            limit.Add(
                flags.Contains(ResultFlags.BelowQuantitation)
                    ? ResultFlags.BelowQuantitation
                    : ResultFlags.BelowDetection
            );
        var hasClaim = amounts.TrueForAll(amount => amount?.LabelClaimPercent is not null);
        return new()
        {
            Sample = same[0].Row.Sample!,
            Analyte = analyte.Name,
            Injections = same.ConvertAll(one => one.Injection),
            Mean = mean,
            Printed = AmountText.Of(mean, unit, limit, settings),
            Unit = unit,
            RsdPercent = mean > 0 && !areAllLow ? 100 * FitStatistics.Deviation(values) / mean : null,
            LabelClaimPercent = hasClaim ? amounts.Average(amount => amount!.LabelClaimPercent) : null,
            Flags = flags,
        };
    }
}
