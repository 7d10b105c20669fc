using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>The critical micelle concentration, from the break in conductivity (Muijselaar 1994, Figure 10).</summary>
internal sealed class Cmc()
    : StudyKind(
        "cmc",
        "Critical micelle concentration",
        "two lines that meet at the cmc",
        "concentration_mM; conductivity",
        Quantity.Concentration,
        BrokenLine.LeastDistinct
    )
{
    // Micelles bind counter-ions, which cuts the slope by half or so. A lesser bend is what any electrolyte shows.
    private const double GreatestSlopeRatio = 0.9;

    // From this many concentrations on, a smooth curve may have as many parameters as the two lines without merely
    // interpolating.
    private const int MinForSmoothRival = 8;

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Concentration, Quantity.Conductivity],
        ];

    private protected override Quantity[] GroupedBy => [Quantity.Temperature];

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(Quantity.Concentration), observation.Need(Quantity.Conductivity));

    private protected override Model Fit(Sample sample)
    {
        var lines = BrokenLine.Fit(sample.X, sample.Y) ?? throw Sample.Singular();
        if (!lines.IsSignificant)
            throw NoBreak("one straight line describes the points within their scatter");
        if (lines.SlopeBefore <= 0 || lines.SlopeAfter > GreatestSlopeRatio * lines.SlopeBefore)
            throw NoBreak("the conductivity does not turn from a steep rise to a clearly gentler one");
        var levels = sample.X.Distinct().Order().ToList();
        if (lines.Join <= levels[1] || lines.Join >= levels[^2])
            throw NoBreak("the bend rests on one concentration at the end of the range; measure further");
        Func<double, double[]>[] smooth =
            levels.Count >= MinForSmoothRival
                ? [c => [1, c, c * c, Math.Sqrt(c)]]
                : [c => [1, c, c * c], c => [1, c, Math.Sqrt(c)]];
        if (smooth.Any(terms => sample.Solve(terms).SumOfSquares <= lines.SumOfSquares))
            throw NoBreak("a smooth curve describes the points better than two lines");

        return new Model(
            Quantity.Concentration.Title,
            Quantity.Conductivity.Title,
            lines.At,
            Parameters: 4,
            [
                new("cmcMM", "cmc", "mM", lines.Join, lines.JoinError),
                new("slopeBelow", "slope below", "per mM", lines.SlopeBefore, lines.SlopeBeforeError),
                new("slopeAbove", "slope above", "per mM", lines.SlopeAfter, lines.SlopeAfterError),
            ]
        );
    }

    private static InputException NoBreak(string why) => new($"no break, and so no cmc: {why}");
}
