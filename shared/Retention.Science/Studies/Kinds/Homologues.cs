using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// The methylene increment of a series at one temperature, and any change of its slope (Korány and Amtmann, eq. 6).
/// </summary>
internal sealed class Homologues()
    : StudyKind(
        "homologues",
        "Isothermal homologues",
        "log k = slope × z + intercept",
        "carbon; k, or time_min with hold_up_min",
        Quantity.Carbon,
        leastDistinct: 3
    )
{
    // Times are precise enough to make any bend significant; one under this share of the slope moves no index by a
    // unit.
    private const double MinSlopeChange = 0.01;

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs => Partition.WaysToRetention();

    private protected override Quantity[] AlsoReads => [Quantity.Carbon, Quantity.MicelleTime];

    public override bool ComparesCompounds => true;

    private protected override Quantity[] GroupedBy => [Quantity.Temperature, Quantity.Concentration];

    private protected override bool Shapes(Observation observation) => observation.Find(Quantity.Carbon) is not null;

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(Quantity.Carbon), Math.Log10(Partition.RetentionFactor(observation)));

    private protected override Model Fit(Sample sample)
    {
        var line = sample.Line();
        var slope = line.Coefficients[1];
        var slopeError = line.Error(1);
        // Each CH2 multiplies k by b = 10^slope, and dmu(CH2) = -RT ln b.
        var factor = Math.Pow(10, slope);
        var perSlope = Partition.GasConstant * sample.Observations[0].Optional(Quantity.Temperature) * Math.Log(10);
        var broken =
            BrokenLine.Fit(sample.X, sample.Y) is { IsSignificant: true } lines
            && Math.Abs(lines.SlopeAfter - lines.SlopeBefore) > MinSlopeChange * Math.Abs(slope)
                ? lines
                : null;
        return new Model(
            Quantity.Carbon.Title,
            "log k",
            z => line.At(1, z),
            Parameters: 2,
            [
                new("slope", "slope", null, slope, slopeError),
                new("intercept", "intercept", null, line.Coefficients[0], line.Error(0)),
                new("methyleneFactor", "k ratio for CH2", null, factor, factor * Math.Log(10) * slopeError),
                new("methylenePotentialJMol", "Δμ(CH2)", "J/mol", -perSlope * slope, perSlope * slopeError),
                new("changeCarbon", "slope changes at", null, broken?.Join, broken?.JoinError),
                new("slopeBelow", "slope below", null, broken?.SlopeBefore, broken?.SlopeBeforeError, ValueRole.Detail),
                new("slopeAbove", "slope above", null, broken?.SlopeAfter, broken?.SlopeAfterError, ValueRole.Detail),
                FittedValue.Statistic("r", "r", line.Correlation(sample.Y)),
            ]
        )
        {
            Name = "one line",
            Rivals = broken is null ? [] : [("two lines", broken.At)],
            Findings = [new("hasSlopeChange", "slope changes", broken is not null)],
            Warnings =
            [
                broken is null ? null : "one line does not hold across this series; a wrong hold-up time bends it too",
            ],
        };
    }
}
