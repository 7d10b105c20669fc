using Retention.Science.Fitting;
using static Retention.Science.Studies.FittedValue;
using static Retention.Science.Studies.Partition;

namespace Retention.Science.Studies.Kinds;

/// <summary>
/// The index against temperature by three models, with its minimum (Ciążyńska-Halarewicz and Kowalska, eqs. 1 to 9).
/// </summary>
internal sealed class IndexTemperature()
    : StudyKind(
        "index-temperature",
        "Index against temperature",
        "I = A + B/T + C ln T",
        "temperature_c or temperature_k; index",
        Quantity.Temperature,
        leastDistinct: 3
    )
{
    /// <summary>The curves have three parameters. With fewer temperatures than this, only the line is fitted.</summary>
    public const int LeastForCurves = 4;

    // A ladder's own members have one index at every temperature, and no model needs to explain that.
    private const double FlatIndex = 1e-6;

    public override IReadOnlyList<IReadOnlyList<Quantity>> Needs =>
        [
            [Quantity.Temperature, Quantity.Index],
        ];

    private protected override (double X, double Y) Locate(Observation observation, StudyOptions options) =>
        (observation.Need(Quantity.Temperature), observation.Need(Quantity.Index));

    /// <summary>Whether the curve fits better than a line by more than noise explains.</summary>
    public static bool Bends(Sample sample, LogarithmicCurve curve) =>
        curve.Fit.ChanceOfGain(sample.Line(), sample.Y) < Sample.Significance;

    private protected override Model Fit(Sample sample)
    {
        var mean = sample.X.Average();
        var line = sample.Solve(t => [1, t - mean]);
        var enough = sample.X.Distinct().Count() >= LeastForCurves;
        var curve = enough ? LogarithmicCurve.Of(sample.X, sample.Y) ?? throw Sample.Singular() : null;
        var antoine = enough ? AntoineCurve.Of(sample.X, sample.Y) : null;

        // Noise gives flat data a C of either sign, and a "minimum" in the middle; so C must stand clear of zero.
        var rising =
            curve is { C: > 0 } && curve.Fit.ChanceOfGain(sample.Solve(t => [1, 1 / t]), sample.Y) < Sample.Significance
                ? curve
                : null;
        var turning =
            rising is not null && rising.B / rising.C > sample.X.Min() && rising.B / rising.C < sample.X.Max()
                ? rising
                : null;
        var minimum = turning?.B / turning?.C;
        var minimumError = turning?.Fit.ErrorOf(0, 1 / turning.C, -turning.B / (turning.C * turning.C));
        var potential = -100 * GasConstant * mean / rising?.C;

        List<(string, Func<double, double>)> curves = [("line", t => line.At(1, t - mean))];
        if (curve is not null)
            curves.Insert(0, ("A + B/T + C ln T", curve.At));
        if (antoine is not null)
            curves.Add(("Antoine", antoine.At));
        return new Model(
            Quantity.Temperature.Title,
            Quantity.Index.Title,
            curves[0].Item2,
            Parameters: curve is null ? 2 : 3,
            [
                new("indexPerK", "dI/dT", "1/K", line.Coefficients[1], line.Error(1)),
                new("minimumK", "minimum", "K", minimum, minimumError),
                new("activationEnthalpyJMol", "ΔH‡", "J/mol", -GasConstant * minimum, GasConstant * minimumError),
                new(
                    "methylenePotentialJMol",
                    "Δμ(CH2)",
                    "J/mol",
                    potential,
                    -potential * rising?.Fit.Error(2) / rising?.C
                ),
                new("a", "A", null, curve?.A, curve?.AError, ValueRole.Detail),
                new("b", "B", "K", curve?.B, curve?.Fit.Error(1), ValueRole.Detail),
                new("c", "C", null, curve?.C, curve?.Fit.Error(2), ValueRole.Detail),
                new("meanIndex", "I at mean T", null, line.Coefficients[0], line.Error(0), ValueRole.Detail),
                new("antoineA", "Antoine a", null, antoine?.A.Value, antoine?.A.Error, ValueRole.Detail),
                new("antoineB", "Antoine b", "K", antoine?.B.Value, antoine?.B.Error, ValueRole.Detail),
                new("antoineC", "Antoine c", "K", antoine?.C.Value, antoine?.C.Error, ValueRole.Detail),
                new("antoineInversePerK", "1/(mean T + c)", "1/K", antoine?.Q, antoine?.QError, ValueRole.Detail),
                Statistic("meanTemperatureK", "mean T", mean, "K"),
                .. Statistics("line", "line", line, sample),
                .. Statistics("antoine", "Antoine", antoine?.Fit, sample),
                Statistic("r", "r", curve?.Fit.Correlation(sample.Y)),
                Statistic("f", "F", curve?.Fit.FisherF(sample.Y)),
            ]
        )
        {
            Name = curves[0].Item1,
            Rivals = curves[1..],
            Findings =
            [
                new("hasMinimum", "has minimum", turning is not null),
                new("isCurved", "curved", curve is not null && Bends(sample, curve)),
            ],
            Warnings =
            [
                enough
                    ? null
                    : $"too few distinct points for the curves, which need {LeastForCurves} temperatures: "
                        + "only the line is fitted",
                enough && antoine is null && sample.Y.Max() - sample.Y.Min() > FlatIndex
                    ? "Antoine's equation does not fit these points"
                    : null,
            ],
        };
    }

    private static FittedValue[] Statistics(string name, string label, LinearFit? fit, Sample sample) =>
        [
            Statistic($"{name}R", $"{label} r", fit?.Correlation(sample.Y)),
            Statistic($"{name}F", $"{label} F", fit?.FisherF(sample.Y)),
            Statistic($"{name}S", $"{label} s", fit?.Deviation),
        ];
}
