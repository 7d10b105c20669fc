namespace Retention.Science.Fitting;

/// <summary>
/// Two straight lines that meet, by least squares. The best join is either at a measured x, or where the lines fitted apart to
/// the points on each side of a gap cross inside that gap, so trying those few places finds it exactly.
/// </summary>
internal sealed class BrokenLine
{
    /// <summary>Two values of x on each side, and one more to judge the four parameters by.</summary>
    public const int LeastDistinct = 5;

    // Stricter than the usual 5%, since the join is put where it gains most.
    private const double BreakChance = 0.005;

    private readonly IReadOnlyList<double> y;
    private readonly LinearFit straight;

    // Terms: 1, (x - join) before it, (x - join) after it, and the model's derivative by the join, which gives the join its error.
    private readonly LinearFit linearised;
    private readonly LinearFit joined;

    private BrokenLine(
        IReadOnlyList<double> y,
        double join,
        LinearFit straight,
        LinearFit joined,
        LinearFit linearised
    ) => (this.y, Join, this.straight, this.joined, this.linearised) = (y, join, straight, joined, linearised);

    public double Join { get; }

    public double? JoinError => linearised.Error(3) / Math.Abs(SlopeBefore - SlopeAfter);

    public double SlopeBefore => joined.Coefficients[1];

    public double? SlopeBeforeError => linearised.Error(1);

    public double SlopeAfter => joined.Coefficients[2];

    public double? SlopeAfterError => linearised.Error(2);

    public double SumOfSquares => joined.SumOfSquares;

    /// <summary>Whether two lines fit so much better than one that noise does not explain it.</summary>
    public bool IsSignificant =>
        BreakChance
        > FitStatistics.ChanceOfGain(
            y,
            (straight.SumOfSquares, straight.DegreesOfFreedom),
            (joined.SumOfSquares, linearised.DegreesOfFreedom)
        );

    public double At(double x) => joined.At(Terms(x, Join));

    /// <summary>Null when there are too few distinct values of x.</summary>
    public static BrokenLine? Fit(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        var levels = x.Distinct().Order().ToList();
        if (levels.Count < LeastDistinct || LinearFit.Line(x, y) is not { } straight)
            return null;

        var joins = levels[1..^1];
        for (var i = 1; i < levels.Count - 2; i++)
        {
            // The step between the two separate lines, over the difference of their slopes, is how far on they cross.
            var apart = Apart(levels[i], lastBefore: levels[i]);
            var crossing = levels[i] + apart?.Coefficients[3] / (apart?.Coefficients[1] - apart?.Coefficients[2]);
            if (crossing > levels[i] && crossing < levels[i + 1])
                joins.Add(crossing.Value);
        }
        var (join, joined) = joins
            .Select(at => (at, Fit: LinearFit.Solve([.. x.Select(value => Terms(value, at))], y)))
            .MinBy(candidate => candidate.Fit?.SumOfSquares ?? double.PositiveInfinity);
        return joined is not null && Apart(join, Math.Min(join, levels[^3])) is { } linearised
            ? new BrokenLine(y, join, straight, joined, linearised)
            : null;

        LinearFit? Apart(double at, double lastBefore) =>
            LinearFit.Solve(
                [.. x.Select(double[] (value) => value > lastBefore ? [1, 0, value - at, 1] : [1, value - at, 0, 0])],
                y
            );
    }

    private static double[] Terms(double x, double join) => [1, Math.Min(0, x - join), Math.Max(0, x - join)];
}
