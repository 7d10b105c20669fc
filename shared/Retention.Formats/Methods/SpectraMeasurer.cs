using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;
using Retention.Science.Signals;
using Retention.Science.Spectra;

namespace Retention.Formats.Methods;

/// <summary>Measures a channel of a GC-MS run together with its spectra.</summary>
internal static class SpectraMeasurer
{
    /// <summary>Whether the channel has survey scans of a gas chromatograph, and something needs them.</summary>
    public static bool AppliesTo(Channel channel, Method method, Func<bool> needsSpectra) =>
        channel.Scans is { Kind.Level: 1 }
        && method.Technique is Technique.GcProgrammed or Technique.GcIsothermal
        && (method.Integration.Deconvolve || channel.Ion is not null || needsSpectra());

    public static Measurement Measure(Channel channel, Method method, Trace? blank)
    {
        var scans = channel.ReadScans();
        if (channel.Scans!.Kind.IsSelectedIon || MassScans.AreSelectedIons(scans))
        {
            var selected = Measurement.Of(channel.Trace, method, blank);
            // An export may keep the total ion current alone, with every scan empty.
            var hasIons = scans.Any(scan => !scan.Masses.IsEmpty);
            return selected with { Facts = selected.Facts with { IsSelectedIon = hasIons ? true : null } };
        }
        if (channel.Ion is { } mass)
            return PeakSpectra.AddForIon(Measurement.Of(channel.Trace, method, blank), scans, mass);
        if (!method.Integration.Deconvolve)
            return PeakSpectra.Add(Measurement.Of(channel.Trace, method, blank), scans);

        // The ions' traces divide the total current's peaks, so no shapes are fitted to it.
        var undivided = method with { Integration = method.Integration with { Deconvolve = false } };
        return PeakSpectra.Deconvolve(
            Measurement.Of(channel.Trace, undivided, blank),
            scans,
            method,
            blank is not null
        );
    }
}
