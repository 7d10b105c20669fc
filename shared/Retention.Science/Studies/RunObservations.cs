using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.Studies;

/// <summary>What a run contributes to a study: its named peaks and homologues, with the run's conditions.</summary>
public static class RunObservations
{
    private const string ColumnLabel = "column";
    private static readonly string[] OffScale = [ResultFlags.BeforeHoldUp, ResultFlags.AfterMicelles];
    private static readonly Quantity[] Unmeasured = [Quantity.Conductivity, Quantity.Enthalpy, Quantity.LogP];

    /// <summary>Whether runs can give all that a kind of study needs.</summary>
    public static bool Serve(StudyKind kind) => kind.Needs.Any(set => !set.Intersect(Unmeasured).Any());

    /// <summary>One observation for each such peak. One that cannot serve is left out, and says why.</summary>
    /// <param name="kind">Null for a prediction, which uses indices and times together.</param>
    /// <param name="result">The run's result.</param>
    /// <param name="method">The method of that result, which holds the conditions.</param>
    /// <param name="source">The run and its revision.</param>
    public static IEnumerable<Observation> Of(
        StudyKind? kind,
        RunResult result,
        Method method,
        ObservationSource source
    )
    {
        if (kind is Kinds.OvenModelStudy)
            return Kinds.OvenModelStudy.ObservationsOf(result, method, source);
        var conditions = method.Conditions;
        var calibration = result.Calibration;
        var origin = result.Migration?.OriginMin ?? 0;
        // The iterated micelle time puts the last homologue on the line by definition, and so biases its K. A marker is
        // a measurement.
        var marker = calibration?.MicelleSource == MarkerSource.Estimated ? calibration.MicelleMarkerMin : null;
        var micelles =
            result.Technique == Technique.Mekc
                ? marker ?? calibration?.MicelleTimeMin ?? method.Indexing.MicelleTimeMin
                : null;
        var run = new Observation { Source = source, InitialHoldMin = method.Oven?.HoldMin ?? 0 }
            .With(
                Quantity.Temperature,
                conditions.TemperatureC is { } celsius ? Temperature.FromCelsius(celsius).Kelvin : null
            )
            .With(Quantity.Concentration, result.Technique == Technique.Mekc ? conditions.SurfactantMM : null)
            .With(Quantity.HeatingRate, conditions.HeatingRateKPerMin)
            .With(Quantity.Length, (method.Column.StatedLengthCm ?? method.Electrophoresis.DetectorLengthCm) / 100)
            .With(
                Quantity.HoldUpTime,
                (result.Migration?.FlowMarkerMin ?? calibration?.HoldUpTimeMin ?? method.Indexing.HoldUpTimeMin)
                    - origin
            )
            .With(Quantity.MicelleTime, micelles - origin);

        var byIndex = kind?.Needs.All(set => set.Contains(Quantity.Index)) == true;
        var labels = Labels(
            conditions,
            calibration?.Series,
            byIndex,
            withSeries: byIndex || kind?.ComparesCompounds != false
        );
        var unfit = Unfit(kind, result.Technique, micelles);
        return result
            .Peaks.Where(peak =>
                (peak.Name is not null || peak.Carbon is not null) && !peak.Flags.Contains(ResultFlags.FlowMarker)
            )
            .Where(peak => peak.TimeMin != calibration?.MicelleMarkerMin)
            // Between brackets, a ladder's own members have their index by definition: there is nothing to fit.
            .Where(peak =>
                !(byIndex && peak.Carbon is not null && calibration is { IsInternal: true, Model: IndexModel.Bracket })
            )
            .Select(peak =>
                run.With(Quantity.Time, peak.TimeMin - origin)
                    .With(Quantity.Index, peak.Index)
                    .With(Quantity.Carbon, peak.Carbon)
                    .With(Quantity.Plates, peak.Plates) with
                {
                    Labels = labels
                        .Prepend(new(Observation.CompoundLabel, peak.Name ?? $"C{peak.Carbon}"))
                        .ToDictionary(),
                    LeftOut = unfit ?? Doubt(peak, byIndex),
                }
            );
    }

    /// <summary>Whether this is what a homologue with no name is called.</summary>
    internal static bool IsUnnamed(string compound) => compound is ['C', _, ..] && compound[1..].All(char.IsAsciiDigit);

    // An index belongs to a phase and a scale. Times, k and plates belong to one column.
    private static List<KeyValuePair<string, string>> Labels(
        Conditions conditions,
        HomologousSeries? series,
        bool byIndex,
        bool withSeries
    )
    {
        (string Name, string? Text)[] labels =
        [
            (Observation.PhaseLabel, conditions.Phase),
            (ColumnLabel, byIndex && conditions.Phase is not null ? null : conditions.Column),
            (Observation.SeriesLabel, withSeries && series is not null ? ResultJson.Spell(series) : null),
        ];
        return
        [
            .. labels
                .Where(label => label.Text is not null)
                .Select(label => KeyValuePair.Create(label.Name, label.Text!)),
        ];
    }

    private static string? Unfit(StudyKind? kind, Technique technique, double? micelles) =>
        technique switch
        {
            _ when kind?.Varied == Quantity.HeatingRate => technique == Technique.GcProgrammed
                ? null
                : "the run has no temperature programme",
            // Indices from one programme can be compared between phases; nothing else holds while conditions change.
            Technique.GcProgrammed or Technique.LcGradient when kind?.Varied != Quantity.Index =>
                $"the run is {ResultJson.Spell(technique)}, and constant conditions are needed",
            Technique.Cze when kind?.Reads.Contains(Quantity.RetentionFactor) == true =>
                "zone electrophoresis has no k",
            Technique.Mekc when micelles is null && kind?.Varied != Quantity.Velocity => "the run has no micelle time",
            _ => null,
        };

    private static string? Doubt(EvaluatedPeak peak, bool byIndex) =>
        peak.Flags.FirstOrDefault(flag =>
            OffScale.Contains(flag)
            || (byIndex && flag is ResultFlags.AmbiguousLadder or ResultFlags.Drifted or ResultFlags.OtherColumn)
        )
            is { } doubt
            ? $"the peak is flagged {doubt}"
            : null;
}
