namespace Retention.Science.Fitting;

/// <summary>
/// Two straight lines that meet, by least squares. The best join is either at a measured x, or where the lines fitted
/// apart to the points on each side of a gap cross inside that gap, so trying those few places finds it exactly.
/// </summary>
internal sealed class BrokenLine
{
    /// <summary>Two values of x on each side, and one more to judge the four parameters by.</summary>
    public const int LeastDistinct = 5;

    // Stricter than the usual 5%, since the join is put where it gains most.
    private const double BreakChance = 0.005;

    private readonly IReadOnlyList<double> y;
    private readonly LinearFit straight;

    // Terms: 1, (x - join) before it, (x - join) after it, and the model's derivative by the join, which gives the join
    // its error.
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

        var join = BestJoin(x, y);
        var joined = LinearFit.Solve([.. x.Select(value => Terms(value, join))], y);
        return joined is not null && Apart(join, Math.Min(join, levels[^3])) is { } linearised
            ? new BrokenLine(y, join, straight, joined, linearised)
            : null;

        LinearFit? Apart(double at, double lastBefore) =>
            LinearFit.Solve(
                [.. x.Select(double[] (value) => value > lastBefore ? [1, 0, value - at, 1] : [1, value - at, 0, 0])],
                y
            );
    }

    // Making two separate lines meet at a place adds gap² / (sum of their leverages there) to their sums of squares.
    // So running sums from both ends judge every place, in time that is linear once the points are sorted.
    private static double BestJoin(IReadOnlyList<double> x, IReadOnlyList<double> y)
    {
        var levels = x.Zip(y, (px, py) => (X: px, Y: py))
            .GroupBy(point => point.X)
            .OrderBy(level => level.Key)
            .ToList();
        var fromLevel = new RunningLine[levels.Count + 1];
        for (var i = levels.Count - 1; i >= 0; i--)
            fromLevel[i] = levels[i].Aggregate(fromLevel[i + 1], RunningLine.Add);

        var best = (Join: levels[1].Key, SumOfSquares: double.PositiveInfinity);
        var before = levels[0].Aggregate(default(RunningLine), RunningLine.Add);
        for (var last = 1; last < levels.Count - 2; last++)
        {
            before = levels[last].Aggregate(before, RunningLine.Add);
            var after = fromLevel[last + 1];
            var from = levels[last].Key;
            var to = levels[last + 1].Key;
            var crossing = from + (after.At(from) - before.At(from)) / (before.Slope - after.Slope);
            double[] joins = crossing > from && crossing < to ? [crossing] : [from, to];
            foreach (var join in joins)
            {
                var gap = before.At(join) - after.At(join);
                var sum =
                    before.SumOfSquares
                    + after.SumOfSquares
                    + gap * gap / (before.Leverage(join) + after.Leverage(join));
                if (sum < best.SumOfSquares)
                    best = (join, sum);
            }
        }
        return best.Join;
    }

    private static double[] Terms(double x, double join) => [1, Math.Min(0, x - join), Math.Max(0, x - join)];
}
