using Retention.Science.Quantitation;

namespace Retention.Science.Sequences;

/// <summary>Finds weights and volumes that look as if they were forgotten, or typed in the wrong unit.</summary>
internal static class PreparationWarnings
{
    // Beyond these, a number with no unit is more likely mg or ml. Stating the unit settles it.
    private const double MaxGramsPerLitre = 1000;
    private const double MaxLitres = 2;

    // A slip of units is a factor of 1,000, and weights of one day's samples differ far less.
    private const double MaxWeightRatio = 200;

    // A pure substance reads a little over its own weight through error alone.
    private const double MaxShareOfWeight = 1.5;

    public static IEnumerable<string> Of(List<InjectionResult> injections, QuantitationSettings settings)
    {
        var used = injections.FindAll(one => one.Row is { IsExcluded: false, Volume: not null });
        if (used.FindAll(one => HasUnlikelyUnits(one.Row, settings)) is [var first, ..] unlikely)
            yield return $"{Places(unlikely)} {first.Row.DescribeWeight(settings) ?? "a sample"} in "
                + $"{first.Row.DescribeVolume(settings)}, by the method's units. That is unlikely: state the table's "
                + "units, as in weight (mg) and volume (ml).";

        var weighed = used.Where(one => one.Row.IsUnknown && Grams(one.Row, settings) is not null)
            .OrderBy(one => Grams(one.Row, settings))
            .ToList();
        if (
            weighed is [var least, .., var most]
            && Grams(most.Row, settings) > MaxWeightRatio * Grams(least.Row, settings)
        )
            yield return $"Injection {most.Injection} weighs {most.Row.DescribeWeight(settings)}, and injection "
                + $"{least.Injection} only {least.Row.DescribeWeight(settings)}. Check that both are in that unit.";

        var samples = injections.FindAll(one => one.Row.IsUsed(InjectionRole.Sample));
        var unweighed = samples.FindAll(one => one.Row.Weight is null);
        if (unweighed.Count > 0 && unweighed.Count < samples.Count)
            yield return $"{Places(unweighed)} no weight, so its amounts are not in {settings.ResultUnit} as other samples' are.";

        if (weighed.FindAll(one => ExceedsItsWeight(one, settings)) is [_, ..] impossible)
            yield return $"{Places(impossible)} more analyte than the sample weighs. Check the weight, volume and "
                + "dilution, and their units.";
    }

    private static string Places(List<InjectionResult> injections) =>
        injections.Count == 1
            ? $"Injection {injections[0].Injection} has"
            : $"Injection {injections[0].Injection}, like {injections.Count - 1} more, has";

    private static double? Grams(SequenceRow row, QuantitationSettings settings) =>
        row.Weight * AssayUnits.TryConvert(SamplePreparation.WeightUnitOf(row, settings), "g");

    private static bool HasUnlikelyUnits(SequenceRow row, QuantitationSettings settings)
    {
        var litres = row.Volume * AssayUnits.TryConvert(SamplePreparation.VolumeUnitOf(row, settings), "l");
        return (row.VolumeUnit is null && litres > MaxLitres)
            || (row.WeightUnit is null && Grams(row, settings) / litres > MaxGramsPerLitre);
    }

    private static bool ExceedsItsWeight(InjectionResult injection, QuantitationSettings settings) =>
        injection.Result?.Amounts.Any(amount =>
            amount.Amount * AssayUnits.MassFraction(settings.ResultUnit) > MaxShareOfWeight
        ) == true;
}
