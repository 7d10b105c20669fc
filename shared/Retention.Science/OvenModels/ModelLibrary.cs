using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>Turns a library's oven model into entries whose indices hold for one run's conditions and ladder.</summary>
internal static class ModelLibrary
{
    // One standard cannot tell a wrong flow from a wrong carbon number.
    private const int MinStandards = 2;

    // In index units. A ladder that is further from where the method puts it is nearer to another numbering.
    private const double MaxLadderShift = 50;

    /// <summary>
    /// The libraries, with each model as a further one that has an entry for each compound. Where a model cannot serve
    /// the run, a warning says why.
    /// </summary>
    public static IReadOnlyList<Library> Project(
        IReadOnlyList<Library> libraries,
        Method method,
        Calibration? calibration,
        List<string> warnings
    )
    {
        if (calibration is null)
            return libraries;
        // A library is sorted once for as long as it lives, so its own entries stay in it.
        List<Library> projected = [.. libraries.Where(library => library.Model is null || library.Entries.Count > 0)];
        foreach (var library in libraries.Where(library => library.Model is not null))
        {
            try
            {
                List<string> remarks = [];
                projected.Add(
                    new Library { Name = library.Name, Entries = Entries(library.Model!, method, calibration, remarks) }
                );
                warnings.AddRange(remarks.Select(remark => $"The oven model {library.Name}: {remark}"));
            }
            catch (InputException refusal)
            {
                warnings.Add($"The oven model {library.Name} names no peak: {refusal.Message.TrimEnd('.')}.");
            }
        }
        return projected;
    }

    private static List<LibraryEntry> Entries(
        OvenModel model,
        Method method,
        Calibration calibration,
        List<string> warnings
    )
    {
        model.Validate();
        var conditions = model.ConditionsOf(method);
        var correction = LadderCorrection.Fit(model, conditions, Standards(model, calibration), warnings);
        var indexAt = IndexScale(method.Technique, calibration);
        if (!correction.IsPlausible || !(LadderShift(model, conditions, calibration, indexAt) < MaxLadderShift))
        {
            throw new InputException(
                "the ladder's times do not fit its homologues under the method's conditions. "
                    + "Check the ladder's numbering, the oven and the carrier."
            );
        }
        warnings.AddRange(ModelPlausibility.Warnings(model));
        // Homologues keep their spacing on any phase, so the ladder cannot show that it is another. Identification
        // itself warns of a run that states none.
        if (model.Phase is null && ModelChecks.PhaseWarning(model, conditions) is { } phase)
            warnings.Add(phase);
        List<LibraryEntry> entries = [];
        // A name is a claim, and a compound that the model describes badly cannot support one.
        var isSound = model.Compounds.ToLookup(compound => !compound.Flags.Contains(OvenModelFlags.PoorFit));
        foreach (var compound in isSound[true])
        {
            var timeS = correction.Adjust(correction.Solver.TimeS(compound.Parameters));
            var member = calibration.Members.FirstOrDefault(member => member.Carbon == compound.Carbon);
            var index = member?.Index ?? indexAt(timeS / 60);
            var uncertaintyS = OvenPredictor.UncertaintyS(model, compound, timeS, correction.Solver, correction);
            if (!double.IsFinite(index))
                continue;
            entries.Add(
                new LibraryEntry
                {
                    Name = compound.Name,
                    Phase = model.Phase,
                    Scale = calibration.Series,
                    Index = index,
                    IndexUncertainty = uncertaintyS is { } seconds
                        ? indexAt((timeS + seconds) / 60) - indexAt(timeS / 60)
                        : null,
                    Source = "oven model",
                }
            );
        }
        if (isSound[false].Any())
            warnings.Add(
                "These compounds are flagged poor-fit, and name no peak: "
                    + $"{ModelChecks.List(isSound[false].Select(compound => compound.Name))}."
            );
        return entries;
    }

    /// <summary>
    /// In index units, how far the run's homologues lie from where the uncorrected model puts them: the median.
    /// </summary>
    private static double LadderShift(
        OvenModel model,
        GcConditions conditions,
        Calibration calibration,
        Func<double, double> indexAt
    )
    {
        var solver = new ElutionSolver(conditions, model.PhaseRatio);
        var shifts =
            from member in calibration.Members
            join compound in model.Compounds on member.Carbon equals compound.Carbon
            select Math.Abs(indexAt(solver.TimeS(compound.Parameters) / 60) - member.Index);
        return shifts.Median();
    }

    private static List<StandardTime> Standards(OvenModel model, Calibration calibration)
    {
        if (model.Series is { } own && calibration.Series is { } other && own != other)
            throw new InputException(
                $"its ladder is of {ResultJson.Spell(own)}, and the run's of {ResultJson.Spell(other)}."
            );
        List<StandardTime> standards =
        [
            .. from member in calibration.Members
            join compound in model.Compounds on member.Carbon equals compound.Carbon
            select new StandardTime(compound.Name, member.TimeMin),
        ];
        if (standards.Count < MinStandards)
            throw new InputException(
                $"it needs {MinStandards} homologues in common with the run's ladder, "
                    + $"and has {standards.Count}. Fit it with the ladder's members."
            );
        return standards;
    }

    /// <summary>
    /// The index at a time, as the run's own peaks get it: linear in time in a programme, and else in ln(t − tM).
    /// </summary>
    private static Func<double, double> IndexScale(Technique technique, Calibration calibration)
    {
        double Axis(double timeMin) =>
            technique == Technique.GcIsothermal ? Math.Log(timeMin - (calibration.HoldUpTimeMin ?? 0)) : timeMin;

        double[] places = [.. calibration.Members.Select(member => Axis(member.TimeMin))];
        double[] indices = [.. calibration.Members.Select(member => member.Index)];
        if (calibration.Model == IndexModel.Line)
        {
            var (intercept, slope) = Fit.Line(indices, places);
            return timeMin => (Axis(timeMin) - intercept) / slope;
        }
        var brackets = Interpolate.Linear(places, indices);
        return timeMin => brackets.Interpolate(Axis(timeMin));
    }
}
