using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.OvenModels;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// An <see cref="OvenModel"/> as a study of runs. Each compound is shown as a van 't Hoff plot: a run stands at the
/// temperature at which the compound eluted, and off the curve by the change of ln k that would explain its time.
/// </summary>
/// <param name="model">Null for the kind itself, which fits one; else the model whose compounds are shown.</param>
internal sealed class OvenModelStudy(OvenModel? model = null)
    : StudyKind(
        "oven-model",
        "Oven model: retention under any programme",
        "ln k = (ΔCp/R + Tc/θ)(Tc/T − 1) + (ΔCp/R) ln(T/Tc)",
        "runs whose methods state the column, the carrier and the oven",
        Quantity.Temperature,
        leastDistinct: 1
    )
{
    private readonly Dictionary<string, ModelCompound> compounds = (model?.Compounds ?? []).ToDictionary(
        compound => compound.Name,
        StringComparer.OrdinalIgnoreCase
    );

    private readonly Dictionary<GcConditions, ElutionSolver> solvers = [];

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Time],
        ];

    public override bool TakesTable => false;

    /// <summary>
    /// A run's named peaks and homologues. They are left out, with the cause, where its method lacks a condition.
    /// </summary>
    public static IEnumerable<Observation> ObservationsOf(RunResult result, Method method, ObservationSource source)
    {
        GcConditions? conditions = null;
        string? lacking = null;
        try
        {
            conditions = GcConditions.Of(method);
        }
        catch (InputException refusal)
        {
            lacking = $"in its method, {refusal.Place} {refusal.Cause}";
        }
        return result
            .Peaks.Where(RunTimes.IsKnown)
            .Select(peak =>
                new Observation
                {
                    Labels = LabelsOf(RunTimes.NameOf(peak)),
                    Source = source,
                    LeftOut = lacking
                        ?? (
                            peak.Flags.Contains(ResultFlags.AmbiguousLadder)
                                ? $"the peak is flagged {ResultFlags.AmbiguousLadder}"
                                : null
                        ),
                    Measured = conditions is null
                        ? null
                        : RunTimes.Of(source.Place ?? "a run", peak, result, conditions),
                }.With(Quantity.Time, peak.TimeMin)
            );
    }

    private protected override StudyResult FitGroups(IEnumerable<Observation> observations, StudyOptions options)
    {
        if (model is not null)
            return base.FitGroups(observations, options) with { Model = model };
        var named = NameHomologues([.. observations]);
        try
        {
            var used = named
                .Where(point => point.LeftOut is null)
                .Select(point => point.Measured)
                .OfType<MeasuredTime>()
                .ToList();
            if (used.Count == 0 && named.Find(point => point.LeftOut is not null) is { } example)
                throw new InputException($"no run can serve; {example.Source?.Place}: {example.LeftOut}");
            var fitted = OvenModelFitter.Fit(used);
            var outliers = fitted.Outliers.ToLookup(outlier =>
                (outlier.Name.ToUpperInvariant(), outlier.Method, outlier.TimeMin)
            );
            Observation Marked(Observation point) =>
                point is { LeftOut: null, Measured: { } time }
                && outliers.Contains((time.Compound.ToUpperInvariant(), time.Run, time.TimeMin))
                    ? point with
                    {
                        LeftOut = "the compound's other runs contradict it",
                    }
                    : point;
            return new OvenModelStudy(fitted).Fit(named.Select(Marked), options);
        }
        catch (InputException refusal)
        {
            return new StudyResult(Name, [], [new GroupRefusal(new Dictionary<string, string>(), refusal.Message)]);
        }
    }

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options)
    {
        var (parameters, solver, time) = Resolve(observation);
        var elution = solver.Elute(parameters);
        // Raising Tc by θ raises ln k by about 1 at every temperature.
        var secondsPerLogRetention = parameters.ThetaK * parameters.Gradient(solver.TimeS)[0];
        var departure = (60 * time.TimeMin - elution.TimeS) / secondsPerLogRetention;
        return (1000 / elution.Kelvin, parameters.LogRetention(elution.Kelvin) + departure);
    }

    private protected override double VariedAt(double x) => 1000 / x;

    private protected override bool TestsLackOfFit(Sample sample) => false;

    private protected override Model Fit(Sample sample)
    {
        var compound = compounds[sample.Observations[0].Compound!];
        return new Model(
            "1000/T at elution (1/K)",
            "ln k",
            x => compound.Parameters.LogRetention(1000 / x),
            Parameters: 3,
            [
                new("characteristicC", "Tc", "°C", compound.CharacteristicC, compound.CharacteristicCError),
                new("thetaK", "θ", "K", compound.ThetaK, compound.ThetaKError),
                new(
                    "heatCapacityJMolK",
                    "ΔCp",
                    "J/(mol K)",
                    compound.HeatCapacityJMolK,
                    compound.HeatCapacityJMolKError,
                    ValueRole.Detail
                ),
                new("enthalpyKjMol", "ΔH", "kJ/mol", compound.EnthalpyKjMol, compound.EnthalpyKjMolError),
                new("entropyJMolK", "ΔS", "J/(mol K)", compound.EntropyJMolK, compound.EntropyJMolKError),
            ]
        )
        {
            Warnings = compound.Flags.Select(flag => $"flagged {flag}"),
            PointValues = point =>
            {
                var (parameters, solver, time) = Resolve(point);
                return
                [
                    new("timeMin", "time", "min", time.TimeMin),
                    new("residualS", "off the model", "s", 60 * time.TimeMin - solver.TimeS(parameters)),
                ];
            },
        };
    }

    private static Dictionary<string, string> LabelsOf(string compound) =>
        new() { [Observation.CompoundLabel] = compound };

    private static List<Observation> NameHomologues(List<Observation> observations)
    {
        var renamed = new Queue<MeasuredTime>(
            RunTimes.NameHomologues([.. observations.Select(point => point.Measured).OfType<MeasuredTime>()])
        );
        return observations.ConvertAll(point =>
            point.Measured is not null && renamed.Dequeue() is var time
                ? point with
                {
                    Measured = time,
                    Labels = LabelsOf(time.Compound),
                }
                : point
        );
    }

    private (RetentionParameters Parameters, ElutionSolver Solver, MeasuredTime Time) Resolve(Observation observation)
    {
        if (observation.Measured is not { } time || !compounds.TryGetValue(time.Compound, out var compound))
            throw observation.Refuse("the model could not be fitted to this compound");
        if (!solvers.TryGetValue(time.Conditions, out var solver))
            solvers[time.Conditions] = solver = new ElutionSolver(time.Conditions, model!.PhaseRatio);
        return (compound.Parameters, solver, time);
    }
}
