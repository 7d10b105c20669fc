namespace Retention.Science.Fitting;

/// <summary>A least-squares line that takes its points one at a time, by Welford's updates of centred sums.</summary>
internal readonly record struct RunningLine(int Count, double MeanX, double MeanY, double Sxx, double Sxy, double Syy)
{
    public double Slope => Sxy / Sxx;

    public double SumOfSquares => Syy - Slope * Sxy;

    public static RunningLine Add(RunningLine line, (double X, double Y) point)
    {
        var count = line.Count + 1;
        var dx = point.X - line.MeanX;
        var dy = point.Y - line.MeanY;
        var weight = (double)line.Count / count;
        return new(
            count,
            line.MeanX + dx / count,
            line.MeanY + dy / count,
            line.Sxx + weight * dx * dx,
            line.Sxy + weight * dx * dy,
            line.Syy + weight * dy * dy
        );
    }

    public double At(double x) => MeanY + Slope * (x - MeanX);

    /// <summary>The variance of the line's value at a place, in units of one point's variance.</summary>
    public double Leverage(double x) => 1.0 / Count + (x - MeanX) * (x - MeanX) / Sxx;
}
