using Retention.Science.Methods;
using Retention.Science.Quantitation;

namespace Retention.Science.Sequences;

/// <summary>What weights and volumes do to amounts.</summary>
internal static class SamplePreparation
{
    /// <summary>
    /// The factor from the concentration of a sample's solution to its result, and the result's unit.
    /// </summary>
    /// <exception cref="InputException">The units do not fit together.</exception>
    public static (double Factor, string? Unit) Of(SequenceRow row, QuantitationSettings settings)
    {
        if (!row.IsUnknown || row is { Weight: null, Volume: null })
            return (1, settings.Unit);
        if (row.Weight is { } weight)
        {
            var perWeight = AssayUnits.OfWeight(settings.Unit, settings.ResultUnit, row.WeightUnit) / weight;
            Require.That(row.Volume is not null, "volume", "a weight needs the volume of the solution made from it");
            return (Volume(row, settings) * perWeight, settings.ResultUnit);
        }
        // A bare "volume" is often the injection's.
        Require.That(
            (row.VolumeUnit ?? settings.ResultUnit) is not null,
            "volume",
            "it changes amounts, so head it with its unit, as in volume (ml), or as injection_volume if it is that"
        );
        return (Volume(row, settings), AssayUnits.Numerator(settings.Unit));
    }

    /// <summary>The concentration of a standard that states its weight and volume; null for any other row.</summary>
    /// <exception cref="InputException">One of the two is missing, or the units do not fit together.</exception>
    public static double? WeighedStandard(SequenceRow row, QuantitationSettings settings)
    {
        if (row.Role != InjectionRole.Standard || row is { Weight: null, Volume: null })
            return null;
        Require.That(
            row is { Weight: not null, Volume: not null, Level: null, Amount: null },
            "weight",
            "a standard has a level, an amount, or a weight with a volume; give just one of these"
        );
        Require.That(
            row.WeightUnit is not null,
            "weight",
            "for a weighed standard, head it with its unit: weight (mg)"
        );
        Require.That(
            settings.Analytes.Count == 1,
            "weight",
            "one weight cannot serve several analytes; give the standard a level"
        );
        return row.Weight
            * AssayUnits.Convert(row.WeightUnit, AssayUnits.Numerator(settings.Unit), "weight")
            / Volume(row, settings);
    }

    /// <summary>
    /// The volume injected, relative to the first standard's. An internal standard cancels it, so it is then 1.
    /// </summary>
    public static Func<SequenceRow, double> RelativeInjection(
        IEnumerable<InjectionResult> injections,
        QuantitationSettings settings
    )
    {
        var usual = injections.FirstOrDefault(one => one.Row.IsUsed(InjectionRole.Standard))?.Row.InjectionVolume;
        return row => settings.InternalStandard is null ? row.InjectionVolume / usual ?? 1 : 1;
    }

    /// <summary>Refuses injection volumes that cannot be compared with the standards'.</summary>
    public static void ValidateInjectionVolumes(IReadOnlyList<SequenceRow> rows, QuantitationSettings settings)
    {
        var measured = rows.Index()
            .Where(one => one.Item.Role is not (InjectionRole.Ladder or InjectionRole.Blank))
            .ToList();
        if (measured.DistinctBy(one => one.Item.InjectionVolume).Count() < 2)
            return;
        foreach (var (i, row) in measured)
            Require.That(
                row.InjectionVolume is not null,
                $"injection {i + 1}, injection volume",
                "other rows state it, so state it here too"
            );
        Require.That(
            settings.InternalStandard is not null
                || settings.Analytes.Count == 0
                || rows.Any(row => row.IsUsed(InjectionRole.Standard)),
            "injection volume",
            "it differs between rows and changes amounts, but there is no standard to compare it with"
        );
    }

    /// <summary>The unit in which the row's weight is read.</summary>
    public static string? WeightUnitOf(SequenceRow row, QuantitationSettings settings) =>
        row.WeightUnit ?? AssayUnits.Denominator(settings.ResultUnit);

    /// <summary>The unit in which the row's volume is read.</summary>
    public static string? VolumeUnitOf(SequenceRow row, QuantitationSettings settings) =>
        row.VolumeUnit ?? AssayUnits.Denominator(settings.Unit);

    private static double Volume(SequenceRow row, QuantitationSettings settings) =>
        row.Volume!.Value * AssayUnits.OfVolume(settings.Unit, row.VolumeUnit);
}
