using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra.Deconvolution;

namespace Retention.Science.Spectra;

/// <summary>Adds what a GC-MS run's full scans show to the peaks of one of its traces.</summary>
/// <remarks>Scans are read in order of time, and only those about the peak at hand are held.</remarks>
public static class PeakSpectra
{
    /// <summary>
    /// Gives each peak the spectrum of its apex, less the background, and flags those whose spectrum changes.
    /// </summary>
    public static Measurement Add(Measurement measured, IEnumerable<MassScan> scans)
    {
        Peak[] peaks = [.. measured.Peaks];
        using var buffer = new ScanBuffer(scans);
        foreach (var i in Enumerable.Range(0, peaks.Length).OrderBy(i => ApexSpectrum.Needs(peaks[i]).FromMin))
        {
            var (fromMin, toMin) = ApexSpectrum.Needs(peaks[i]);
            peaks[i] = ApexSpectrum.AddTo(peaks[i], buffer.Window(fromMin, toMin));
        }
        return measured with { Peaks = peaks, Facts = measured.Facts with { MassRange = buffer.Finish() } };
    }

    /// <summary>
    /// Divides the peaks of the total ion current among the compounds that the ions' traces show in them.
    /// </summary>
    /// <param name="measured">The peaks of the total ion current.</param>
    /// <param name="scans">The scans, which are read twice.</param>
    /// <param name="method">The method that the peaks were measured by. What it leaves out stays out.</param>
    /// <param name="isBlankSubtracted">
    /// If so, compounds under no peak are left out, since they may be the blank's.
    /// </param>
    public static Measurement Deconvolve(
        Measurement measured,
        IEnumerable<MassScan> scans,
        Method method,
        bool isBlankSubtracted = false
    )
    {
        measured = Add(measured, scans);
        var components = IonDeconvolver.Find(scans, measured);
        return measured with
        {
            Peaks = ComponentPeaks.Divide(measured.Peaks, components, method.Integration, !isBlankSubtracted),
        };
    }

    /// <summary>
    /// Gives each peak of one ion's trace the deconvolved spectrum of the compound that makes most of it, and flags
    /// those to which other compounds add.
    /// </summary>
    /// <param name="measured">The peaks of the ion's trace. Their figures are kept.</param>
    /// <param name="scans">The scans, which are read twice.</param>
    /// <param name="mass">The ion's nominal mass.</param>
    public static Measurement AddForIon(Measurement measured, IEnumerable<MassScan> scans, int mass)
    {
        measured = Add(measured, scans);
        return measured with { Peaks = IonPeaks.Attribute(measured.Peaks, IonDeconvolver.Find(scans, measured), mass) };
    }
}
