namespace Retention.Science.OvenModels;

/// <summary>
/// Corrects predictions by standards that were measured under the same conditions (after Boswell 2012). The flow and
/// the oven are fitted to them, and what that leaves is interpolated in time.
/// </summary>
internal sealed class LadderCorrection
{
    // Four corrections are fitted, so it takes five standards that agree to contradict a sixth.
    private const int MinKept = 5;

    // A misfit of this share of the standards' mean time is ten times what another laboratory's parameters leave.
    private const double MaxMisfitShare = 0.01;

    // A factor of 1.6 on the hold-up time is about what standards need that are each taken for the next homologue.
    private const double MaxLogHoldUp = 0.45;

    // The standard deviations of the priors, about zero, in the order of InstrumentCorrection's values.
    private static readonly double[] Priors = [0.3, 2, 0.01, 5];
    private static readonly double[] DifferenceSteps = [.. Priors.Select(prior => prior / 1000)];

    // In standard deviations of the priors. The oven's three corrections can bend one programme into another.
    private const double MaxOvenDeparture = 5;

    // Repeats of a standard that lie further apart than this share of their time are not of one peak.
    private const double MaxRepeatShare = 0.01;

    // Keeps every temperature positive, whatever the standards say.
    private const double MaxDeparture = 20;

    private readonly List<(double TimeS, double ResidualS)> residuals;

    private LadderCorrection(ElutionSolver solver, List<Standard> standards, double[] values)
    {
        Solver = solver;
        StandardCount = standards.Count;
        residuals =
        [
            .. from standard in standards
            let timeS = solver.TimeS(standard.Compound.Parameters)
            orderby timeS
            select (timeS, standard.TimeS - timeS),
        ];
        MisfitS = Math.Sqrt(residuals.Average(point => point.ResidualS * point.ResidualS));
        IsPlausible =
            MisfitS <= MaxMisfitShare * standards.Average(standard => standard.TimeS)
            && Math.Abs(values[0]) <= MaxLogHoldUp;
    }

    /// <summary>The solver with the corrected flow and oven.</summary>
    public ElutionSolver Solver { get; }

    /// <summary>How many standards the correction rests on.</summary>
    public int StandardCount { get; }

    /// <summary>The root mean square of the standards' residuals after the correction.</summary>
    public double MisfitS { get; }

    /// <summary>
    /// False where no usual fault of flow or oven explains the standards, as when they are other compounds.
    /// </summary>
    public bool IsPlausible { get; }

    /// <exception cref="InputException">No standard is one of the model's compounds.</exception>
    public static LadderCorrection Fit(
        OvenModel model,
        GcConditions conditions,
        IReadOnlyList<StandardTime> measured,
        List<string> warnings
    )
    {
        var standards = Match(model, measured, warnings);
        ElutionSolver SolverWith(double[] values) =>
            new(conditions, model.PhaseRatio, new InstrumentCorrection(values[0], values[1], values[2], values[3]));

        LeastSquaresSolution Solve(List<Standard> some) =>
            GaussNewton.Minimise(Residuals(some, SolverWith), new double[Priors.Length], DifferenceSteps, Priors);

        var (solution, kept) = OutlierSearch.Fit(standards, Solve, MinKept);
        var correction = new LadderCorrection(SolverWith(solution.Values), kept, solution.Values);
        foreach (var outlier in standards.Except(kept))
        {
            var expected = correction.Adjust(correction.Solver.TimeS(outlier.Compound.Parameters));
            warnings.Add(
                $"The standard {outlier.Compound.Name} at {outlier.TimeS / 60:0.###} min is left out: "
                    + $"the others put it at {expected / 60:0.###} min."
            );
        }
        if (!correction.IsPlausible)
            warnings.Add(
                "No usual fault of flow or oven explains the standards' times. Check their names, "
                    + "their unit and the method."
            );
        else if (OvenWarning(solution.Values) is { } oven)
            warnings.Add(oven);
        return correction;
    }

    /// <summary>A time from <see cref="Solver"/>, plus the residual of the standards around it.</summary>
    public double Adjust(double timeS)
    {
        var next = residuals.FindIndex(point => point.TimeS >= timeS);
        if (next < 0)
            return timeS + residuals[^1].ResidualS;
        var before = next == 0 ? (TimeS: 0, ResidualS: 0) : residuals[next - 1];
        var after = residuals[next];
        var share = (timeS - before.TimeS) / (after.TimeS - before.TimeS);
        return timeS + before.ResidualS + share * (after.ResidualS - before.ResidualS);
    }

    private static string? OvenWarning(double[] values)
    {
        var departure = values.Zip(Priors, (value, prior) => value / prior).Skip(1).Aggregate(0.0, double.Hypot);
        if (departure <= MaxOvenDeparture)
            return null;
        return $"The standards' times need an oven that is {values[1]:+0.0;-0.0} K off at 150 °C, with a slope of "
            + $"{100 * values[2]:+0.0;-0.0}% and a lag of {values[3]:0} s, which is more than ovens err. "
            + "Check that they were run under this programme, on the model's phase.";
    }

    private static Func<double[], double[]?> Residuals(
        List<Standard> standards,
        Func<double[], ElutionSolver> solverWith
    ) =>
        values =>
        {
            double[] departures = [.. values.Select((value, i) => value / Priors[i])];
            if (!departures.All(departure => Math.Abs(departure) <= MaxDeparture))
                return null;
            var solver = solverWith(values);
            var misfits = standards.Select(standard =>
                (solver.TimeS(standard.Compound.Parameters) - standard.TimeS)
                / MeasuredTime.UncertaintyS(standard.TimeS)
            );
            return [.. misfits, .. departures];
        };

    private static List<Standard> Match(OvenModel model, IReadOnlyList<StandardTime> measured, List<string> warnings)
    {
        var compounds = model.Compounds.ToDictionary(compound => compound.Name, StringComparer.OrdinalIgnoreCase);
        var isKnown = measured.ToLookup(standard => compounds.ContainsKey(standard.Compound));
        if (!isKnown[true].Any())
            throw new InputException(
                $"no standard is a compound of the model, whose names are {ModelChecks.List(compounds.Keys)}."
            );
        if (isKnown[false].Any())
            warnings.Add(
                "These standards are not in the model, and are not used: "
                    + $"{ModelChecks.List(isKnown[false].Select(standard => standard.Compound))}."
            );
        var repeats = isKnown[true].GroupBy(standard => standard.Compound, StringComparer.OrdinalIgnoreCase).ToList();
        foreach (var same in repeats)
        {
            var first = same.Min(standard => standard.TimeMin);
            var last = same.Max(standard => standard.TimeMin);
            if (last - first > MaxRepeatShare * last)
                throw new InputException(
                    $"the standard {same.Key} is at both {first:0.###} and {last:0.###} min. "
                        + "Give the times of one programme."
                );
        }
        var standards = repeats
            .Select(same => new Standard(compounds[same.Key], 60 * same.Average(standard => standard.TimeMin)))
            .ToList();
        // A compound that the model describes badly would pass its error on to its neighbours.
        var sound = standards.FindAll(standard => !standard.Compound.Flags.Contains(OvenModelFlags.PoorFit));
        return sound.Count > 0 ? sound : standards;
    }

    private sealed record Standard(ModelCompound Compound, double TimeS);
}
