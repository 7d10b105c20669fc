namespace Retention.Science.OvenModels;

/// <summary>Leaves out the few measurements that all the others contradict, such as a mistyped time.</summary>
internal static class OutlierSearch
{
    // Seven standard deviations: the model's own error stays below this, and a slip of the hand does not.
    private const double MinGain = 50;

    // If more than this share of chi² is left, the fault does not lie with those measurements alone.
    private const double MaxShareLeft = 0.25;

    // Only this many of the largest residuals are tried, so that the cost stays in proportion to the measurements.
    private const int MaxSuspects = 12;

    /// <summary>The fit without the outliers, and the measurements that it kept.</summary>
    /// <param name="fit">Its first residuals are those of the measurements given, in their order.</param>
    /// <param name="minKept">One more than can be fitted exactly, so that those kept can be seen to agree.</param>
    public static (LeastSquaresSolution Solution, List<T> Kept) Fit<T>(
        List<T> measurements,
        Func<List<T>, LeastSquaresSolution> fit,
        int minKept
    )
    {
        minKept = Math.Max(minKept, measurements.Count / 2 + 1);
        var accepted = (Solution: fit(measurements), Kept: measurements);
        var trial = accepted;
        // Two slips can hide each other, so the search goes on past a removal that is not enough by itself.
        while (trial.Kept.Count > minKept && trial.Solution.ChiSquared > MinGain)
        {
            var before = trial.Solution.ChiSquared;
            trial = WithoutWorst(trial.Solution, trial.Kept, fit);
            if (before - trial.Solution.ChiSquared < MinGain)
                break;
            // Few measurements agree by chance, so several are blamed together only where two thirds remain.
            var mayBlame =
                trial.Kept.Count == accepted.Kept.Count - 1 || 3 * trial.Kept.Count >= 2 * measurements.Count;
            if (mayBlame && trial.Solution.ChiSquared <= MaxShareLeft * accepted.Solution.ChiSquared)
                accepted = trial;
        }
        return accepted;
    }

    private static (LeastSquaresSolution Solution, List<T> Kept) WithoutWorst<T>(
        LeastSquaresSolution solution,
        List<T> kept,
        Func<List<T>, LeastSquaresSolution> fit
    ) =>
        Enumerable
            .Range(0, kept.Count)
            .OrderByDescending(i => Math.Abs(solution.Residuals[i]))
            .Take(MaxSuspects)
            .Select(suspect => kept.Where((_, i) => i != suspect).ToList())
            .Select(rest => (Solution: fit(rest), Kept: rest))
            .MinBy(trial => trial.Solution.ChiSquared);
}
