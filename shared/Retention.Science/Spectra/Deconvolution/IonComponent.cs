namespace Retention.Science.Spectra.Deconvolution;

/// <summary>One compound, as deconvolution finds it.</summary>
/// <param name="TimeMin">When its ions peak.</param>
/// <param name="WidthHalfMin">Its width at half height.</param>
/// <param name="Spectrum">Its spectrum, free of its neighbours' ions and the background.</param>
/// <param name="TimesMin">The times of the scans that it spans.</param>
/// <param name="Profile">What it adds to the total ion current in each of them.</param>
/// <param name="Background">The total ion current in the first and last of them.</param>
/// <param name="SignalToNoise">
/// That of its clearest ion, on the scale of <see cref="Peaks.Peak.SignalToNoise"/>.
/// </param>
internal sealed record IonComponent(
    double TimeMin,
    double WidthHalfMin,
    MassSpectrum Spectrum,
    double[] TimesMin,
    double[] Profile,
    (double Start, double End) Background,
    double SignalToNoise
)
{
    private const double SecondsPerMinute = 60;

    // An apex within this share of the width is the component's own.
    private const double SameApex = 0.35;

    public double Height => Profile.Max();

    public double Area => AreaBetween(TimesMin[0], TimesMin[^1]);

    public bool IsAt(double timeMin) => Math.Abs(timeMin - TimeMin) <= SameApex * WidthHalfMin;

    /// <summary>The part of its area that one nominal mass carries.</summary>
    public double AreaOfIon(int mass) =>
        Area * Spectrum.IntensityAt(mass) / Spectrum.Ions.ToArray().Sum(ion => ion.Intensity);

    /// <summary>The area of the profile between two times, in counts times seconds.</summary>
    public double AreaBetween(double fromMin, double toMin)
    {
        var area = 0.0;
        for (var i = 1; i < TimesMin.Length; i++)
        {
            var overlap = Math.Min(toMin, TimesMin[i]) - Math.Max(fromMin, TimesMin[i - 1]);
            if (overlap > 0)
                area += overlap * (Profile[i - 1] + Profile[i]) / 2;
        }
        return area * SecondsPerMinute;
    }
}
