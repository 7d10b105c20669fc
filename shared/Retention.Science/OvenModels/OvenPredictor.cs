namespace Retention.Science.OvenModels;

/// <summary>
/// Predicts the times, widths and indices of a model's compounds under any programme, flow, gas or size of column.
/// </summary>
public static class OvenPredictor
{
    /// <summary>Predicts every compound.</summary>
    /// <param name="model">The model.</param>
    /// <param name="conditions">The run to foresee.</param>
    /// <param name="standards">
    /// Some of the model's compounds as measured under these conditions, to correct the flow and the oven.
    /// </param>
    /// <exception cref="InputException">
    /// The phase is not the model's, or no standard is one of its compounds.
    /// </exception>
    public static OvenPrediction Predict(
        OvenModel model,
        GcConditions conditions,
        IReadOnlyList<StandardTime>? standards = null
    )
    {
        RequirePhase(model, conditions);
        List<string> warnings = [.. ModelChecks.FlagWarnings(model.Compounds)];
        var correction = standards is null ? null : LadderCorrection.Fit(model, conditions, standards, warnings);
        var solver = correction?.Solver ?? new ElutionSolver(conditions, model.PhaseRatio);
        var elutions = model
            .Compounds.Select(compound =>
            {
                var elution = solver.Elute(compound.Parameters);
                return (
                    Compound: compound,
                    Elution: elution with
                    {
                        TimeS = correction?.Adjust(elution.TimeS) ?? elution.TimeS,
                    }
                );
            })
            .OrderBy(peak => peak.Elution.TimeS)
            .ToList();
        var endS = 60 * conditions.Oven.DurationMin();
        var peaks = elutions.Select(
            (peak, i) =>
                new ProgrammedPeak
                {
                    Name = peak.Compound.Name,
                    TimeMin = peak.Elution.TimeS / 60,
                    TimeUncertaintyMin =
                        UncertaintyS(model, peak.Compound, peak.Elution.TimeS, solver, correction) / 60,
                    ElutionC = new Temperature(peak.Elution.Kelvin).Celsius,
                    WidthHalfMin = PeakSpacing.WidthHalfMin(peak.Elution, model),
                    Resolution = i == 0 ? null : PeakSpacing.Resolution(elutions[i - 1].Elution, peak.Elution, model),
                    Carbon = peak.Compound.Carbon,
                    Flags =
                        peak.Elution.TimeS > endS
                            ? [.. peak.Compound.Flags, OvenModelFlags.AfterEnd]
                            : peak.Compound.Flags,
                }
        );
        var indexed = WithIndices([.. peaks], warnings);

        if (
            indexed.Where(peak => peak.Flags.Contains(OvenModelFlags.AfterEnd)).Select(peak => peak.Name).ToList()
            is [_, ..] late
        )
            warnings.Add(
                $"The programme ends at {endS / 60:0.##} min, before: {ModelChecks.List(late)}. "
                    + "They are predicted as if the last hold went on."
            );
        if (correction is null && model.FittedTo.Count > 0 && !model.FittedTo.Any(conditions.HasColumnAndCarrierOf))
        {
            warnings.Add(
                "The column's sizes or the carrier differ from those of the fitted runs, "
                    + "and the uncertainties do not cover that. "
                    + "A few standards measured under these conditions correct the times."
            );
        }
        return new OvenPrediction
        {
            Oven = conditions.Oven,
            Peaks = indexed,
            ClosestPair = Closest(indexed),
            LadderMisfitMin = correction?.MisfitS / 60,
            Warnings = warnings,
        };
    }

    internal static void RequirePhase(OvenModel model, GcConditions conditions) =>
        Methods.Require.That(
            GcConditions.CouldBeSamePhase(model.Phase, conditions.Phase),
            "conditions.phase",
            $"is {conditions.Phase}, but the model holds for {model.Phase}. If they are one phase, give them one name"
        );

    /// <summary>
    /// Null unless the model was fitted to times: other parameters take on an error of the flow that nothing has
    /// measured.
    /// </summary>
    internal static double? UncertaintyS(
        OvenModel model,
        ModelCompound compound,
        double timeS,
        ElutionSolver solver,
        LadderCorrection? correction
    )
    {
        if (model.FittedTo.Count == 0 || compound.ErrorOf(solver.TimeS) is not { } fromParameters)
            return null;
        var measured = double.Hypot(MeasuredTime.UncertaintyS(timeS), correction?.MisfitS ?? 0);
        return double.Hypot(fromParameters, measured);
    }

    private static ClosestPair? Closest(List<ProgrammedPeak> peaks) =>
        peaks
            .Zip(peaks.Skip(1), (before, peak) =>
                new ClosestPair(before.Name, peak.Name, (before.TimeMin + peak.TimeMin) / 2, peak.Resolution!.Value)
            )
            .MinBy(pair => pair.Resolution);

    private static List<ProgrammedPeak> WithIndices(List<ProgrammedPeak> peaks, List<string> warnings)
    {
        var members = peaks.FindAll(peak => peak.Carbon is not null);
        if (
            members.Zip(members.Skip(1)).FirstOrDefault(pair => pair.First.Carbon >= pair.Second.Carbon) is
            ({ } early, { } late)
        )
        {
            warnings.Add(
                $"There are no indices: {early.Name} (carbon {early.Carbon}) comes before {late.Name} (carbon "
                    + $"{late.Carbon}). Check the carbon numbers."
            );
            return peaks;
        }
        var passed = 0;
        return peaks.ConvertAll(peak =>
        {
            if (peak.Carbon is { } carbon)
            {
                passed++;
                return peak with { Index = 100 * carbon };
            }
            return passed == 0 || passed == members.Count ? peak : Between(members[passed - 1], peak, members[passed]);
        });
    }

    private static ProgrammedPeak Between(ProgrammedPeak before, ProgrammedPeak peak, ProgrammedPeak after)
    {
        if (after.TimeMin == before.TimeMin)
            return peak;
        var share = (peak.TimeMin - before.TimeMin) / (after.TimeMin - before.TimeMin);
        var isDoubtful = before.Flags.Contains(OvenModelFlags.PoorFit) || after.Flags.Contains(OvenModelFlags.PoorFit);
        return peak with
        {
            Index = 100 * (before.Carbon + share * (after.Carbon - before.Carbon)),
            Flags = isDoubtful ? [.. peak.Flags, OvenModelFlags.DoubtfulIndex] : peak.Flags,
        };
    }
}
