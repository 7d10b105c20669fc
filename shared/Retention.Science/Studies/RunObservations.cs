using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Science.Studies;

/// <summary>What a run contributes to a study: its named peaks and homologues, with the run's conditions.</summary>
public static class RunObservations
{
    private const string ColumnLabel = "column";
    private static readonly string[] OffScale = [ResultFlags.BeforeHoldUp, ResultFlags.AfterMicelles];

    /// <summary>One observation for each such peak. One that cannot serve this kind of study is left out, and says why.</summary>
    public static IReadOnlyList<Observation> Of(StudyKind kind, RunResult result, Method method, ObservationSource source)
    {
        var conditions = method.Conditions;
        var run = new Observation { Source = source }
            .With(Quantity.Temperature, conditions.TemperatureC is { } celsius ? Temperature.FromCelsius(celsius).Kelvin : null)
            .With(Quantity.Concentration, result.Technique == Technique.Mekc ? conditions.SurfactantMM : null)
            .With(Quantity.HeatingRate, conditions.HeatingRateKPerMin)
            .With(Quantity.Length, method.Column.LengthCm / 100)
            .With(Quantity.HoldUpTime, result.Calibration?.HoldUpTimeMin ?? method.Indexing.HoldUpTimeMin)
            .With(Quantity.MicelleTime, result.Calibration?.MicelleTimeMin ?? method.Indexing.MicelleTimeMin);

        // An index belongs to a phase and a scale. Times, k and plates belong to one column.
        var byIndex = kind.Needs.All(set => set.Contains(Quantity.Index));
        var labels = new Dictionary<string, string?>
        {
            [Observation.PhaseLabel] = conditions.Phase,
            [ColumnLabel] = byIndex && conditions.Phase is not null ? null : conditions.Column,
            [Observation.SeriesLabel] = (byIndex || kind.ComparesCompounds) && result.Calibration?.Series is { } series ? ResultJson.Spell(series) : null,
        }.Where(label => label.Value is not null).Select(label => KeyValuePair.Create(label.Key, label.Value!)).ToList();

        var unfit = Unfit(kind, result.Technique);
        return
        [
            .. result.Peaks.Where(peak => (peak.Name is not null || peak.Carbon is not null) && !peak.Flags.Contains(ResultFlags.FlowMarker))
                .Select(peak => run.With(Quantity.Time, peak.TimeMin).With(Quantity.RetentionFactor, peak.RetentionFactor)
                    .With(Quantity.Index, peak.Index).With(Quantity.Carbon, peak.Carbon).With(Quantity.Plates, peak.Plates) with
                {
                    Labels = labels.Prepend(new(Observation.CompoundLabel, peak.Name ?? $"C{peak.Carbon}")).ToDictionary(),
                    LeftOut = unfit ?? Doubt(peak, byIndex),
                }),
        ];
    }

    private static string? Unfit(StudyKind kind, Technique technique) => (technique, kind.Varied == Quantity.HeatingRate) switch
    {
        (Technique.GcProgrammed, true) => null,
        (_, true) => "the run has no temperature programme",
        // Indices from one programme can be compared between phases; nothing else holds while conditions change.
        (Technique.GcProgrammed or Technique.LcGradient, _) when kind.Varied != Quantity.Index =>
            $"the run is {ResultJson.Spell(technique)}, and this study needs constant conditions",
        _ => null,
    };

    private static string? Doubt(EvaluatedPeak peak, bool byIndex) =>
        peak.Flags.FirstOrDefault(flag => OffScale.Contains(flag) || (byIndex && flag == ResultFlags.AmbiguousLadder)) is { } doubt
            ? $"the peak is flagged {doubt}"
            : null;
}
