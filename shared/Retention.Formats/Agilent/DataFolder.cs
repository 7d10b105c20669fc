using System.IO.Compression;
using Retention.Formats.Archives;
using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>
/// ChemStation's <c>.D</c> folder: one injection, with a file for each detector's signal and reports on them.
/// </summary>
internal sealed class DataFolder(Archive archive)
{
    private const string MassSpectra = ".ms";
    private const string LightSpectra = ".uv";

    private readonly List<Channel> channels = [];
    private readonly List<string> warnings = [];
    private long points;

    public static bool Matches(Archive archive) =>
        archive.Members.Any(member =>
            IsSignal(member.FullName) || Has(member.FullName, MassSpectra) || Has(member.FullName, LightSpectra)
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
    public static Recording Read(Archive archive) => new DataFolder(archive).ReadAll();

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

    public static bool IsSignal(string name) => Has(name, ".ch");

    private static bool Has(string name, string extension) =>
        Gzip.PlainName(name).EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static (string Format, List<Channel> Channels) ReadRawFile(SourceFile file, List<string> warnings)
    {
        if (MsReader.Matches(file.Content.Span))
            return ("agilent-ms", [MsReader.Read(file, warnings)]);
        if (UvReader.Matches(file.Content.Span))
            return ("agilent-uv", UvReader.Read(file, warnings));
        return ("agilent-ch", [ChReader.Read(file, warnings)]);
    }

    private Recording ReadAll()
    {
        var folders = archive
            .Members.OrderBy(member => member.FullName, StringComparer.OrdinalIgnoreCase)
            .GroupBy(Archive.FolderOf)
            .ToList();
        foreach (var folder in folders)
            AddWithPeaks([.. folder.Where(member => IsSignal(member.FullName)).SelectMany(ReadMember)], folder);

        // A fault in the spectra does not cost the other detectors' traces.
        Func<ZipArchiveEntry, List<Channel>> readSpectra = channels.Count > 0 ? ReadOrWarn : ReadMember;
        foreach (var extension in (string[])[MassSpectra, LightSpectra])
        {
            foreach (var folder in folders)
                AddWithPeaks(
                    [.. folder.Where(member => Has(member.FullName, extension)).SelectMany(readSpectra)],
                    folder
                );
        }
        return new Recording
        {
            Format = "agilent-d",
            Channels = channels,
            Warnings = warnings,
        };
    }

    private List<Channel> ReadOrWarn(ZipArchiveEntry member)
    {
        try
        {
            return ReadMember(member);
        }
        catch (InputException refusal)
        {
            warnings.Add($"A file of spectra was left out. {refusal.Message}");
            return [];
        }
    }

    private List<Channel> ReadMember(ZipArchiveEntry member)
    {
        var file = archive.UnpackWhole(member);
        return Refusals.Within(member.FullName, () =>
        {
            var signals = ReadRawFile(file, warnings).Channels.FindAll(channel => channel.Trace.Count > 0);
            if (signals.Count == 0)
                warnings.Add($"The signal {member.FullName} has no points and was left out.");
            Limits.Check(channels.Count + signals.Count, Limits.Channels, "channels");
            Limits.Check(points + Traces.CountPoints(signals), Limits.Points, "points");
            points += Traces.CountPoints(signals);
            return signals;
        });
    }

    private void AddWithPeaks(List<Channel> signals, IEnumerable<ZipArchiveEntry> folder)
    {
        if (signals.Count == 0)
            return;
        var reports = folder.Where(member => VendorReports.IsReport(Archive.NameOf(member)));
        channels.AddRange(VendorReports.Attach(signals, [.. reports.Select(archive.UnpackWhole)], warnings));
    }
}
