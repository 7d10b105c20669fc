namespace Retention.Science.Fitting;

/// <summary>The least value of a function of one variable that may have several dips.</summary>
internal static class Scan
{
    // Each round narrows the interval to the two steps around its best point; eight rounds reach the limit of double
    // precision.
    private const int Rounds = 8;
    private const int FineSteps = 20;

    /// <summary>
    /// Where the function is least, ends included. A dip narrower than one of the first round's steps can be missed.
    /// </summary>
    public static double Least(Func<double, double> function, double from, double to, int firstSteps = 100)
    {
        var best = from;
        for (var (round, steps) = (0, firstSteps); round < Rounds; (round, steps) = (round + 1, FineSteps))
        {
            var step = (to - from) / steps;
            best = Enumerable.Range(0, steps).Select(i => from + i * step).Append(to).MinBy(function);
            from = Math.Max(from, best - step);
            to = Math.Min(to, best + step);
        }
        return best;
    }
}
