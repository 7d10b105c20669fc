namespace Retention.Science.Spectra;

/// <summary>Compares one measured spectrum with references, by the weighted cosine.</summary>
/// <remarks>
/// An ion weighs its mass times the root of its intensity, after Stein and Scott, J. Am. Soc. Mass Spectrom. 5 (1994)
/// 859. The match is 0.75 of the cosine and 0.25 of the reverse cosine, which leaves out the ions that the reference
/// lacks.
/// </remarks>
internal sealed class SpectrumMatcher
{
    public const double ReverseShare = 0.25;

    /// <summary>
    /// Libraries start their scans at this mass or lower. Below its first ion, a reference may just not have looked.
    /// </summary>
    public const int MaxFirstMass = 85;

    // Ions under 0.2% of the base peak are noise, or missing from references.
    private const int MinIntensity = 20;

    // With less than this share of its squared weight among the masses compared, a spectrum is not matched at all.
    private const double MinComparedShare = 0.1;

    private static readonly MassRange AllMasses = new(1, MassSpectrum.MaxMass);

    private static readonly float[] Roots =
    [
        .. Enumerable
            .Range(0, MassSpectrum.BasePeakIntensity + 1)
            .Select(value => value < MinIntensity ? 0 : MathF.Sqrt(value)),
    ];

    private readonly MassRange range;
    private readonly float[] weights;

    // For each first mass of a reference, the length of the measured weights from there on; 0 where too little is left.
    private readonly double[] lengths = new double[MaxFirstMass + 1];

    /// <param name="range">The masses that the run scanned. A reference's other ions do not count.</param>
    public SpectrumMatcher(MassSpectrum measured, MassRange range)
    {
        this.range = range;
        weights = new float[Math.Max(range.Last, MaxFirstMass) + 1];
        foreach (var ion in measured.Ions)
        {
            if (ion.Mass >= range.First && ion.Mass <= range.Last)
                weights[ion.Mass] = Weight(ion);
        }
        var total = weights.Sum(weight => (double)weight * weight);
        var squares = total;
        for (var mass = 0; mass <= MaxFirstMass; mass++)
        {
            lengths[mass] = squares >= MinComparedShare * total ? Math.Sqrt(squares) : 0;
            squares -= (double)weights[mass] * weights[mass];
        }
    }

    /// <summary>The measured weight at each mass.</summary>
    public ReadOnlySpan<float> Weights => weights;

    public static float Weight(Ion ion) => ion.Mass * Roots[ion.Intensity];

    /// <summary>The mass from which a reference is compared.</summary>
    public static int FirstMass(MassSpectrum reference) => Math.Min((int)reference.Ions[0].Mass, MaxFirstMass);

    /// <summary>The match of two spectra over all masses.</summary>
    public static double Match(MassSpectrum measured, MassSpectrum reference) =>
        new SpectrumMatcher(measured, AllMasses).Match(reference);

    /// <summary>
    /// The length of the measured weights from a reference's first mass on; 0 if they cannot be compared.
    /// </summary>
    public double LengthFrom(int firstMass) => lengths[firstMass];

    /// <summary>From 0, for no ion in common, to 1.</summary>
    public double Match(MassSpectrum reference)
    {
        var first = range.First;
        var last = range.Last;
        var product = 0.0;
        var referenceSquares = 0.0;
        var sharedSquares = 0.0;
        foreach (var ion in reference.Ions)
        {
            double weight = Weight(ion);
            if (ion.Mass < first || ion.Mass > last || weight == 0)
                continue;
            double measured = weights[ion.Mass];
            product += weight * measured;
            referenceSquares += weight * weight;
            sharedSquares += measured * measured;
        }
        var length = lengths[FirstMass(reference)];
        if (product == 0 || length == 0)
            return 0;
        var projection = product / Math.Sqrt(referenceSquares);
        return Math.Min(
            1,
            (1 - ReverseShare) * projection / length + ReverseShare * projection / Math.Sqrt(sharedSquares)
        );
    }
}
