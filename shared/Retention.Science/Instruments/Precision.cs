using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Retention.Science.Instruments;

/// <summary>How far a cell departs from the others (ISO 5725-2).</summary>
public enum Consistency
{
    /// <summary>Within the 5% critical values.</summary>
    Consistent,

    /// <summary>Beyond a 5% critical value.</summary>
    Straggler,

    /// <summary>Beyond a 1% critical value.</summary>
    Outlier,
}

/// <summary>One instrument's results for one quantity.</summary>
/// <param name="Bias">Its mean less the general mean.</param>
/// <param name="MandelH">
/// Its bias over the standard deviation of all the means; null with fewer than three instruments.
/// </param>
/// <param name="MandelK">Its standard deviation over the pooled one.</param>
public sealed record PrecisionCell(
    string Instrument,
    int Runs,
    double Mean,
    double? StandardDeviation,
    double Bias,
    double? MandelH,
    double? MandelK,
    Consistency Consistency
);

/// <summary>
/// Repeatability and reproducibility by the one-way analysis of variance of ISO 5725-2, with each instrument as a
/// laboratory and cells of any size. Outlying cells are marked and kept: discarding one is a person's decision.
/// </summary>
/// <param name="Mean">The general mean of all results.</param>
/// <param name="RepeatabilitySd">Within one instrument; null where none has two results.</param>
/// <param name="BetweenInstrumentsSd">Null also with one instrument.</param>
public sealed record Precision(
    double Mean,
    double? RepeatabilitySd,
    double? BetweenInstrumentsSd,
    IReadOnlyList<PrecisionCell> Cells
)
{
    // 1.96 times the root of 2, rounded as in ISO 5725-6: two results differ by less in 95% of cases.
    private const double LimitFactor = 2.8;

    /// <summary>Among results from any instruments.</summary>
    public double? ReproducibilitySd =>
        (RepeatabilitySd, BetweenInstrumentsSd) is ({ } within, { } between) ? double.Hypot(within, between) : null;

    /// <summary>
    /// The reproducibility's standard deviation as a share of the mean, by which a time and an index can be compared.
    /// </summary>
    public double? ReproducibilityPercent => Mean == 0 ? null : 100 * ReproducibilitySd / Math.Abs(Mean);

    /// <summary>The repeatability limit r.</summary>
    public double? RepeatabilityLimit => LimitFactor * RepeatabilitySd;

    /// <summary>The reproducibility limit R.</summary>
    public double? ReproducibilityLimit => LimitFactor * ReproducibilitySd;

    /// <summary>The precision of results; null where there are none.</summary>
    public static Precision? Of(IEnumerable<(string Instrument, double Value)> results)
    {
        var cells = results
            .GroupBy(result => result.Instrument, result => result.Value)
            .Select(cell =>
                (
                    Name: cell.Key,
                    Runs: cell.Count(),
                    Mean: cell.Mean(),
                    Variance: cell.Count() > 1 ? cell.Variance() : (double?)null
                )
            )
            .ToList();
        if (cells.Count == 0)
            return null;
        var count = cells.Count;
        var total = cells.Sum(cell => cell.Runs);
        var mean = cells.Sum(cell => cell.Runs * cell.Mean) / total;
        var within = total > count ? cells.Sum(cell => (cell.Runs - 1) * cell.Variance) / (total - count) : null;
        var among =
            count > 1 ? cells.Sum(cell => cell.Runs * Math.Pow(cell.Mean - mean, 2)) / (count - 1) : (double?)null;
        var effectiveRuns = (total - cells.Sum(cell => (double)cell.Runs * cell.Runs) / total) / (count - 1);

        var (meanOfMeans, spreadOfMeans) = cells.Select(cell => cell.Mean).MeanStandardDeviation();
        var replicated = cells.Count(cell => cell.Runs > 1);
        return new Precision(
            mean,
            Root(within),
            Root((among - within) / effectiveRuns),
            [
                .. cells.Select(cell =>
                {
                    var h = count > 2 && spreadOfMeans > 0 ? (cell.Mean - meanOfMeans) / spreadOfMeans : (double?)null;
                    var k = replicated > 1 && within > 0 ? Root(cell.Variance / within) : null;
                    bool IsBeyond(double level) =>
                        (h is { } offset && Math.Abs(offset) > CriticalH(count, level))
                        || (k is not null && k > CriticalK(cell.Runs - 1, total - count, level));
                    return new PrecisionCell(
                        cell.Name,
                        cell.Runs,
                        cell.Mean,
                        Root(cell.Variance),
                        cell.Mean - mean,
                        h,
                        k,
                        (IsBeyond(0.01), IsBeyond(0.05)) switch
                        {
                            (true, _) => Consistency.Outlier,
                            (_, true) => Consistency.Straggler,
                            _ => Consistency.Consistent,
                        }
                    );
                }),
            ]
        );
    }

    internal static double CriticalH(int cells, double level)
    {
        var t = StudentT.InvCDF(0, 1, cells - 2, 1 - level / 2);
        return (cells - 1) * t / Math.Sqrt(cells * (t * t + cells - 2));
    }

    // A cell's share of the pooled sum of squares follows a beta distribution. With equal cells this is the standard's
    // table.
    internal static double CriticalK(int freedom, int pooledFreedom, double level) =>
        Math.Sqrt(Beta.InvCDF(freedom / 2.0, (pooledFreedom - freedom) / 2.0, 1 - level) * pooledFreedom / freedom);

    // The standard takes a negative estimate of a variance as zero.
    private static double? Root(double? variance) => variance is { } value ? Math.Sqrt(Math.Max(value, 0)) : null;
}
