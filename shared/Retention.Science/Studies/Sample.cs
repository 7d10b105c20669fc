using Retention.Science.Fitting;

namespace Retention.Science.Studies;

/// <summary>A group's used observations, on the axes of its model.</summary>
internal sealed record Sample(IReadOnlyList<Observation> Observations, double[] X, double[] Y, StudyOptions Options)
{
    /// <summary>The usual level at which an effect counts as real.</summary>
    public const double Significance = 0.05;

    public LinearFit Line() => Solve(x => [1, x]);

    public LinearFit Solve(Func<double, double[]> terms) =>
        LinearFit.Solve([.. X.Select(terms)], Y) ?? throw Singular();

    /// <summary>Whether a line's slope differs from zero by more than noise explains.</summary>
    public bool HasSlope(LinearFit line) => line.ChanceOfGain(Solve(_ => [1]), Y) < Significance;

    public static InputException Singular() =>
        new("the fit is singular: the points lie too close together to determine the model");
}
