using Retention.Science.Indices;

namespace Retention.Science.Spectra;

/// <summary>
/// What an electron-ionisation spectrum shows of a ladder's member: its series, and by its molecular ion its length.
/// </summary>
internal static class HomologueSpectra
{
    private const int Methylene = 14;

    // CnH2n+2 weighs 14n + 2. The methyl ester of an acid with n carbons weighs 14n + 46.
    private const int AlkaneOffset = 2;
    private const int EsterOffset = 46;

    // The alkyl ions 57, 71, 85, ... carry at least this share of an alkane's signal from m/z 50 up.
    private const int FirstCountedMass = 50;
    private const int Butyl = 57;
    private const double MinAlkylShare = 0.45;

    // Saturated methyl esters give the McLafferty ion, 74, and 87. These are their least shares of the base peak.
    private const int McLafferty = 74;
    private const int EsterFragment = 87;
    private const double MinMcLaffertyShare = 0.5;
    private const double MinEsterFragmentShare = 0.2;

    // A molecular ion is clear from this intensity on: 0.05% of the base peak.
    private const int MinMolecularIon = 5;

    // It outweighs each of the ions within a methylene's mass above it, except its own isotopes, by this factor.
    private const double MinContrast = 2;

    public static bool IsMember(MassSpectrum spectrum, HomologousSeries series)
    {
        if (series == HomologousSeries.MethylEsters)
        {
            return spectrum.IntensityAt(McLafferty) >= MinMcLaffertyShare * MassSpectrum.BasePeakIntensity
                && spectrum.IntensityAt(EsterFragment) >= MinEsterFragmentShare * MassSpectrum.BasePeakIntensity;
        }
        if (series != HomologousSeries.Alkanes || spectrum.BasePeak is not (43 or 57 or 71 or 85))
            return false;
        var total = 0;
        var alkyl = 0;
        foreach (var ion in spectrum.Ions)
        {
            if (ion.Mass < FirstCountedMass)
                continue;
            total += ion.Intensity;
            alkyl += (ion.Mass - Butyl) % Methylene == 0 ? ion.Intensity : 0;
        }
        return total > 0 && alkyl >= MinAlkylShare * total;
    }

    /// <summary>
    /// The carbon number by the heaviest clear ion that could be the molecule; null where there is none.
    /// </summary>
    /// <remarks>
    /// A long alkane's molecular ion is faint, so one spectrum can mislead: see <see cref="SpectralLadder"/>.
    /// </remarks>
    public static int? CarbonOf(MassSpectrum spectrum, HomologousSeries series)
    {
        var offset = series == HomologousSeries.Alkanes ? AlkaneOffset : EsterOffset;
        for (var i = spectrum.Ions.Length - 1; i >= 0 && spectrum.Ions[i].Mass > EsterFragment - 2; i--)
        {
            var ion = spectrum.Ions[i];
            if ((ion.Mass - offset) % Methylene == 0 && IsMolecularIon(spectrum, ion))
                return (ion.Mass - offset) / Methylene;
        }
        return null;
    }

    private static bool IsMolecularIon(MassSpectrum spectrum, Ion ion)
    {
        // In an alkane, 14n + 2 is also the isotope of each alkyl ion, which is then the stronger of the two.
        if (ion.Intensity < MinMolecularIon || spectrum.IntensityAt(ion.Mass - 1) >= ion.Intensity)
            return false;
        var losesEthylOrPropyl = spectrum.IntensityAt(ion.Mass - 29) > 0 || spectrum.IntensityAt(ion.Mass - 43) > 0;
        var above = Enumerable.Range(ion.Mass + 3, Methylene - 2).Max(spectrum.IntensityAt);
        return losesEthylOrPropyl && ion.Intensity >= MinContrast * above;
    }
}
