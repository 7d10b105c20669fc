namespace Retention.Science.Instruments;

/// <summary>How well an instrument's times repeat from one run of a mixture to the next.</summary>
/// <param name="Percent">The relative standard deviation.</param>
/// <param name="Pairs">The pairs of successive runs that it rests on.</param>
public sealed record TimeRepeatability(double Percent, int Pairs)
{
    // One difference gives no standard deviation worth the name.
    private const int MinPairs = 2;

    // A compound that moves by more than this share of its time is misnamed, or the method has changed.
    private const double MaxChange = 0.1;

    /// <summary>
    /// From the mean square successive difference (von Neumann), which a slow trend does not inflate.
    /// </summary>
    /// <param name="series">
    /// For each mixture its runs in order of acquisition, and for each run its compounds' times.
    /// </param>
    /// <returns>Null unless at least two pairs of successive runs share a compound.</returns>
    public static TimeRepeatability? Of(IEnumerable<IReadOnlyList<IReadOnlyDictionary<string, double>>> series)
    {
        List<double> squares =
        [
            .. series.SelectMany(runs => runs.Zip(runs.Skip(1), MeanSquareChange)).OfType<double>(),
        ];
        return squares.Count < MinPairs ? null : new(100 * Math.Sqrt(squares.Average() / 2), squares.Count);
    }

    private static double? MeanSquareChange(
        IReadOnlyDictionary<string, double> before,
        IReadOnlyDictionary<string, double> after
    ) =>
        before
            .Keys.Where(after.ContainsKey)
            .Select(compound => after[compound] / before[compound] - 1)
            .Where(change => Math.Abs(change) <= MaxChange)
            .Average(change => (double?)(change * change));
}
