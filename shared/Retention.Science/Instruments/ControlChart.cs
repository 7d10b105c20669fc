using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Retention.Science.Instruments;

/// <summary>Why a point of a control chart is out of control.</summary>
public enum ChartSignal
{
    /// <summary>The value is beyond the limits for single values.</summary>
    Outlier,

    /// <summary>The smoothed value is beyond its limits.</summary>
    Drift,

    /// <summary>
    /// The smoothed index has gone a third of the way from where it began to the edge of its identification window.
    /// </summary>
    NearWindow,

    /// <summary>The compound was in every earlier check, and is not in this one.</summary>
    Missing,
}

/// <summary>A lower and an upper limit.</summary>
public sealed record Band(double Lower, double Upper)
{
    /// <summary>Whether a value lies within the limits.</summary>
    public bool Contains(double value) => value >= Lower && value <= Upper;

    internal static Band Around(double centre, double reach) => new(centre - reach, centre + reach);
}

/// <summary>One run's value on a control chart.</summary>
public sealed record ChartPoint(string RunId, DateTimeOffset AcquiredAt, double Value)
{
    /// <summary>The exponentially weighted moving average up to here.</summary>
    public double Smoothed { get; init; }

    /// <summary>The rule that it breaks, if one.</summary>
    public ChartSignal? Signal { get; init; }
}

/// <summary>
/// A Shewhart chart of single values together with an EWMA chart (Roberts 1959). The first points are the baseline.
/// Limits are prediction limits from Student's t, since the usual three sigma raise several times their nominal share
/// of false alarms when sigma comes from so few points.
/// </summary>
public sealed record ControlChart
{
    /// <summary>How many points set the centre and the limits.</summary>
    public const int BaselinePoints = 20;

    /// <summary>
    /// How many points must be in control before a signal has passed. It also fixes where an index began.
    /// </summary>
    internal const int SettlingPoints = 5;

    // The usual compromise: a shift of one sigma shows about as early as any weight allows.
    private const double Weight = 0.2;

    // The smoothed value lags by four points and single values scatter ahead of it, so half the way would warn too
    // late.
    private const double GuardShare = 1 / 3.0;

    /// <summary>The baseline's mean; null while the baseline is being gathered, as are the limits.</summary>
    public double? Centre { get; init; }

    /// <summary>The baseline's standard deviation, or the least that matters if that is larger.</summary>
    public double? StandardDeviation { get; init; }

    /// <summary>The limits for single values.</summary>
    public Band? Limits { get; init; }

    /// <summary>The limits for the smoothed values.</summary>
    public Band? SmoothedLimits { get; init; }

    /// <summary>For an index, the values within which the compound is named.</summary>
    public Band? Window { get; init; }

    /// <summary>The points, in order of acquisition.</summary>
    public IReadOnlyList<ChartPoint> Points { get; init; } = [];

    /// <summary>The latest signal that has not passed; null when the chart is in control.</summary>
    public ChartSignal? Signal { get; init; }

    /// <summary>Judges values in their order.</summary>
    /// <param name="leastDeviation">
    /// Stands in for a smaller standard deviation, so that a change too small to matter raises nothing.
    /// </param>
    /// <param name="falseAlarms">
    /// The chance, at most, that a point of a stable, normal process is out of control.
    /// </param>
    public static ControlChart Of(
        IReadOnlyList<ChartPoint> points,
        double leastDeviation,
        double falseAlarms,
        Band? window = null
    )
    {
        var chart = new ControlChart { Window = window };
        if (points.Count >= BaselinePoints)
        {
            var (mean, deviation) = points.Take(BaselinePoints).Select(point => point.Value).MeanStandardDeviation();
            deviation = Math.Max(deviation, leastDeviation);
            // Two rules, each with two sides.
            var reach = deviation * StudentT.InvCDF(0, 1, BaselinePoints - 1, 1 - falseAlarms / 4);
            chart = chart with
            {
                Centre = mean,
                StandardDeviation = deviation,
                Limits = Band.Around(mean, reach * Math.Sqrt(1 + 1.0 / BaselinePoints)),
                SmoothedLimits = Band.Around(mean, reach * Math.Sqrt(Weight / (2 - Weight) + 1.0 / BaselinePoints)),
            };
        }

        // A drift that begins within the baseline widens the limits. This guard needs no baseline.
        var start = points.Take(SettlingPoints).Select(point => point.Value).Mean();
        var guard =
            window?.Contains(start) == true
                ? new Band(start + GuardShare * (window.Lower - start), start + GuardShare * (window.Upper - start))
                : null;
        var judged = new List<ChartPoint>();
        var smoothed = start;
        foreach (var point in points)
        {
            smoothed += Weight * (point.Value - smoothed);
            var isFar = judged.Count >= BaselinePoints && !chart.Limits!.Contains(point.Value);
            var hasMoved = judged.Count >= BaselinePoints && !chart.SmoothedLimits!.Contains(smoothed);
            ChartSignal? signal = hasMoved ? ChartSignal.Drift : null;
            if (judged.Count >= SettlingPoints && guard?.Contains(smoothed) == false)
                signal = ChartSignal.NearWindow;
            else if (isFar && !(hasMoved && judged[^1].Signal is not null))
                signal = ChartSignal.Outlier;
            judged.Add(point with { Smoothed = smoothed, Signal = signal });
        }
        return chart with
        {
            Points = judged,
            Signal = judged.TakeLast(SettlingPoints).LastOrDefault(point => point.Signal is not null)?.Signal,
        };
    }
}
