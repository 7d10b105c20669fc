using Retention.Science.Peaks;

namespace Retention.Science.Spectra.Deconvolution;

/// <summary>Finds which compounds make each peak of one ion's trace.</summary>
internal static class IonPeaks
{
    // A peak is mixed if other compounds give more than this share of its ion, the same bar as a doubtful baseline's.
    private const double MaxForeignShare = 0.05;

    /// <summary>The peaks, each with its main compound's spectrum, and flagged only if others share its ion.</summary>
    public static List<Peak> Attribute(IReadOnlyList<Peak> peaks, List<IonComponent> components, int mass)
    {
        var owned = components
            .Where(component => component.AreaOfIon(mass) > 0)
            .ToLookup(component => OwnerOf(component, peaks));
        return [.. peaks.Select((peak, i) => Attribute(peak, [.. owned[i]], mass))];
    }

    private static Peak Attribute(Peak peak, IonComponent[] components, int mass)
    {
        if (components.MaxBy(component => component.AreaOfIon(mass)) is not { } main)
            return peak;
        var foreign = components
            .Where(other => SpectrumMatcher.Match(other.Spectrum, main.Spectrum) < ComponentPeaks.SameCompound)
            .Sum(other => other.AreaOfIon(mass));
        // A component away from the apex rides on a compound that deconvolution did not find.
        var isFound = main.IsAt(peak.TimeMin);
        if (!isFound)
            foreign += main.AreaOfIon(mass);
        var isShared = foreign > MaxForeignShare * peak.Area;
        if (!isFound && !isShared)
            return peak;
        var flags = peak.Flags.Except([PeakFlags.MixedSpectrum]);
        return peak with
        {
            Spectrum = isFound ? main.Spectrum : peak.Spectrum,
            Flags = isShared ? [.. flags, PeakFlags.MixedSpectrum] : [.. flags],
        };
    }

    // Skimmed and fitted peaks overlap, so of those about a component the nearest owns it.
    private static int? OwnerOf(IonComponent component, IReadOnlyList<Peak> peaks) =>
        Enumerable
            .Range(0, peaks.Count)
            .Where(i => component.TimeMin >= peaks[i].StartMin && component.TimeMin <= peaks[i].EndMin)
            .Select(i => (int?)i)
            .MinBy(i => Math.Abs(peaks[i!.Value].TimeMin - component.TimeMin));
}
