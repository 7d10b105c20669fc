namespace Retention.Science.Peaks.Deconvolution;

/// <summary>
/// One fitted peak. Its centre and width are in the fit's unit of time, its area in the fit's units of time and height.
/// </summary>
internal sealed record Component(double Area, double Centre, double Width, double Skew)
{
    public const int Parameters = 4;

    /// <summary>The index of the region that it stands for; null for a shoulder.</summary>
    public int? Region { get; init; }

    /// <summary>The Gaussian of a given height and half width at half height.</summary>
    public static Component Gaussian(double height, double centre, double half) =>
        new(height * half * Math.Sqrt(Math.PI / Math.Log(2)), centre, half / Math.Sqrt(2 * Math.Log(2)), 0);

    public double At(double x, PeakShape shape) => Area / Width * shape.At((x - Centre) / Width, Skew).Height;

    public double Apex(PeakShape shape) => Centre + Width * shape.Apex(Skew);

    public (double From, double To) Extent(PeakShape shape)
    {
        var (from, to) = shape.Extent(Skew);
        return (Centre + Width * from, Centre + Width * to);
    }

    /// <summary>
    /// Takes a step in the logarithm of the area, the centre, the logarithm of the width and the skew. The logarithms
    /// keep both positive, and the bounds keep one poor step from throwing a peak across its neighbours.
    /// </summary>
    public Component Moved(ReadOnlySpan<double> step, PeakShape shape) =>
        this with
        {
            Area = Area * Math.Exp(Math.Clamp(step[0], -1, 1)),
            Centre = Centre + Math.Clamp(step[1], -Width, Width),
            Width = Width * Math.Exp(Math.Clamp(step[2], -0.5, 0.5)),
            Skew = Math.Clamp(Skew + step[3], (Skew - shape.MostSkew) / 2, (Skew + shape.MostSkew) / 2),
        };
}
