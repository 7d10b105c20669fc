using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>The enthalpy of vaporisation along a series, averaged as in Korány and Amtmann's Table 1.</summary>
internal sealed class Vaporisation()
    : StudyKind(
        "vaporisation",
        "Enthalpy of vaporisation",
        "ΔH(vap) = H z",
        "carbon; enthalpy_kJ_per_mol",
        Quantity.Carbon,
        leastDistinct: 3
    )
{
    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Carbon, Quantity.Enthalpy],
        ];

    public override bool ComparesCompounds => true;

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(Quantity.Carbon), observation.Need(Quantity.Enthalpy));

    private protected override Model Fit(Sample sample)
    {
        double[] perCarbon = [.. sample.Y.Zip(sample.X, (enthalpy, carbon) => enthalpy / carbon)];
        var members = sample
            .X.Zip(sample.Y)
            .GroupBy(point => point.First, point => point.Second)
            .Select(member => (Carbon: member.Key, Enthalpy: member.Average()))
            .Order()
            .ToList();
        double[] steps = [.. members.Zip(members.Skip(1), (a, b) => (b.Enthalpy - a.Enthalpy) / (b.Carbon - a.Carbon))];
        var mean = perCarbon.Average();
        return new Model(
            Quantity.Carbon.Title,
            Quantity.Enthalpy.Title,
            carbon => mean * carbon,
            Parameters: 1,
            [
                new("perCarbonKjMol", "for each carbon", "kJ/mol", mean, FitStatistics.ErrorOfMean(perCarbon)),
                new("stepKjMol", "step for CH2", "kJ/mol", steps.Average(), FitStatistics.ErrorOfMean(steps)),
                FittedValue.Statistic(
                    "perCarbonDeviationKjMol",
                    "s for each carbon",
                    FitStatistics.Deviation(perCarbon),
                    "kJ/mol"
                ),
                FittedValue.Statistic("stepDeviationKjMol", "s of steps", FitStatistics.Deviation(steps), "kJ/mol"),
            ]
        );
    }
}
