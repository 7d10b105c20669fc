namespace Retention.Science.OvenModels;

/// <summary>
/// Predicts the times, widths and indices of a model's compounds under any programme, flow, gas or size of column.
/// </summary>
public static class OvenPredictor
{
    // About θ: a rate some four times beyond the fitted ones. Further out, the assumed ΔCp decides the time.
    private const double MaxExtrapolationK = 30;

    // Fewer standards are fitted exactly, whatever is wrong with them.
    private const int AdvisedStandards = 3;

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
        List<string> warnings = [.. ModelChecks.Warnings(model)];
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
                    Flags = FlagsOf(peak.Compound, peak.Elution, endS),
                }
        );
        var indexed = WithIndices(model, [.. peaks], IndexAxis(conditions, solver, correction), warnings);

        warnings.AddRange(PeakWarnings(indexed, endS));
        warnings.AddRange(ConditionWarnings(model, conditions, correction));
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

    private static List<string> FlagsOf(ModelCompound compound, Elution elution, double endS)
    {
        List<string> flags = [.. compound.Flags];
        if (elution.TimeS > endS)
            flags.Add(OvenModelFlags.AfterEnd);
        var celsius = new Temperature(elution.Kelvin).Celsius;
        if (
            celsius < compound.LowestElutionC - MaxExtrapolationK
            || celsius > compound.HighestElutionC + MaxExtrapolationK
        )
            flags.Add(OvenModelFlags.Extrapolated);
        return flags;
    }

    private static IEnumerable<string> PeakWarnings(List<ProgrammedPeak> peaks, double endS)
    {
        List<string> Flagged(string flag) =>
            [.. peaks.Where(peak => peak.Flags.Contains(flag)).Select(peak => peak.Name)];

        if (Flagged(OvenModelFlags.AfterEnd) is [_, ..] late)
        {
            yield return $"The programme ends at {endS / 60:0.##} min, before: {ModelChecks.List(late)}. "
                + "They are predicted as if the last hold went on.";
        }
        if (Flagged(OvenModelFlags.Extrapolated) is [_, ..] far)
        {
            yield return $"These elute over {MaxExtrapolationK} K outside the temperatures at which they were measured: "
                + $"{ModelChecks.List(far)}. Check the programme, or fit again with a run that is more like it.";
        }
    }

    private static IEnumerable<string> ConditionWarnings(
        OvenModel model,
        GcConditions conditions,
        LadderCorrection? correction
    )
    {
        if (ModelChecks.PhaseWarning(model, conditions) is { } phase)
            yield return phase;
        if (correction?.StandardCount < AdvisedStandards)
        {
            yield return $"Fewer than {AdvisedStandards} standards cannot show a mistake in their times, and the "
                + "uncertainties do not cover one. Give standards from the first peak to the last.";
        }
        if (correction is null && model.FittedTo.Count > 0 && !model.FittedTo.Any(conditions.HasColumnAndCarrierOf))
        {
            yield return "The column's sizes or the carrier differ from those of the fitted runs, "
                + "and the uncertainties do not cover that. "
                + "A few standards measured under these conditions correct the times.";
        }
    }

    private static ClosestPair? Closest(List<ProgrammedPeak> peaks) =>
        peaks
            .Zip(peaks.Skip(1), (before, peak) =>
                new ClosestPair(before.Name, peak.Name, (before.TimeMin + peak.TimeMin) / 2, peak.Resolution!.Value)
            )
            .MinBy(pair => pair.Resolution);

    /// <summary>
    /// The function of minutes in which the index is linear: t in a programme, and ln(t − tM) at one temperature.
    /// </summary>
    private static Func<double, double> IndexAxis(
        GcConditions conditions,
        ElutionSolver solver,
        LadderCorrection? correction
    )
    {
        if (conditions.Oven.FinalCelsius() > conditions.Oven.StartC)
            return timeMin => timeMin;
        var holdUpMin = (correction?.Adjust(solver.HoldUpS) ?? solver.HoldUpS) / 60;
        return timeMin => Math.Log(timeMin - holdUpMin);
    }

    private static List<ProgrammedPeak> WithIndices(
        OvenModel model,
        List<ProgrammedPeak> peaks,
        Func<double, double> axis,
        List<string> warnings
    )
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
        var doubtful = ModelPlausibility.UnevenMembers(model).Select(member => member.Name).ToHashSet();
        doubtful.UnionWith(
            members.Where(member => member.Flags.Contains(OvenModelFlags.PoorFit)).Select(member => member.Name)
        );
        var passed = 0;
        return peaks.ConvertAll(peak =>
        {
            if (peak.Carbon is { } carbon)
            {
                passed++;
                return peak with { Index = 100 * carbon };
            }
            return passed == 0 || passed == members.Count
                ? peak
                : Between(members[passed - 1], peak, members[passed], axis, doubtful);
        });
    }

    private static ProgrammedPeak Between(
        ProgrammedPeak before,
        ProgrammedPeak peak,
        ProgrammedPeak after,
        Func<double, double> axis,
        HashSet<string> doubtful
    )
    {
        var share = (axis(peak.TimeMin) - axis(before.TimeMin)) / (axis(after.TimeMin) - axis(before.TimeMin));
        if (!double.IsFinite(share))
            return peak;
        var isDoubtful = doubtful.Contains(before.Name) || doubtful.Contains(after.Name);
        return peak with
        {
            Index = 100 * (before.Carbon + share * (after.Carbon - before.Carbon)),
            Flags = isDoubtful ? [.. peak.Flags, OvenModelFlags.DoubtfulIndex] : peak.Flags,
        };
    }
}
