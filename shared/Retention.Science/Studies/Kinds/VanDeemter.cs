using Retention.Science.Fitting;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// Plate height against velocity, and the velocity at which it is least (Rouessac and Rouessac 2022, chapter 1).
/// </summary>
internal sealed class VanDeemter()
    : StudyKind(
        "van-deemter",
        "Van Deemter",
        "H = A + B/u + C u",
        "velocity_cm_per_s and plate_height_mm, or length_m, hold_up_min and plates",
        Quantity.Velocity,
        leastDistinct: 4
    )
{
    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Velocity, Quantity.PlateHeight],
            [Quantity.Length, Quantity.HoldUpTime, Quantity.Plates],
            [Quantity.Length, Quantity.Velocity, Quantity.Plates],
            [Quantity.Length, Quantity.HoldUpTime, Quantity.PlateHeight],
        ];

    private protected override Quantity[] GroupedBy => [Quantity.Temperature];

    // u = L/t0 and H = L/N, where they are not given.
    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (
            observation.Optional(Quantity.Velocity)
                ?? 100 * observation.Need(Quantity.Length) / (60 * observation.Need(Quantity.HoldUpTime)),
            observation.Optional(Quantity.PlateHeight)
                ?? 1000 * observation.Need(Quantity.Length) / observation.Need(Quantity.Plates)
        );

    private protected override Model Fit(Sample sample)
    {
        var fit = sample.Solve(Terms);
        var a = fit.Coefficients[0];
        var b = fit.Coefficients[1];
        var c = fit.Coefficients[2];
        var best = Math.Sqrt(b / c);
        var turns = b > 0 && c > 0 && Gains(over: u => [1, u]) && Gains(over: u => [1, 1 / u]);
        var isReal = turns && best >= sample.X.Min() && best <= sample.X.Max();
        return new Model(
            Quantity.Velocity.Title,
            Quantity.PlateHeight.Title,
            u => fit.At(Terms(u)),
            Parameters: 3,
            [
                new("a", "A", "mm", a, fit.Error(0)),
                new("b", "B", "mm cm/s", b, fit.Error(1)),
                new("c", "C", "mm s/cm", c, fit.Error(2)),
                new(
                    "optimumVelocityCmS",
                    "best velocity",
                    "cm/s",
                    isReal ? best : null,
                    fit.ErrorOf(0, best / (2 * b), -best / (2 * c))
                ),
                new(
                    "minimumHeightMm",
                    "least height",
                    "mm",
                    isReal ? a + 2 * Math.Sqrt(b * c) : null,
                    fit.ErrorOf(Terms(best))
                ),
                FittedValue.Statistic("r", "r", fit.Correlation(sample.Y)),
            ]
        )
        {
            Findings = [new("hasMinimum", "has minimum", isReal)],
            Warnings =
            [
                isReal ? null
                : turns
                    ? FormattableString.Invariant(
                        $"no minimum within the measured range; measure near {best:G3} cm/s to find it"
                    )
                : "no minimum: B and C are not both clearly above zero",
            ],
        };

        bool Gains(Func<double, double[]> over) => fit.ChanceOfGain(sample.Solve(over), sample.Y) < Sample.Significance;
    }

    private static double[] Terms(double velocity) => [1, 1 / velocity, velocity];
}
