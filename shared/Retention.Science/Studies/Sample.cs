using Retention.Science.Fitting;

namespace Retention.Science.Studies;

/// <summary>A group's used observations, on the axes of its model.</summary>
internal sealed record Sample(IReadOnlyList<Observation> Observations, double[] X, double[] Y, StudyOptions Options)
{
    /// <summary>The usual level at which an effect counts as real.</summary>
    public const double Significance = 0.05;

    public LinearFit Line() => Solve(x => [1, x]);

    public LinearFit Solve(Func<double, double[]> terms) => LinearFit.Solve([.. X.Select(terms)], Y) ?? throw Singular();

    /// <summary>Whether a line's slope differs from zero by more than noise explains.</summary>
    public bool HasSlope(LinearFit line) => line.ChanceOfGain(Solve(_ => [1]), Y) < Significance;

    public static InputException Singular() => new("the fit is singular: the points lie too close together to determine the model");
}

/// <summary>What a kind of study makes of a sample.</summary>
/// <param name="XTitle">The x axis.</param>
/// <param name="YTitle">The y axis.</param>
/// <param name="Curve">The fitted model.</param>
/// <param name="Parameters">How many numbers were fitted, for the degrees of freedom.</param>
/// <param name="Values">The results.</param>
internal sealed record Model(string XTitle, string YTitle, Func<double, double> Curve, int Parameters, IReadOnlyList<FittedValue> Values)
{
    public string Name { get; init; } = "fit";

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IReadOnlyList<(string Name, Func<double, double> Curve)> Rivals { get; init; } = [];

    /// <summary>Null stands for a warning that does not apply.</summary>
    public IEnumerable<string?> Warnings { get; init; } = [];

    public Func<Observation, IReadOnlyList<FittedValue>> PointValues { get; init; } = _ => [];
}
