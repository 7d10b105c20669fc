namespace Retention.Science.Studies;

/// <summary>What a kind of study makes of a sample.</summary>
/// <param name="XTitle">The x axis.</param>
/// <param name="YTitle">The y axis.</param>
/// <param name="Curve">The fitted model.</param>
/// <param name="Parameters">How many numbers were fitted, for the degrees of freedom.</param>
/// <param name="Values">The results.</param>
internal sealed record Model(
    string XTitle,
    string YTitle,
    Func<double, double> Curve,
    int Parameters,
    IReadOnlyList<FittedValue> Values
)
{
    public string Name { get; init; } = "fit";

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public IReadOnlyList<(string Name, Func<double, double> Curve)> Rivals { get; init; } = [];

    /// <summary>Null stands for a warning that does not apply.</summary>
    public IEnumerable<string?> Warnings { get; init; } = [];

    public Func<Observation, IReadOnlyList<FittedValue>> PointValues { get; init; } = _ => [];
}
