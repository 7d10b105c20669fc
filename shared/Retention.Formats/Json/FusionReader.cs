using System.Text.Json;
using Retention.Science;

namespace Retention.Formats.Json;

/// <summary>
/// The run of an Inficon Fusion micro GC: a channel for each module's detector, with the vendor's peaks.
/// </summary>
internal static class FusionReader
{
    public static bool Matches(JsonElement root) => root.Member("detectors") is { ValueKind: JsonValueKind.Object };

    public static Recording Read(JsonElement root)
    {
        var warnings = new List<string>();
        var channels = new List<Channel>();
        var injection = Injection.Of(root.Member("annotations")?.Text("name"), null, root.Text("runTimeStamp"));
        foreach (var detector in root.GetProperty("detectors").EnumerateObject())
        {
            var channel = Refusals.Within($"detector {detector.Name}", () => ReadChannel(detector, warnings));
            if (channel.Trace.Count > 0)
                channels.Add(channel with { Injection = injection });
            else
                warnings.Add($"The signal {channel.Name} has no points and was left out.");
        }
        return new Recording
        {
            Format = "fusion-json",
            Channels = channels,
            Warnings = warnings,
        };
    }

    private static Channel ReadChannel(JsonProperty named, List<string> warnings)
    {
        var detector = named.Value;
        var signal = JsonTree.NumberArray(detector.Member("values"), "values");
        if (detector.Number("nValuesPerSecond") is not (> 0 and var rate))
            throw new InputException("'nValuesPerSecond' is missing, or not above zero.");
        if (detector.Number("nValuesExpected") is { } expected && signal.Length > 0 && signal.Length < expected)
            warnings.Add(
                $"{named.Name} has {signal.Length} of the {expected} points expected, so the run ended early."
            );
        // The first point is at time zero: nValuesOffset is no delay.
        var times = Traces.EvenTimes(signal.Length, 0, 1 / (60 * rate));
        return new Channel(named.Name, null, Traces.Checked(times, signal, warnings))
        {
            Description = detector.Text("carrierGas") is { } gas ? $"carrier gas {gas}" : null,
            VendorPeaks = ReadPeaks(detector.Member("analysis")?.Member("peaks")),
        };
    }

    private static List<VendorPeak> ReadPeaks(JsonElement? listed)
    {
        var peaks = new List<VendorPeak>();
        foreach (var peak in listed.Items())
        {
            // A compound that was expected and not found is listed with no area.
            if (peak.Number("top") is { } seconds && peak.Number("area") is { } area and not 0)
                peaks.Add(
                    new VendorPeak(seconds / 60, area, peak.Number("height"), null) { Name = peak.Text("label") }
                );
        }
        return peaks;
    }
}
