using Retention.Science.Fitting;

namespace Retention.Science.Quantitation;

/// <summary>A calibration line with the covariance that reading an amount from it needs.</summary>
internal sealed class Regression
{
    // ICH Q2: the limits of detection and quantitation in residual deviations, and the range of an assay about its one standard.
    private const double DetectionDeviations = 3.3;
    private const double QuantitationDeviations = 10;
    private const double AssayRange = 0.2;

    private readonly LinearFit fit;

    private Regression(LinearFit fit, CalibrationLine line) => (this.fit, Line) = (fit, line);

    public CalibrationLine Line { get; }

    /// <summary>Fits the standards by weighted least squares. Null where they give no rising line.</summary>
    public static Regression? Fit(
        string analyte,
        IReadOnlyList<CalibrationPoint> points,
        Weighting weighting,
        bool throughZero
    )
    {
        List<double> levels = [.. points.Select(point => point.Amount).Distinct().Order()];
        if (!levels.Exists(level => level > 0))
            return null;
        var (lowest, isSingle) = (levels.First(level => level > 0), levels.Count == 1);
        throughZero |= isSingle;
        double[] weights = [.. points.Select(point => Weight(point.Amount, lowest, weighting))];
        var fit = LinearFit.Solve(
            [.. points.Select(point => Terms(point.Amount, throughZero))],
            [.. points.Select(point => point.Response)],
            weights
        );
        if (fit is null || !(fit.Coefficients[0] > 0))
            return null;

        var (slope, intercept) = (fit.Coefficients[0], throughZero ? 0 : fit.Coefficients[1]);
        var mean = points.Select((point, i) => weights[i] * point.Response).Sum() / weights.Sum();
        var total = points.Select((point, i) => weights[i] * Math.Pow(point.Response - mean, 2)).Sum();
        return new(
            fit,
            new CalibrationLine
            {
                Analyte = analyte,
                Slope = slope,
                SlopeError = fit.Error(0),
                Intercept = intercept,
                InterceptError = throughZero ? null : fit.Error(1),
                Deviation = fit.Deviation,
                RSquared = !isSingle && total > 0 ? 1 - fit.SumOfSquares / total : null,
                Weighting = weighting,
                ThroughZero = throughZero,
                LowestAmount = isSingle ? (1 - AssayRange) * lowest : lowest,
                HighestAmount = isSingle ? (1 + AssayRange) * lowest : levels[^1],
                // The scatter at one level says nothing of the scatter near zero.
                DetectionLimit = isSingle ? null : DetectionDeviations * fit.Deviation / slope,
                QuantitationLimit = isSingle ? null : QuantitationDeviations * fit.Deviation / slope,
                Points =
                [
                    .. points.Select(
                        (point, i) =>
                            point with
                            {
                                Residual = fit.Residuals[i],
                                RecoveryPercent =
                                    point.Amount > 0 ? 100 * (point.Response - intercept) / slope / point.Amount : null,
                            }
                    ),
                ],
            }
        );
    }

    /// <summary>The amount for one response, with the uncertainty from its own scatter and from the line's.</summary>
    public (double Amount, double? Uncertainty) Read(double response)
    {
        var amount = (response - Line.Intercept) / Line.Slope;
        var lowest = Line.Points.Where(point => point.Amount > 0).Min(point => point.Amount);
        var scatter = fit.Deviation / Math.Sqrt(Weight(amount, lowest, Line.Weighting));
        return (
            amount,
            scatter is { } own && fit.ErrorOf(Terms(amount, Line.ThroughZero)) is { } line
                ? double.Hypot(own, line) / Line.Slope
                : null
        );
    }

    private static double[] Terms(double amount, bool throughZero) => throughZero ? [amount] : [amount, 1];

    // The lowest standard has the weight 1, and so has anything below it, where 1/x would grow without bound.
    private static double Weight(double amount, double lowest, Weighting weighting) =>
        Math.Pow(
            lowest / Math.Max(amount, lowest),
            weighting switch
            {
                Weighting.InverseAmount => 1,
                Weighting.InverseSquare => 2,
                _ => 0,
            }
        );
}
