using System.Xml.Linq;
using Retention.Formats.Text;

namespace Retention.Formats.Agilent;

/// <summary>
/// The XML export of a 2100 Bioanalyzer: a channel for each well, on the measured axis of time and not the aligned one.
/// </summary>
internal static class BioanalyzerReader
{
    public const string Root = "Chipset";

    public static Recording Read(ReadOnlyMemory<byte> content)
    {
        var warnings = new List<string>();
        var channels = new List<Channel>();
        var points = 0L;
        foreach (var chip in XmlTree.Load(content).Within("Chip"))
        {
            var facts = chip.Child("ChipInformation");
            var run = Injection.Of(null, facts?.Text("UserName"), facts?.Text("CreationDate"));
            foreach (var (position, well) in chip.Within("Sample").Index())
            {
                if (!string.Equals(well.Text("HasData"), "true", StringComparison.OrdinalIgnoreCase))
                    continue;
                var label = $"Well {well.Text("WellNumber") ?? $"{position + 1}"}";
                var signal = well.Child("DASignals")?.Child("DetectorChannels")?.Within("SignalData").FirstOrDefault();
                if (signal?.Text("ProcessedSignal") is null)
                {
                    warnings.Add($"{label} has no signal and was left out.");
                    continue;
                }
                var channel = Refusals.Within(label, () => ReadWell(well, signal, label, warnings));
                channels.Add(channel with { Injection = run with { Sample = well.Text("Name") } });
                Limits.Check(points += channel.Trace.Count, Limits.Points, "points");
            }
        }
        return new Recording
        {
            Format = "bioanalyzer-xml",
            Channels = channels,
            Warnings = warnings,
        };
    }

    private static Channel ReadWell(XElement well, XElement signal, string label, List<string> warnings)
    {
        var values = signal.Require("ProcessedSignal").Base64Numbers(sizeof(float));
        Traces.CheckCount(signal.Number("NumberOfSamples"), values.Length, place: signal.Place());
        var times = Traces.EvenTimes(
            values.Length,
            signal.RequireNumber("XStart") / 60,
            signal.RequireNumber("XStep") / 60
        );
        var unit = signal.Text("UnitY") is not "Unknown" and var stated ? stated : null;
        return new Channel(well.Text("Name") ?? label, unit, Traces.Checked(times, values, warnings))
        {
            Description = label,
            VendorPeaks = [.. well.Within("PeakMolecular").Select(peak => ReadPeak(peak, unit))],
        };
    }

    private static VendorPeak ReadPeak(XElement peak, string? unit)
    {
        var size = peak.Number("FragmentSize") is > 0 and var length
            ? FormattableString.Invariant($"size {length:0.#}")
            : null;
        return new VendorPeak(
            peak.RequireNumber("MigrationTime") / 60,
            peak.Number("Area"),
            peak.Number("Height"),
            unit is null ? null : $"{unit}*s"
        )
        {
            Name = peak.Text("Observations") ?? size,
        };
    }
}
