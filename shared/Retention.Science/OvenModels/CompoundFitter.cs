using MathNet.Numerics.Statistics;

namespace Retention.Science.OvenModels;

/// <summary>One compound as fitted to its times.</summary>
/// <param name="TemperatureSpanK">How far apart the temperatures lie at which its runs measured its retention.</param>
internal sealed record CompoundFit(ModelCompound Compound, List<MeasuredTime> Kept, double TemperatureSpanK);

/// <summary>
/// Fits a compound's three parameters to its times under several programmes. No compound affects another.
/// </summary>
/// <param name="phaseRatio">That of the column for which the parameters are to hold.</param>
internal sealed class CompoundFitter(double phaseRatio)
{
    // Two runs cannot fix three numbers, so θ and ΔCp are drawn weakly towards their typical values.
    private const double ThetaPriorK = 8;
    private const double HeatCapacityPrior = 30;

    // Three times are fitted exactly, so it takes four that agree to contradict a fifth.
    private const int MinKept = 4;

    // Runs that are closer than this in temperature say no more than one of them does.
    private const double MinTemperatureSpanK = 0.5;

    // A sound compound's chi² is about the number of its times, or less.
    private const double PoorFitExcess = 12;
    private const double PoorFitPerTime = 4;

    private const int Bisections = 12;

    private static readonly double[] MaxSteps = [20, 5, 60];

    private readonly Dictionary<GcConditions, ElutionSolver> solvers = [];

    public ElutionSolver SolverFor(GcConditions conditions)
    {
        if (!solvers.TryGetValue(conditions, out var solver))
            solvers[conditions] = solver = new ElutionSolver(conditions, phaseRatio);
        return solver;
    }

    public CompoundFit Fit(string name, List<MeasuredTime> times)
    {
        var (solution, kept) = OutlierSearch.Fit(times, Solve, MinKept);
        var parameters = RetentionParameters.From(solution.Values);
        var span = TemperatureSpanK(parameters, kept);
        List<string> flags = [];
        if (span < MinTemperatureSpanK)
            flags.Add(OvenModelFlags.OneProgramme);
        if (solution.ChiSquared > PoorFitExcess + PoorFitPerTime * kept.Count)
            flags.Add(OvenModelFlags.PoorFit);
        // Small residuals prove nothing where there are as many parameters as runs, so the covariance is never shrunk.
        var covariance = solution.Covariance * Math.Max(1, solution.ChiSquared / kept.Count);
        var elutionsC = kept.Select(time => SolverFor(time.Conditions))
            .Distinct()
            .Select(solver => new Temperature(solver.Elute(parameters).Kelvin).Celsius)
            .ToList();
        var compound = ModelCompound.Of(name, parameters, covariance, phaseRatio) with
        {
            Points = kept.Count,
            LowestElutionC = elutionsC.Min(),
            HighestElutionC = elutionsC.Max(),
            Flags = flags,
        };
        return new CompoundFit(compound, kept, span);
    }

    private LeastSquaresSolution Solve(List<MeasuredTime> times)
    {
        // Replicates share a solver, so each programme is solved once however often it was run.
        var solverOfTime = times.ConvertAll(time => SolverFor(time.Conditions));
        var distinct = solverOfTime.Distinct().ToList();
        var programmeOfTime = solverOfTime.ConvertAll(solver => distinct.IndexOf(solver));

        double[] TimeResiduals(RetentionParameters parameters)
        {
            var predicted = distinct.ConvertAll(solver => solver.TimeS(parameters));
            return
            [
                .. times.Select(
                    (time, i) =>
                        (predicted[programmeOfTime[i]] - 60 * time.TimeMin)
                        / MeasuredTime.UncertaintyS(60 * time.TimeMin)
                ),
            ];
        }

        double[]? Residuals(double[] values)
        {
            var parameters = RetentionParameters.From(values);
            if (!parameters.IsPossible)
                return null;
            var typical = RetentionParameters.Typical(parameters.CharacteristicK);
            return
            [
                .. TimeResiduals(parameters),
                (parameters.ThetaK - typical.ThetaK) / ThetaPriorK,
                (parameters.HeatCapacity - typical.HeatCapacity) / HeatCapacityPrior,
            ];
        }

        return GaussNewton.Minimise(
            Residuals,
            Start(TimeResiduals).ToArray(),
            RetentionParameters.DifferenceSteps,
            MaxSteps
        );
    }

    /// <summary>The typical compound that comes too early in as many runs as it comes too late.</summary>
    private static RetentionParameters Start(Func<RetentionParameters, double[]> residuals)
    {
        var low = RetentionParameters.MinCharacteristicK;
        var high = RetentionParameters.MaxCharacteristicK;
        for (var i = 0; i < Bisections; i++)
        {
            var middle = (low + high) / 2;
            if (residuals(RetentionParameters.Typical(middle)).Median() > 0)
                high = middle;
            else
                low = middle;
        }
        return RetentionParameters.Typical((low + high) / 2);
    }

    // ln k is about (Tc - T)/θ, so θ (∂t/∂θ)/(∂t/∂Tc) is T - Tc, averaged over the temperatures that decided the time.
    private double TemperatureSpanK(RetentionParameters parameters, List<MeasuredTime> times)
    {
        var temperatures = times
            .Select(time => SolverFor(time.Conditions))
            .Distinct()
            .Select(solver => parameters.Gradient(solver.TimeS))
            .Select(gradient => parameters.ThetaK * gradient[1] / gradient[0])
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .ToList();
        return temperatures.Max() - temperatures.Min();
    }
}
