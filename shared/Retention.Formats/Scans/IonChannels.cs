using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Spectra;

namespace Retention.Formats.Scans;

/// <summary>The trace of one nominal mass as a channel, called <c>m/z 93</c>.</summary>
internal static partial class IonChannels
{
    /// <summary>
    /// The nominal mass that a channel's name asks for; null if it asks for none, or the file has such a channel.
    /// </summary>
    public static int? MassOf(Recording recording, string? wanted)
    {
        if (recording.PeakTable is not null || wanted is null || IonName().Match(wanted) is not { Success: true } match)
            return null;
        if (recording.Channels.Any(channel => channel.Name.Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase)))
            return null;
        return MassSpectrum.NominalMass(Numbers.Printed(match.Groups[1].Value) ?? 0);
    }

    /// <summary>The ion's trace in the first kind of scan that records it.</summary>
    /// <exception cref="InputException">The recording has no spectra, or none with this ion.</exception>
    public static Channel Extract(Recording recording, int mass)
    {
        if (mass == 0)
            throw new InputException($"An ion's m/z must be between 1 and {MassSpectrum.MaxMass}.");
        var sources = recording.Channels.Where(channel => channel.Scans is not null).ToList();
        if (sources.Count == 0)
            throw new InputException($"It holds no mass spectra, so there is no trace of m/z {mass}.");
        // Fragments, the other polarity and a lock mass are other measurements, which must not stand in silently.
        var main = sources[0].Scans!.Kind;
        foreach (var source in sources.Where(source => IsLike(source.Scans!.Kind, main)))
        {
            var trace = MassScans.IonTraces(source.ReadScans(), [mass])[0];
            if (trace.Signal.Span.ContainsAnyExcept(0))
                return source with
                {
                    Name = $"m/z {mass}",
                    Trace = trace,
                    Ion = mass,
                    Description = null,
                    VendorPeaks = [],
                };
        }
        throw new InputException($"No scan has an ion of m/z {mass}.");
    }

    private static bool IsLike(ScanKind kind, ScanKind main) =>
        kind.Level == main.Level && kind.Polarity == main.Polarity && !kind.IsReference;

    [GeneratedRegex(@"^\s*m/?z\s*[=:]?\s*([0-9]+(?:[.,][0-9]+)?)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex IonName();
}
