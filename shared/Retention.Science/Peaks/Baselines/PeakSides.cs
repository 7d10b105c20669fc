using System.Runtime.CompilerServices;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>The least-squares line through one side of a peak.</summary>
/// <param name="X">The middle of the side.</param>
/// <param name="Y">The line's level there.</param>
/// <param name="Misfit">The weighted sum of squared residuals.</param>
internal readonly record struct SideLine(double X, double Y, double Slope, double Misfit)
{
    public double At(double point) => Y + Slope * (point - X);
}

/// <summary>The signal on both sides of a peak, as a few means of each, and the curves that may join them.</summary>
internal readonly struct PeakSides
{
    /// <summary>The means taken on each side.</summary>
    public const int Blocks = 6;

    // A cubic can stand for an exponential that falls by up to this many decay lengths under the peak.
    private const double MaxDecays = 3;

    // Over fewer decay lengths than this, an exponential is a parabola.
    private const double MinDecays = 0.05;

    private readonly Row places;
    private readonly Row levels;
    private readonly Row weights;
    private readonly int countBefore;

    /// <param name="before">The points of the side that ends at <paramref name="from"/>.</param>
    /// <param name="after">The points of the side that starts at <paramref name="to"/>.</param>
    /// <param name="origin">That of the polynomial.</param>
    public PeakSides(ScaledSignal signal, int from, int to, int before, int after, double origin)
    {
        From = from;
        To = to;
        countBefore = Math.Min(Blocks, before);
        Count = countBefore + Math.Min(Blocks, after);
        Block = (before + after) / (double)Count;
        for (var side = 0; side < 2; side++)
        {
            var start = side == 0 ? from - before + 1 : to;
            var length = side == 0 ? before : after;
            var blocks = Math.Min(Blocks, length);
            for (int block = 1, i = side * countBefore, first = start; block <= blocks; block++, i++)
            {
                var next = start + (blocks == Blocks ? block * length / Blocks : block);
                places[i] = (first + next - 1) * 0.5;
                levels[i] = signal.Mean(first, next - 1);
                weights[i] = next - first;
                first = next;
            }
        }
        var residuals = levels;
        Polynomial = new OrthogonalFit(places, residuals, weights, origin);
    }

    /// <summary>The last point of the side before the peak.</summary>
    public int From { get; }

    /// <summary>The first point of the side after it.</summary>
    public int To { get; }

    /// <summary>The polynomials through both sides.</summary>
    public readonly OrthogonalFit Polynomial;

    /// <summary>The number of means.</summary>
    public int Count { get; }

    /// <summary>The points in a mean, on average.</summary>
    public double Block { get; }

    public SideLine Before() => Line(levels, 0, countBefore);

    public SideLine After() => Line(levels, countBefore, Count);

    /// <summary>The standard deviation of a mean about a curve with so many parameters.</summary>
    public double Scatter(double misfit, int parameters) => Math.Sqrt(misfit / (Count - parameters) / Block);

    /// <summary>
    /// An exponential on a line, as the tail of a solvent is. Null unless the sides fall the same way and level off.
    /// </summary>
    public (Cubic Curve, double Misfit)? Exponential(double origin)
    {
        var before = Before();
        var after = After();
        if (before.Slope * after.Slope <= 0 || after.Slope <= before.Slope)
            return null;
        var rate = Math.Log(after.Slope / before.Slope) / (after.X - before.X);
        var decays = Math.Abs(rate) * (To - From);
        if (decays < MinDecays || decays > MaxDecays)
            return null;
        var terms = new Row();
        for (var i = 0; i < Count; i++)
            terms[i] = Math.Exp(rate * (places[i] - origin));
        var ofTerms = Line(terms, 0, Count);
        var ofLevels = Line(levels, 0, Count);
        var projection = 0.0;
        for (var i = 0; i < Count; i++)
            projection += weights[i] * (terms[i] - ofTerms.At(places[i])) * (levels[i] - ofLevels.At(places[i]));
        var size = projection / ofTerms.Misfit;
        double At(double point) => ofLevels.At(point) + size * (Math.Exp(rate * (point - origin)) - ofTerms.At(point));
        return (Cubic.Along(At, From, To, origin), Math.Max(0, ofLevels.Misfit - size * projection));
    }

    private SideLine Line(ReadOnlySpan<double> values, int start, int end)
    {
        var total = 0.0;
        var x = 0.0;
        var y = 0.0;
        for (var i = start; i < end; i++)
        {
            total += weights[i];
            x += weights[i] * places[i];
            y += weights[i] * values[i];
        }
        x /= total;
        y /= total;
        var xx = 0.0;
        var xy = 0.0;
        var yy = 0.0;
        for (var i = start; i < end; i++)
        {
            xx += weights[i] * (places[i] - x) * (places[i] - x);
            xy += weights[i] * (places[i] - x) * (values[i] - y);
            yy += weights[i] * (values[i] - y) * (values[i] - y);
        }
        return new SideLine(x, y, xy / xx, Math.Max(0, yy - xy * xy / xx));
    }

    [InlineArray(2 * Blocks)]
    private struct Row
    {
        private double first;
    }
}
