using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>A programme with what it gives.</summary>
/// <param name="Shortfall">The share of the goal by which its least resolution misses it; 0 where it does not.</param>
internal sealed record ProgrammeTrial(double[] Point, OvenProgramme Oven, double Shortfall, Elution Last)
{
    // Each ramp must save this share of the time, so that a simple programme wins where it is about as fast.
    private const double CostOfRamp = 0.003;

    /// <summary>Lower is better: first the goal, then the time.</summary>
    public (double Shortfall, double TimeS) Rank => (Shortfall, Last.TimeS * (1 + CostOfRamp * Oven.Ramps.Count));

    /// <summary>
    /// Lower is better: a weight says how many per cent of time one per cent of missing resolution is worth.
    /// </summary>
    public double Penalised(double weight) => Math.Log(Rank.TimeS) - weight * Math.Log(1 - Shortfall);
}

/// <summary>
/// Searches a <see cref="ProgrammeSpace"/>. Peaks cross, so the least resolution has many local maxima. Several
/// separate populations go through differential evolution (Storn and Price 1997), and a compass search refines the best
/// of each, and the best of a grid of single ramps.
/// </summary>
/// <remarks>
/// The number of trials is bounded and the seed fixed: the cost is in proportion to the compounds, and the result
/// repeats.
/// </remarks>
internal sealed class ProgrammeSearch(
    OvenModel model,
    GcConditions conditions,
    ProgrammeSpace space,
    double resolution,
    Action<double>? progress,
    CancellationToken cancellationToken
)
{
    private const int GridHolds = 7;
    private const int GridRates = 60;

    private const int Populations = 7;
    private const int PopulationSize = 24;
    private const int Candidates = 10 * PopulationSize;
    private const int Generations = 80;
    private const double Crossover = 0.85;
    private const double MinScale = 0.3;
    private const double MaxScale = 0.9;

    // A population that puts the goal first settles wherever it first meets it, however slow that is. So resolution is
    // traded against time, leniently in the first population and ever more strictly in later ones and later
    // generations.
    private const double FirstWeight = 1;
    private const double WeightPerPopulation = 2;
    private const double LastWeight = 300;

    private const int MaxRefinements = 120;
    private const double FirstStep = 0.02;
    private const double LastStep = 0.001;

    private const int Trials =
        GridHolds * GridRates
        + Populations * (Candidates + PopulationSize * Generations)
        + (Populations + 1) * MaxRefinements;

    // The wide search takes long steps, which are good to about 0.3% in a resolution. The refinement takes the usual
    // ones, where cutting the programme short after its last peak still moves the fifth digit.
    private static readonly Precision Rough = new(StepK: 5, Margin: 1.003);
    private static readonly Precision Fine = new(OvenTimeline.UsualStepK, Margin: 1.0005);

    private readonly Random random = new(1);
    private int tried;

    public ProgrammeTrial Run()
    {
        var singles =
            from hold in Enumerable.Range(0, GridHolds)
            from rate in Enumerable.Range(0, GridRates)
            select Try(ProgrammeSpace.SingleRamp(hold / (GridHolds - 1.0), rate / (GridRates - 1.0)), Rough);
        var bestSingles = singles.OrderBy(trial => trial.Rank).Take(PopulationSize).ToList();
        List<ProgrammeTrial> finalists = [bestSingles[0]];
        for (var i = 0; i < Populations - 1; i++)
        {
            // Every other population begins with programmes that rush to the difficult peaks, and slow down there.
            var startsFast = i % 2 == 0;
            finalists.Add(
                Evolve(FirstWeight * Math.Pow(WeightPerPopulation, i), () => ProgrammeSpace.Draw(random, startsFast))
            );
        }
        // A goal at the edge of what the column can do is met in few places, and those lie near the best single ramps.
        finalists.Add(
            Evolve(LastWeight, () =>
                [
                    .. bestSingles[random.Next(PopulationSize)].Point[..2],
                    Math.Pow(random.NextDouble(), 2),
                    1,
                    random.NextDouble(),
                ]
            )
        );
        var best = finalists.Select(Refine).MinBy(trial => trial.Rank)!;
        progress?.Invoke(1);
        return best;
    }

    private ProgrammeTrial Evolve(double firstWeight, Func<double[]> draw)
    {
        var population = Enumerable
            .Range(0, Candidates)
            .Select(_ => Try(draw(), Rough))
            .OrderBy(trial => trial.Penalised(firstWeight))
            .Take(PopulationSize)
            .ToList();
        for (var generation = 1; generation <= Generations; generation++)
        {
            var weight = firstWeight * Math.Pow(LastWeight / firstWeight, (double)generation / Generations);
            for (var i = 0; i < PopulationSize; i++)
            {
                var child = Try(Offspring(population[i], population, weight), Rough);
                if (child.Penalised(weight) <= population[i].Penalised(weight))
                    population[i] = child;
            }
        }
        return population.MinBy(trial => trial.Rank)!;
    }

    private double[] Offspring(ProgrammeTrial parent, List<ProgrammeTrial> population, double weight)
    {
        ProgrammeTrial Any() => population[random.Next(population.Count)];

        var origin = new[] { Any(), Any() }.MinBy(trial => trial.Penalised(weight))!.Point;
        var from = Any().Point;
        var to = Any().Point;
        var scale = MinScale + (MaxScale - MinScale) * random.NextDouble();
        return
        [
            .. parent.Point.Select(
                (own, axis) => random.NextDouble() < Crossover ? origin[axis] + scale * (to[axis] - from[axis]) : own
            ),
        ];
    }

    private ProgrammeTrial Refine(ProgrammeTrial start)
    {
        var limit = tried + MaxRefinements;
        var best = Try(start.Point, Fine);
        var step = FirstStep;
        while (step >= LastStep && tried < limit)
        {
            var before = best;
            for (var move = 0; move < 2 * ProgrammeSpace.Dimensions; move++)
            {
                double[] point = [.. best.Point];
                point[move / 2] += move % 2 == 0 ? step : -step;
                var trial = Try(point, Fine);
                if (trial.Rank.CompareTo(best.Rank) < 0)
                    best = trial;
            }
            if (ReferenceEquals(best, before))
                step /= 2;
        }
        return best;
    }

    private ProgrammeTrial Try(double[] point, Precision precision)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (++tried % PopulationSize == 0)
            progress?.Invoke(Math.Min(1, (double)tried / Trials));
        point = Array.ConvertAll(point, value => Math.Clamp(value, 0, 1));
        var oven = space.At(point);
        var (least, last) = PeakSpacing.Summarise(model, conditions with { Oven = oven }, precision.StepK);
        return new ProgrammeTrial(point, oven, Math.Max(0, 1 - least / (precision.Margin * resolution)), last);
    }

    private sealed record Precision(double StepK, double Margin);
}
