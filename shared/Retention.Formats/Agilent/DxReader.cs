using System.IO.Compression;
using Retention.Formats.Archives;
using Retention.Formats.Text;

namespace Retention.Formats.Agilent;

/// <summary>
/// OpenLab's <c>.dx</c> archive: a list of signals in XML, and a <c>.ch</c> file for each detector's.
/// </summary>
internal static class DxReader
{
    private const string Manifest = "injection.acmd";

    public static bool Matches(Archive archive) => archive.Find(Manifest) is not null;

    public static Recording Read(Archive archive)
    {
        var channels = new List<Channel>();
        var warnings = new List<string>();
        var points = 0L;
        var listed = 0;
        var injection = XmlRecord.Read(Archive.Unpack(archive.Find(Manifest)!).Content, "InjectionInfo", "Signal");
        var facts = injection.Find(record => record.Kind == "InjectionInfo");
        // The others are spectra, and logs of pressure and temperature.
        foreach (
            var signal in injection
                .Where(record => record["Encoding"]?.EndsWith("Signal179", StringComparison.Ordinal) == true)
                .DistinctBy(record => record["TraceId"], StringComparer.OrdinalIgnoreCase)
        )
        {
            Limits.Check(++listed, Limits.Channels, "channels");
            var name = signal["ChannelName"] ?? signal["Description"] ?? $"Signal {channels.Count + 1}";
            var stated = Numbers.Printed(signal["NumberOfValues"]) is > 0 and var count ? count : (double?)null;
            if (
                archive.Find($"{signal["TraceId"]}.CH") is not { } member
                || ReadSignal(member, warnings, stated) is not { Trace.Count: > 0 } channel
            )
            {
                warnings.Add($"The signal {name} is listed, but has no points and was left out.");
                continue;
            }
            Limits.Check(points += channel.Trace.Count, Limits.Points, "points");
            channels.Add(
                channel with
                {
                    Name = name,
                    Description = signal["Description"],
                    Unit = channel.Unit ?? signal["Units"],
                    Injection = facts is null
                        ? channel.Injection
                        : Injection.Of(facts["SampleName"], facts["RunOperator"], facts["RunDateTime"]),
                }
            );
        }
        return new Recording
        {
            Format = "agilent-dx",
            Channels = channels,
            Warnings = warnings,
        };
    }

    private static Channel ReadSignal(ZipArchiveEntry member, List<string> warnings, double? statedPoints)
    {
        var file = Archive.Unpack(member);
        return Refusals.Within(member.FullName, () => ChReader.Read(file, warnings, statedPoints));
    }
}
