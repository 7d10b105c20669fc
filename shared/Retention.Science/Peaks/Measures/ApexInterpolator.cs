using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>The apex of a peak, placed between the points.</summary>
/// <param name="Height">In counts.</param>
/// <param name="Clipped">Whether the top is cut flat; the time is then the middle of the flat.</param>
internal sealed record PeakApex(double TimeMin, double UncertaintyMin, double Height, bool Clipped = false);

/// <summary>Places the apex of a profile between its points, or recognises a flat top.</summary>
internal static class ApexInterpolator
{
    // The top is fitted as at most this many means, so that the cost does not depend on the sampling rate.
    private const int MostMeans = 21;

    // In standard deviations: points this close to the highest are level with it.
    private const double Level = 5;

    // A flat top may tilt or flicker by this share of its height, and is this share as wide as ten times further down.
    private const double MinDrop = 0.008;
    private const double FlatWidthShare = 0.72;

    /// <summary>
    /// Fits a cubic to the logarithm of the top, which is exact for a Gaussian and follows a tail. The uncertainty
    /// joins what the noise does to that fit and what a different fit shows of the shape's own effect.
    /// </summary>
    /// <param name="top">The highest point.</param>
    /// <param name="noiseOfMean">The standard deviation of the mean of so many points.</param>
    public static PeakApex Of(Profile profile, int top, int radius, Func<int, double> noiseOfMean)
    {
        var height = profile.Smooth(top, radius);
        var sigma = noiseOfMean(1);
        if (FlatTop(profile, top, radius, sigma) is { } flat)
            return flat;

        // The fainter the peak, the more of it is fitted: a tenth at 10,000 standard deviations, half at 30.
        var level = height * (1 - Math.Clamp(1.3 * Math.Pow(sigma / height, 0.28), 0.05, 0.6));
        var front = top - profile.Below(level, top, -1, radius);
        var back = profile.Below(level, top, 1, radius) - top;
        var reach = Math.Max(1, Math.Min(Math.Min(front, back) * 3 / 2, (front + back) / 2));
        if (
            reach == 1
            && top >= 2
            && top + 2 < profile.Count
            && Math.Min(profile.Heights[top - 2], profile.Heights[top + 2]) > height / 50
        )
            reach = 2;
        int Side(int points) => Math.Min(Math.Max(2, points), reach);
        var from = Math.Max(0, top - Side(front));
        var to = Math.Min(profile.Count - 1, top + Side(back));
        var size = (to - from) / MostMeans + 1;
        var count = (to - from + 1) / size;
        var origin = profile.Times[top];
        var span = (profile.Times[to] - profile.Times[from]) / 2;
        // Filtered noise acts on the fit like white noise that gives the same mean over half the window.
        var variance = Math.Pow(noiseOfMean(reach), 2) * reach / size;
        var x = new double[count];
        var y = new double[count];
        var weights = new double[count];
        for (int i = 0, first = from; i < count; i++, first += size)
        {
            var mean = Math.Max(profile.Mean(first, first + size - 1), height / 100);
            x[i] = ((profile.Times[first] + profile.Times[first + size - 1]) / 2 - origin) / span;
            (y[i], weights[i]) = (Math.Log(mean / height), mean * mean / variance);
        }
        var cubic = Vertex(x, y, weights, 3);
        if ((cubic ?? Vertex(x, y, weights, 2)) is not { } vertex)
            return new PeakApex(origin, span / Math.Sqrt(3), height);
        var other = cubic is null
            ? null
            : Vertex(
                x,
                y,
                weights,
                count >= 7 ? 5
                    : count >= 5 ? 4
                    : 2
            );
        // Two nested fits differ by noise too; only what exceeds twice that is the shape's doing. With no second fit,
        // allow a twentieth of the window, which is what a moderate tail shifts a parabola through three points.
        var shape = other is { } second
            ? Math.Pow(second.X - vertex.X, 2) - 4 * Math.Abs(second.Variance - vertex.Variance)
            : 0.05 * 0.05;
        return new PeakApex(
            origin + span * vertex.X,
            span * Math.Sqrt(vertex.Variance + Math.Max(0, shape)),
            height * Math.Exp(vertex.Y)
        );
    }

    /// <summary>A clipped top, whose true apex may lie anywhere along it.</summary>
    public static PeakApex Flat(double startMin, double endMin, double height) =>
        new((startMin + endMin) / 2, (endMin - startMin) / Math.Sqrt(12), height, Clipped: true);

    private static (double X, double Y, double Variance)? Vertex(double[] x, double[] y, double[] weights, int degree)
    {
        if (LocalPolynomial.Fit(x, y, weights, degree) is not { } fit)
            return null;
        var at = 0.0;
        var (slope, curvature) = fit.Derivatives(at);
        for (var step = 0; step < 6; step++)
            (slope, curvature) = fit.Derivatives(at -= slope / curvature);
        return
            curvature < 0
            && at > x[0]
            && at < x[^1]
            && Math.Abs(slope) < -1e-6 * curvature
            && Math.Abs(fit.At(at)) < 0.5
            ? (at, fit.At(at), fit.SlopeVariance(at) / (curvature * curvature))
            : null;
    }

    /// <summary>
    /// A rounded top is a third as wide just under its highest point as it is ten times further down, and two merged
    /// peaks up to two thirds. A flat top has corners, so it is nearly as wide. The first level lies below the noise on
    /// the flat.
    /// </summary>
    private static PeakApex? FlatTop(Profile profile, int top, int radius, double sigma)
    {
        var height = profile.Smooth(top, radius);
        var drop = Math.Max(MinDrop * height, Level * sigma);
        if (
            10 * drop > height / 2
            || profile.Crossing(height - drop, top, -1, radius / 2) is not { } start
            || profile.Crossing(height - drop, top, 1, radius / 2) is not { } end
        )
            return null;
        var below =
            profile.Crossing(height - 10 * drop, top, 1, radius)
            - profile.Crossing(height - 10 * drop, top, -1, radius);
        var isFlat =
            end - start > FlatWidthShare * below && end - start > 3 * (profile.Times[top] - profile.Times[top - 1]);
        return isFlat ? Flat(start, end, height) : null;
    }

    /// <summary>
    /// The flat of a top at which the recorded signal stops dead, as at the end of a converter's range; null for any
    /// other.
    /// </summary>
    public static (int From, int To)? Ceiling(ReadOnlySpan<double> signal, int top, double sigma)
    {
        var from = top;
        var to = top;
        while (from > 0 && Math.Abs(signal[from - 1] - signal[top]) <= Level * sigma)
            from--;
        while (to < signal.Length - 1 && Math.Abs(signal[to + 1] - signal[top]) <= Level * sigma)
            to++;
        // As far again from the middle, a parabola has fallen four times as much; a corner has fallen far more.
        var beyond = (to - from) / 2 + 1;
        var fall =
            signal[top]
            - Math.Max(signal[Math.Max(0, from - beyond)], signal[Math.Min(signal.Length - 1, to + beyond)]);
        return to - from >= 2 && fall > 12 * Level * sigma ? (from, to) : null;
    }
}
