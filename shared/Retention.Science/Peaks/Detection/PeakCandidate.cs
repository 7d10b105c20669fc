namespace Retention.Science.Peaks.Detection;

/// <summary>
/// A peak as its curvature shows it, before it has limits. Places and widths are in points, heights in counts.
/// </summary>
/// <param name="Centre">The middle between its inflection points.</param>
/// <param name="Width">The standard deviation of the Gaussian that curves as it does.</param>
/// <param name="Height">The height of that Gaussian.</param>
/// <param name="Noise">The standard deviation of the bulge at its scale and place.</param>
internal sealed record PeakCandidate(double Centre, double Width, double Height, double Noise)
{
    /// <summary>
    /// Its bulge over that of whatever fills its neighbourhood at its scale, be it noise or other peaks.
    /// </summary>
    public double Contrast { get; init; }

    /// <summary>How convex the less convex of its sides is, beside its bulge: 0.45 for a lone Gaussian.</summary>
    public double FootShare { get; init; }

    /// <summary>The same of the more convex side.</summary>
    public double DeepFootShare { get; init; }

    /// <summary>
    /// Whether it is much wider than the run's typical peak and much lower than its tallest, as wander is.
    /// </summary>
    public bool IsBroadAndLow { get; init; }

    public int Point => (int)(Centre + 0.5);

    /// <summary>Proportional to its area.</summary>
    public double Size => Height * Width;

    public static double[] Centres(List<PeakCandidate> candidates)
    {
        var centres = new double[candidates.Count];
        for (var i = 0; i < centres.Length; i++)
            centres[i] = candidates[i].Centre;
        return centres;
    }
}
