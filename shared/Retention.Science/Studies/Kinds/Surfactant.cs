using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>The retention factor against the surfactant's concentration (Muijselaar 1994, eq. 9).</summary>
internal sealed class Surfactant()
    : StudyKind(
        "surfactant",
        "Surfactant concentration",
        "k = K v (C - cmc)",
        "concentration_mM; k",
        Quantity.Concentration,
        leastDistinct: 3
    )
{
    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs => Partition.WaysToRetention(Quantity.Concentration);

    private protected override Quantity[] AlsoReads =>
        [Quantity.MicelleTime, Quantity.Index, Quantity.Cmc, Quantity.MolarVolume];

    private protected override Quantity[] GroupedBy => [Quantity.Temperature];

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options)
    {
        var concentration = observation.Need(Quantity.Concentration);
        var cmc = observation.Optional(Quantity.Cmc) ?? Named(observation, options)?.CmcMM;
        return concentration <= cmc
            ? throw observation.Refuse(Micelles.UnderCmc(concentration, cmc.Value))
            : (concentration, Partition.RetentionFactor(observation));
    }

    private protected override Model Fit(Sample sample)
    {
        var line = sample.Line();
        var intercept = line.Coefficients[0];
        var slope = line.Coefficients[1];
        if (slope <= 0 || !sample.HasSlope(line))
            throw new InputException(
                "k does not rise with the concentration beyond its scatter, so micelles do not explain it"
            );
        var cmc = -intercept / slope;
        if (sample.X.Min() <= cmc)
            throw new InputException($"by the fitted line, {Micelles.UnderCmc(sample.X.Min(), cmc)}");

        var first = sample.Observations[0];
        var volumePerMM = (
            first.Optional(Quantity.MolarVolume) is { } given ? new Micelles(given, cmc) : Named(first, sample.Options)
        )?.VolumePerMM;
        var indexed = sample.Observations.Where(observation => observation.Find(Quantity.Index) is not null).ToList();
        var indices = indexed.ConvertAll(observation => observation.Need(Quantity.Index));
        var drift = LinearFit.Line(
            indexed.ConvertAll(observation => observation.Need(Quantity.Concentration)),
            indices
        );
        return new Model(
            Quantity.Concentration.Title,
            "k",
            c => line.At(1, c),
            Parameters: 2,
            [
                new("slopePerMM", "slope", "1/mM", slope, line.Error(1)),
                new("cmcMM", "cmc", "mM", cmc > 0 ? cmc : null, line.ErrorOf(-1 / slope, intercept / (slope * slope))),
                new("distributionCoefficient", "K", null, slope / volumePerMM, line.Error(1) / volumePerMM),
                new(
                    "meanIndex",
                    "mean index",
                    null,
                    indices.Count > 0 ? indices.Average() : null,
                    FitStatistics.ErrorOfMean(indices)
                ),
                new("indexPerMM", "dI/dC", "1/mM", drift?.Coefficients[1], drift?.Error(1), ValueRole.Detail),
                FittedValue.Statistic("r", "r", line.Correlation(sample.Y)),
            ]
        )
        {
            Warnings =
            [
                cmc > 0
                    ? null
                    : "the line reaches k = 0 at no positive concentration, so it gives no cmc; "
                        + "is the compound charged?",
            ],
        };
    }

    // This study measures the cmc itself, so SDS is not assumed where the surfactant has no name.
    private static Micelles? Named(Observation observation, StudyOptions options) =>
        observation.Phase is null ? null : Micelles.For(observation, options);
}
