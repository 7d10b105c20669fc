using MathNet.Numerics.Distributions;

namespace Retention.Science.Fitting;

/// <summary>How well a least-squares fit with a constant term describes its points.</summary>
internal static class FitStatistics
{
    // Differences under this share of the data's size are rounding, and must not pass for an effect in noiseless data.
    private const double Rounding = 1e-9;

    /// <summary>The multiple correlation coefficient r; null when the values do not vary.</summary>
    public static double? Correlation(this LinearFit fit, IReadOnlyList<double> y) =>
        Spread(y) > RoundingSquares(y) ? Math.Sqrt(Math.Max(0, 1 - fit.SumOfSquares / Spread(y))) : null;

    /// <summary>Fisher's F of the whole model against a constant; null when the fit is exact.</summary>
    public static double? FisherF(this LinearFit fit, IReadOnlyList<double> y) =>
        fit.SumOfSquares > RoundingSquares(y)
            ? (Spread(y) - fit.SumOfSquares) / (fit.Coefficients.Count - 1) / (fit.SumOfSquares / fit.DegreesOfFreedom)
            : null;

    /// <summary>
    /// The chance that noise alone lets the fuller of two nested models gain as much as it does (an F test).
    /// </summary>
    public static double ChanceOfGain(
        IReadOnlyList<double> y,
        (double Squares, int Freedom) plain,
        (double Squares, int Freedom) full
    )
    {
        var gain = plain.Squares - full.Squares;
        var spent = plain.Freedom - full.Freedom;
        if (full.Freedom <= 0 || spent <= 0 || gain <= RoundingSquares(y))
            return 1;
        var ratio = gain / spent / (Math.Max(full.Squares, RoundingSquares(y)) / full.Freedom);
        return 1 - FisherSnedecor.CDF(spent, full.Freedom, ratio);
    }

    /// <summary>The same test for a fit against one with fewer terms.</summary>
    public static double ChanceOfGain(this LinearFit full, LinearFit plain, IReadOnlyList<double> y) =>
        ChanceOfGain(y, (plain.SumOfSquares, plain.DegreesOfFreedom), (full.SumOfSquares, full.DegreesOfFreedom));

    /// <summary>The sum of squares about the mean.</summary>
    public static double Spread(IReadOnlyList<double> values)
    {
        var mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }

    /// <summary>The sample standard deviation; null for one value.</summary>
    public static double? Deviation(IReadOnlyList<double> values) =>
        values.Count > 1 ? Math.Sqrt(Spread(values) / (values.Count - 1)) : null;

    /// <summary>The standard error of the mean; null for one value.</summary>
    public static double? ErrorOfMean(IReadOnlyList<double> values) => Deviation(values) / Math.Sqrt(values.Count);

    private static double RoundingSquares(IReadOnlyList<double> y) =>
        Rounding * Rounding * y.Sum(value => value * value);
}
