using Retention.Science.Fitting;

namespace Retention.Science.Quantitation;

/// <summary>A calibration line with the covariance that reading an amount from it needs.</summary>
internal sealed class Regression
{
    // ICH Q2: the limits of detection and quantitation in residual deviations, and the range of an assay about its one
    // standard.
    private const double DetectionDeviations = 3.3;
    private const double QuantitationDeviations = 10;
    private const double AssayRange = 0.2;

    public const int MinQuadraticLevels = 3;

    private readonly LinearFit fit;

    private Regression(LinearFit fit, CalibrationLine line) => (this.fit, Line) = (fit, line);

    public CalibrationLine Line { get; }

    /// <summary>
    /// Fits the standards by weighted least squares. Null where they give no curve that rises over their range.
    /// </summary>
    public static Regression? Fit(
        string analyte,
        IReadOnlyList<CalibrationPoint> points,
        Weighting weighting,
        bool throughZero,
        bool isQuadratic = false
    )
    {
        List<double> levels = [.. points.Select(point => point.Amount).Distinct().Order()];
        if (!levels.Exists(level => level > 0))
            return null;
        var lowest = levels.First(level => level > 0);
        var isSingle = levels.Count == 1;
        if (isQuadratic && levels.Count < MinQuadraticLevels)
            return null;
        throughZero |= isSingle;
        double[] weights = [.. points.Select(point => Weight(point.Amount, lowest, weighting))];
        var fit = LinearFit.Solve(
            [.. points.Select(point => Terms(point.Amount, throughZero, isQuadratic))],
            [.. points.Select(point => point.Response)],
            weights
        );
        if (fit is null || !(fit.Coefficients[0] > 0))
            return null;

        var slope = fit.Coefficients[0];
        var intercept = throughZero ? 0 : fit.Coefficients[1];
        var last = fit.Coefficients.Count - 1;
        var curvature = isQuadratic ? fit.Coefficients[last] : 0;
        if (slope + 2 * curvature * levels[^1] <= 0)
            return null;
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
                Curvature = isQuadratic ? curvature : null,
                CurvatureError = isQuadratic ? fit.Error(last) : null,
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
                                    point.Amount > 0
                                        ? 100 * Solve(point.Response - intercept, slope, curvature) / point.Amount
                                        : null,
                            }
                    ),
                ],
            }
        );
    }

    /// <summary>The amount for one response, with the uncertainty from its own scatter and from the line's.</summary>
    /// <returns>No amount where the response lies beyond the turn of a quadratic curve.</returns>
    public (double? Amount, double? Uncertainty) Read(double response)
    {
        var curvature = Line.Curvature ?? 0;
        if (Solve(response - Line.Intercept, Line.Slope, curvature) is not { } amount)
            return (null, null);
        var lowest = Line.Points.Where(point => point.Amount > 0).Min(point => point.Amount);
        var scatter = fit.Deviation / Math.Sqrt(Weight(amount, lowest, Line.Weighting));
        if (
            scatter is not { } own
            || fit.ErrorOf(Terms(amount, Line.ThroughZero, Line.Curvature is not null)) is not { } line
        )
            return (amount, null);
        return (amount, double.Hypot(own, line) / (Line.Slope + 2 * curvature * amount));
    }

    // The root on the rising branch, in the form that loses no digits when the curvature is slight.
    private static double? Solve(double netResponse, double slope, double curvature)
    {
        if (curvature == 0)
            return netResponse / slope;
        var discriminant = slope * slope + 4 * curvature * netResponse;
        return discriminant > 0 ? 2 * netResponse / (slope + Math.Sqrt(discriminant)) : null;
    }

    private static double[] Terms(double amount, bool throughZero, bool isQuadratic)
    {
        double[] linear = throughZero ? [amount] : [amount, 1];
        return isQuadratic ? [.. linear, amount * amount] : linear;
    }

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
