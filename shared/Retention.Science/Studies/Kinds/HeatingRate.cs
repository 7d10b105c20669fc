using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// The spacing and elution temperatures of homologues in a linear programme (Korány and Amtmann, eqs. 12, 13).
/// </summary>
internal sealed class HeatingRate()
    : StudyKind(
        "heating-rate",
        "Spacing against heating rate",
        "spacing = K5/(1 + K6 v)",
        "rate_k_per_min; spacing_min, or carbon and time_min",
        Quantity.HeatingRate,
        leastDistinct: 3
    )
{
    // At K6 v = 1000 the 1 in the denominator is lost in any measurement, and with it the difference between K5 and K6.
    private const double GreatestShare = 0.999;

    // Beyond this relative deviation within a run, "the spacing" no longer stands for every pair of neighbours.
    private const double UnevenSpacing = 0.1;

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.HeatingRate, Quantity.Spacing],
            [Quantity.HeatingRate, Quantity.Time],
        ];

    private protected override Quantity[] AlsoReads => [Quantity.Carbon, Quantity.Temperature];

    public override bool ComparesCompounds => true;

    /// <summary>Gives each homologue its spacing from the member before it in the same run.</summary>
    private protected override IReadOnlyList<Observation> Prepare(Group group, StudyOptions options)
    {
        var runs = group
            .Observations.Where(observation => observation.LeftOut is null && IsTimed(observation))
            .ToLookup(Run);
        return
        [
            .. group.Observations.Select(observation =>
                IsTimed(observation) ? observation.With(Quantity.Spacing, Spacing(observation)) : observation
            ),
        ];

        double? Spacing(Observation member)
        {
            var carbon = member.Need(Quantity.Carbon);
            var before = runs[Run(member)]
                .GroupBy(other => other.Need(Quantity.Carbon))
                .Where(other => other.Key < carbon)
                .MaxBy(other => other.Key);
            return (member.Find(Quantity.Time) - before?.Average(other => other.Need(Quantity.Time)))
                / (carbon - before?.Key);
        }

        static (double?, string?) Run(Observation observation) =>
            (observation.Find(Quantity.HeatingRate), observation.Source?.Run);

        static bool IsTimed(Observation observation) =>
            observation.Find(Quantity.Spacing) is null
            && observation.Find(Quantity.Carbon) is not null
            && observation.Find(Quantity.Time) is not null;
    }

    // A run's first member has no spacing, and other compounds have only an elution temperature.
    private protected override bool Shapes(Observation observation) =>
        observation.Find(Quantity.Spacing) is not null || observation.Find(Quantity.Time) is null;

    private protected override bool TestsLackOfFit(Sample sample) =>
        sample.Observations[0].Find(Quantity.Carbon) is null;

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(Quantity.HeatingRate), observation.Need(Quantity.Spacing));

    private protected override Model Fit(Sample sample)
    {
        // The search runs over share = K6 v/(1 + K6 v) at the fastest rate, which maps every K6 to 0..1.
        var fastest = sample.X.Max();
        var share = Scan.Least(trial => sample.Solve(v => [1 / (1 + K6(trial) * v)]).SumOfSquares, 0, GreatestShare);
        if (share is 0 or GreatestShare)
            throw new InputException(
                $"the spacing {(share == 0 ? "does not fall with" : "falls as fast as one over")} the rate, "
                    + "so K6 is not determined"
            );

        // The second term is the model's derivative by K6, over K5, and serves only to give the errors.
        var k6 = K6(share);
        var fit = sample.Solve(v => [1 / (1 + k6 * v), -v / Math.Pow(1 + k6 * v, 2)]);
        var k5 = fit.Coefficients[0];
        var uneven = sample
            .X.Zip(sample.Y)
            .GroupBy(point => point.First, point => point.Second)
            .Any(rate => FitStatistics.Deviation([.. rate]) > UnevenSpacing * rate.Average());
        return new Model(
            Quantity.HeatingRate.Title,
            Quantity.Spacing.Title,
            v => k5 / (1 + k6 * v),
            Parameters: 2,
            [
                new("k5", "K5", "min", k5, fit.Error(0)),
                new("k6", "K6", "min/K", k6, fit.Error(1) / k5),
                FittedValue.Statistic("r", "r", fit.Correlation(sample.Y)),
            ]
        )
        {
            Warnings =
            [
                uneven
                    ? "the spacing varies by over 10% at one rate; leave out the homologues that do not elute evenly"
                    : null,
            ],
            PointValues = Elution,
        };

        double K6(double trial) => trial / (1 - trial) / fastest;
    }

    // T = T0 + v t, with t counted from the end of the initial hold.
    private static FittedValue[] Elution(Observation observation)
    {
        var rate = observation.Need(Quantity.HeatingRate);
        var heatedMin = observation.Optional(Quantity.Time) - observation.InitialHoldMin;
        var kelvin = observation.Optional(Quantity.Temperature) + rate * (heatedMin < 0 ? 0 : heatedMin);
        return
        [
            FittedValue.Statistic("carbon", "carbon", observation.Find(Quantity.Carbon)),
            FittedValue.Statistic(
                "elutionTemperatureC",
                "elutes at",
                kelvin is null ? null : new Temperature(kelvin.Value).Celsius,
                "°C"
            ),
            FittedValue.Statistic("elutionStepK", "step", rate * observation.Find(Quantity.Spacing), "K"),
        ];
    }
}
