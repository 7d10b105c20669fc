using Retention.Science.Fitting;
using static Retention.Science.Studies.Partition;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// Enthalpy, entropy and Gibbs energy of the transfer into the stationary phase or micelles
/// (Muijselaar 1994, eqs. 11, 12).
/// </summary>
internal sealed class VantHoff()
    : StudyKind(
        "vant-hoff",
        "Van't Hoff",
        "ln K = -ΔH/(R T) + ΔS/R",
        "temperature_c or temperature_k; distribution_coefficient or k",
        Quantity.Temperature,
        leastDistinct: 3
    )
{
    private const double Kilo = 1000;
    private static readonly Temperature Standard = Temperature.FromCelsius(25);

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Temperature, Quantity.Distribution],
            .. WaysToRetention(Quantity.Temperature),
        ];

    private protected override Quantity[] AlsoReads => [Quantity.MicelleTime, .. PhaseRatioQuantities];

    // With x = 1000/T, the slope times R is in kJ/mol.
    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (
            Kilo / observation.Need(Quantity.Temperature),
            Math.Log(Distribution(observation, options) ?? RetentionFactor(observation))
        );

    private protected override double VariedAt(double x) => Math.Round(Kilo / x, 9);

    private protected override Model Fit(Sample sample)
    {
        var lacking = sample
            .Observations.Where(observation => Distribution(observation, sample.Options) is null)
            .ToList();
        var hasK = lacking.Count == 0;
        if (!hasK && lacking.Count < sample.Observations.Count)
            throw lacking[0]
                .Refuse("K is known for some points but only k for others, and the two do not lie on one line");
        if (!hasK && lacking.Select(observation => observation.Find(Quantity.Concentration)).Distinct().Count() > 1)
            throw new InputException(
                "k at different concentrations lies on one line only as K: give cmc_mM and molar_volume_ml_per_mol"
            );

        var line = sample.Line();
        var intercept = line.Coefficients[0];
        var slope = line.Coefficients[1];
        // dG = dH - T dS is the same as -RT ln K on the line, which keeps the strong covariance of dH and dS in its
        // error.
        var standardX = Kilo / Standard.Kelvin;
        var standardRT = GasConstant * Standard.Kelvin / Kilo;
        var range = ValidRange.Of(Quantity.Temperature, [.. sample.X.Select(VariedAt)]);
        return new Model(
            "1000/T (1/K)",
            hasK ? "ln K" : "ln k",
            x => line.At(1, x),
            Parameters: 2,
            [
                new("enthalpyKjMol", "ΔH", "kJ/mol", -GasConstant * slope, GasConstant * line.Error(1)),
                new(
                    "entropyJMolK",
                    "ΔS",
                    "J/(mol K)",
                    hasK ? GasConstant * intercept : null,
                    GasConstant * line.Error(0)
                ),
                new(
                    "gibbsKjMol",
                    "ΔG at 25 °C",
                    "kJ/mol",
                    hasK ? -standardRT * line.At(1, standardX) : null,
                    standardRT * line.ErrorOf(1, standardX)
                ),
                FittedValue.Statistic("r", "r", line.Correlation(sample.Y)),
            ]
        )
        {
            Findings = [new("isApparent", "apparent", !hasK)],
            Warnings = hasK
                ? sample
                    .Observations.Where(observation => observation.Find(Quantity.Distribution) is null)
                    .Select(observation => Assumption(observation, sample.Options))
                    .Append(
                        range.Contains(Standard.Kelvin)
                            ? null
                            : "ΔG is extrapolated: 25 °C is outside the measured range"
                    )
                : ["with no phase ratio, k gives no ΔS or ΔG, and an apparent ΔH: true in GC and LC, but not in MEKC"],
        };
    }

    private static double? Distribution(Observation observation, StudyOptions options) =>
        observation.Optional(Quantity.Distribution)
        ?? RetentionFactor(observation) * DistributionPerRetention(observation, options);
}
