using Retention.Science.Spectra;

namespace Retention.Reports.Plots;

/// <summary>One ion as it is drawn.</summary>
/// <param name="Percent">Its height, in percent of the base peak.</param>
public sealed record SpectrumStick(int Mass, double Percent, bool IsLabelled);

/// <summary>The mass axis and the labels of a mirrored spectrum, which pages and reports share.</summary>
public sealed class SpectrumLayout
{
    // Ions under this percentage are too low to see, and do not stretch the axis.
    private const double MinVisiblePercent = 0.5;
    private const double MinLabelledPercent = 3;

    // A label needs this share of the axis to each side free of taller ions.
    private const double LabelRoom = 0.03;

    private const int AxisMargin = 6;

    public SpectrumLayout(MassSpectrum measured, MassSpectrum? reference)
    {
        Ion[] ions = [.. measured.Ions, .. reference is null ? [] : reference.Ions];
        int[] visible = [.. ions.Where(ion => Percent(ion) >= MinVisiblePercent).Select(ion => (int)ion.Mass)];
        FirstMass = visible.Min() - AxisMargin;
        LastMass = visible.Max() + AxisMargin;
    }

    public int FirstMass { get; }

    public int LastMass { get; }

    /// <summary>The ions of one of the two spectra that lie on the axis.</summary>
    public IEnumerable<SpectrumStick> Sticks(MassSpectrum spectrum)
    {
        var ions = Array.FindAll(spectrum.Ions.ToArray(), ion => ion.Mass > FirstMass && ion.Mass < LastMass);
        var room = LabelRoom * (LastMass - FirstMass);
        bool IsTallestNearby(Ion ion) =>
            ions.Where(other => Math.Abs(other.Mass - ion.Mass) <= room).MaxBy(other => other.Intensity) == ion;
        return ions.Select(ion => new SpectrumStick(
            ion.Mass,
            Percent(ion),
            Percent(ion) >= MinLabelledPercent && IsTallestNearby(ion)
        ));
    }

    private static double Percent(Ion ion) => 100.0 * ion.Intensity / MassSpectrum.BasePeakIntensity;
}
