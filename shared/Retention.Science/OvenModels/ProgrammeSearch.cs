using Retention.Science.Methods;

namespace Retention.Science.OvenModels;

/// <summary>A programme with what it gives.</summary>
/// <param name="Shortfall">By how much its least resolution misses the goal; 0 where it does not.</param>
internal sealed record ProgrammeTrial(double[] Point, OvenProgramme Oven, double Shortfall, Elution Last)
{
    // Each ramp must save this share of the time, so that a simple programme wins where it is about as fast.
    private const double CostOfRamp = 0.003;

    /// <summary>Lower is better: first the goal, then the time.</summary>
    public (double Shortfall, double TimeS) Rank => (Shortfall, Last.TimeS * (1 + CostOfRamp * Oven.Ramps.Count));
}

/// <summary>
/// Searches a <see cref="ProgrammeSpace"/>. Peaks cross, so the least resolution has many local maxima: a grid of
/// single ramps seeds a differential evolution (Storn and Price 1997), and a compass search refines its best.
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
    private const int Population = 48;
    private const int Generations = 90;
    private const double Crossover = 0.8;
    private const int Refined = 4;
    private const int MaxRefinements = 150;
    private const double FirstStep = 0.04;
    private const double LastStep = 0.002;
    private const int Trials = GridHolds * GridRates + Population * (Generations + 1) + Refined * MaxRefinements;

    // Cutting the programme short after the last peak moves the solver's steps, and a resolution in its fifth digit.
    private const double Margin = 1.0005;

    private readonly Random random = new(1);
    private int tried;

    public ProgrammeTrial Run()
    {
        var singles = (
            from hold in Enumerable.Range(0, GridHolds)
            from rate in Enumerable.Range(0, GridRates)
            select Try(ProgrammeSpace.SingleRamp(hold / (GridHolds - 1.0), rate / (GridRates - 1.0)))
        )
            .OrderBy(trial => trial.Rank)
            .ToList();

        // Half of the population starts at the best single ramps, with a corner somewhere along them, and half
        // anywhere.
        List<ProgrammeTrial> population =
        [
            .. singles
                .Take(Population / 2)
                .Select(single => Try([.. single.Point[..2], random.NextDouble(), single.Point[1], 1])),
            .. Enumerable.Range(0, Population / 2).Select(_ => Try(RandomPoint())),
        ];
        for (var generation = 0; generation < Generations; generation++)
            Evolve(population);

        var finalists = population.OrderBy(trial => trial.Rank).Take(Refined - 1).Append(singles[0]);
        var best = finalists.Select(Refine).MinBy(trial => trial.Rank)!;
        progress?.Invoke(1);
        return best;
    }

    private static bool IsBetter(ProgrammeTrial one, ProgrammeTrial other) => one.Rank.CompareTo(other.Rank) < 0;

    private double[] RandomPoint() =>
        [.. Enumerable.Range(0, ProgrammeSpace.Dimensions).Select(_ => random.NextDouble())];

    private void Evolve(List<ProgrammeTrial> population)
    {
        double[] Any() => population[random.Next(population.Count)].Point;

        for (var i = 0; i < population.Count; i++)
        {
            var origin = Any();
            var from = Any();
            var to = Any();
            var scale = 0.3 + 0.6 * random.NextDouble();
            var point = population[i]
                .Point.Select(
                    (own, axis) =>
                        random.NextDouble() < Crossover ? origin[axis] + scale * (to[axis] - from[axis]) : own
                );
            var child = Try([.. point]);
            if (!IsBetter(population[i], child))
                population[i] = child;
        }
    }

    private ProgrammeTrial Refine(ProgrammeTrial best)
    {
        var limit = tried + MaxRefinements;
        var step = FirstStep;
        while (step >= LastStep && tried < limit)
        {
            var before = best;
            for (var move = 0; move < 2 * ProgrammeSpace.Dimensions; move++)
            {
                double[] point = [.. best.Point];
                point[move / 2] += move % 2 == 0 ? step : -step;
                var trial = Try(point);
                if (IsBetter(trial, best))
                    best = trial;
            }
            if (ReferenceEquals(best, before))
                step /= 2;
        }
        return best;
    }

    private ProgrammeTrial Try(double[] point)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (++tried % Population == 0)
            progress?.Invoke(Math.Min(1, (double)tried / Trials));
        point = Array.ConvertAll(point, value => Math.Clamp(value, 0, 1));
        var oven = space.At(point);
        var (least, last) = PeakSpacing.Summarise(model, conditions with { Oven = oven });
        return new ProgrammeTrial(point, oven, Math.Max(0, Margin * resolution - least), last);
    }
}
