namespace Retention.Science.Quantitation;

/// <summary>
/// Response against amount for one analyte. With an internal standard, the response is relative to one unit of it.
/// </summary>
public sealed record CalibrationLine
{
    /// <summary>The compound.</summary>
    public required string Analyte { get; init; }

    /// <summary>The response for one unit of amount; in a quadratic curve, at no amount.</summary>
    public double Slope { get; init; }

    /// <summary>Its standard error.</summary>
    public double? SlopeError { get; init; }

    /// <summary>The response at no amount.</summary>
    public double Intercept { get; init; }

    /// <summary>Its standard error; null where the line is forced through the origin.</summary>
    public double? InterceptError { get; init; }

    /// <summary>The coefficient of the amount's square; null in a straight line.</summary>
    public double? Curvature { get; init; }

    /// <summary>Its standard error.</summary>
    public double? CurvatureError { get; init; }

    /// <summary>The residual standard deviation; in a weighted line, at the lowest standard.</summary>
    public double? Deviation { get; init; }

    /// <summary>The share of the responses' weighted variance about their mean that the line explains.</summary>
    public double? RSquared { get; init; }

    /// <summary>The standards' weights.</summary>
    public Weighting Weighting { get; init; }

    /// <summary>Whether the line is forced through the origin.</summary>
    public bool ThroughZero { get; init; }

    /// <summary>The start of the calibrated range.</summary>
    public double LowestAmount { get; init; }

    /// <summary>The end of the calibrated range.</summary>
    public double HighestAmount { get; init; }

    /// <summary>3.3 deviations over the slope (ICH Q2).</summary>
    public double? DetectionLimit { get; init; }

    /// <summary>10 deviations over the slope (ICH Q2).</summary>
    public double? QuantitationLimit { get; init; }

    /// <summary>The standards.</summary>
    public IReadOnlyList<CalibrationPoint> Points { get; init; } = [];

    /// <summary>The fitted response for an amount.</summary>
    public double ResponseAt(double amount) => Intercept + (Slope + (Curvature ?? 0) * amount) * amount;
}

/// <summary>One injection of a standard.</summary>
/// <param name="Injection">Its place in the sequence, from 1.</param>
/// <param name="Amount">The analyte's known amount.</param>
/// <param name="Response">The measured response.</param>
public sealed record CalibrationPoint(int Injection, double Amount, double Response)
{
    /// <summary>The response less the line's.</summary>
    public double Residual { get; init; }

    /// <summary>The amount read back from the line, as a share of the known one.</summary>
    public double? RecoveryPercent { get; init; }
}
