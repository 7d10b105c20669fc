using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>The weighted mean of several curves through one peak's sides, whose limits may differ.</summary>
/// <param name="width">The peak's, in points.</param>
internal sealed class SideFitMean(ScaledSignal signal, double width)
{
    // In widths: a curve counts fully this far beyond its limits, and not at all from this far on.
    private const double NearWidths = 1;
    private const double FarWidths = 4;

    private readonly List<(SideFit Fit, double Weight)> fits = new(8);

    public void Add(SideFit fit, double weight)
    {
        if (weight > 0)
            fits.Add((fit, weight));
    }

    /// <summary>The mean; null where there is no curve.</summary>
    public SideFit? Result()
    {
        if (fits.Count == 0)
            return null;
        var total = 0.0;
        foreach (var (_, weight) in fits)
            total += weight;
        double from = 0,
            to = 0,
            trust = 0,
            error = 0,
            rough = 0,
            area = 0;
        foreach (var (fit, weight) in fits)
        {
            var share = weight / total;
            from += share * fit.From;
            to += share * fit.To;
            trust += share * (fit.Trust - 1);
            error += share * fit.AreaError;
            rough += share * fit.RoughError;
            area += share * Area(fit);
        }
        var variance = 0.0;
        foreach (var (fit, weight) in fits)
        {
            var offset = Area(fit) - area;
            variance += weight / total * offset * offset;
        }
        var curve = Cubic.Along(Level, from, to, fits[0].Fit.Curve.Origin);
        // The trust is summed as its shortfall, so that full trust stays exactly 1.
        return new SideFit(from, to, 1 + trust, error, rough, curve)
        {
            Disagreement = Math.Sqrt(Math.Max(0, variance - (error * error - rough * rough))),
        };
    }

    private double Area(SideFit fit) =>
        (signal.Mean((int)fit.From, (int)fit.To) - fit.Curve.Mean(fit.From, fit.To)) * (fit.To - fit.From + 1);

    /// <summary>The mean of the curves that reach a point. Far beyond its limits, a cubic means nothing.</summary>
    private double Level(double point)
    {
        var sum = 0.0;
        var total = 0.0;
        foreach (var (fit, weight) in fits)
        {
            var beyond = Math.Max(fit.From - point, point - fit.To) / width;
            var share = weight * Linear.Ramp(beyond, FarWidths, NearWidths);
            sum += share * fit.Curve.At(point);
            total += share;
        }
        return sum / total;
    }
}
