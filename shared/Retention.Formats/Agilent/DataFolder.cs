using System.IO.Compression;
using Retention.Formats.Archives;
using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>ChemStation's <c>.D</c> folder: one injection, with a file for each detector's signal and reports on them.</summary>
internal static class DataFolder
{
    private const string MassSpectra = ".ms";
    private const string LightSpectra = ".uv";

    public static bool Matches(Archive archive) =>
        archive.Members.Any(member =>
            IsSignal(member.FullName) || Has(member, MassSpectra) || Has(member, LightSpectra)
        );

    /// <summary>One raw file of a folder, with its peaks from the reports that lay beside it.</summary>
    public static Recording Read(SourceFile file)
    {
        var warnings = new List<string>();
        var (format, channels) = ReadRawFile(file, warnings);
        return new Recording
        {
            Format = format,
            Channels = VendorReports.Attach(channels, file.Companions, warnings),
            Warnings = warnings,
        };
    }

    /// <summary>
    /// Every signal in a packed folder, or in a sequence of folders: the <c>.ch</c> files in the order of their paths,
    /// then the mass spectrometer's files, then the diode array's wavelengths.
    /// </summary>
    public static Recording Read(Archive archive)
    {
        var warnings = new List<string>();
        var folders = archive
            .Members.OrderBy(member => member.FullName, StringComparer.OrdinalIgnoreCase)
            .GroupBy(Archive.FolderOf)
            .ToList();
        var channels = new List<Channel>();
        foreach (var folder in folders)
            channels.AddRange(WithPeaks(ReadSignals(folder, channels, warnings), folder, warnings));

        var hasSignals = channels.Count > 0;
        foreach (var extension in (string[])[MassSpectra, LightSpectra])
        {
            foreach (var folder in folders)
            {
                foreach (var member in folder.Where(member => Has(member, extension)))
                {
                    try
                    {
                        channels.AddRange(WithPeaks(ReadSpectra(member, channels, warnings), folder, warnings));
                    }
                    catch (InputException refusal) when (hasSignals)
                    {
                        warnings.Add($"A file of spectra was left out. {refusal.Message}");
                    }
                }
            }
        }
        return new Recording
        {
            Format = "agilent-d",
            Channels = channels,
            Warnings = warnings,
        };
    }

    /// <summary>The reports beside a signal's file, where that lies in a <c>.D</c> folder.</summary>
    public static List<SourceFile> ReportsBeside(string path)
    {
        if (new FileInfo(path).Directory is not { Extension: ".D" or ".d" } folder)
            return [];
        var files = folder
            .EnumerateFiles()
            .Take(Limits.Members)
            .OrderBy(file => file.Name, StringComparer.OrdinalIgnoreCase)
            .ToList();
        var reports = files.Where(file => VendorReports.IsReport(file.Name) && file.Length > 0).ToList();
        Limits.Check(reports.Sum(file => file.Length), Limits.Bytes, "bytes of reports");
        // The other signals come along by name alone, so that their peaks are not taken for this one's.
        return
        [
            .. reports.Select(file => new SourceFile(file.Name, SourceFile.Load(file.FullName))),
            .. files
                .Where(file => IsSignal(file.Name) && file.Name != Path.GetFileName(path))
                .Select(file => new SourceFile(file.Name, default)),
        ];
    }

    public static bool IsSignal(string name) => name.EndsWith(".ch", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads a signal from an archive; a refusal names the member.</summary>
    public static Channel ReadMember(ZipArchiveEntry member, List<string> warnings, double? statedPoints = null)
    {
        var file = Archive.Unpack(member);
        return Refusals.Within(member.FullName, () => ChReader.Read(file, warnings, statedPoints));
    }

    private static bool Has(ZipArchiveEntry member, string extension) =>
        member.FullName.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static (string Format, List<Channel> Channels) ReadRawFile(SourceFile file, List<string> warnings)
    {
        if (MsReader.Matches(file.Content.Span))
            return ("agilent-ms", [MsReader.Read(file, warnings)]);
        if (UvReader.Matches(file.Content.Span))
            return ("agilent-uv", UvReader.Read(file, warnings));
        return ("agilent-ch", [ChReader.Read(file, warnings)]);
    }

    private static List<Channel> ReadSignals(
        IEnumerable<ZipArchiveEntry> folder,
        List<Channel> earlier,
        List<string> warnings
    )
    {
        var signals = new List<Channel>();
        var points = Traces.CountPoints(earlier);
        foreach (var member in folder.Where(member => IsSignal(member.FullName)))
        {
            var channel = ReadMember(member, warnings);
            Limits.Check(points += channel.Trace.Count, Limits.Points, "points");
            if (channel.Trace.Count > 0)
                signals.Add(channel);
            else
                warnings.Add(LeftOut(member));
        }
        return signals;
    }

    private static List<Channel> ReadSpectra(ZipArchiveEntry member, List<Channel> earlier, List<string> warnings)
    {
        var file = Archive.Unpack(member);
        return Refusals.Within(member.FullName, () =>
        {
            var channels = ReadRawFile(file, warnings).Channels.FindAll(channel => channel.Trace.Count > 0);
            Limits.Check(earlier.Count + channels.Count, Limits.Channels, "channels");
            Limits.Check(Traces.CountPoints(earlier) + Traces.CountPoints(channels), Limits.Points, "points");
            if (channels.Count == 0)
                warnings.Add(LeftOut(member));
            return channels;
        });
    }

    private static string LeftOut(ZipArchiveEntry member) =>
        $"The signal {member.FullName} has no points and was left out.";

    private static List<Channel> WithPeaks(
        List<Channel> channels,
        IEnumerable<ZipArchiveEntry> folder,
        List<string> warnings
    )
    {
        if (channels.Count == 0)
            return channels;
        var reports = folder.Where(member => VendorReports.IsReport(Archive.NameOf(member)));
        return VendorReports.Attach(channels, [.. reports.Select(Archive.Unpack)], warnings);
    }
}
