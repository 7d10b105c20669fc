using System.IO.Compression;
using Retention.Formats.Archives;
using Retention.Science;

namespace Retention.Formats.Agilent;

/// <summary>ChemStation's <c>.D</c> folder: one injection, with a <c>.ch</c> file for each signal and reports on them.</summary>
internal static class DataFolder
{
    public static bool Matches(Archive archive) => archive.Members.Any(member => IsSignal(member.FullName));

    /// <summary>One signal, with its peaks from the reports that lay beside it.</summary>
    public static Recording Read(SourceFile signal)
    {
        var warnings = new List<string>();
        var channel = ChReader.Read(signal, warnings);
        return new Recording
        {
            Format = "agilent-ch",
            Channels = VendorReports.Attach([channel], signal.Companions, warnings),
            Warnings = warnings,
        };
    }

    /// <summary>Every signal in a packed folder, or in a sequence of folders, in the order of their paths.</summary>
    public static Recording Read(Archive archive)
    {
        var (channels, warnings, points) = (new List<Channel>(), new List<string>(), 0L);
        foreach (
            var folder in archive
                .Members.OrderBy(member => member.FullName, StringComparer.OrdinalIgnoreCase)
                .GroupBy(Archive.FolderOf)
        )
        {
            var signals = new List<Channel>();
            foreach (var member in folder.Where(member => IsSignal(member.FullName)))
            {
                var channel = ReadMember(member, warnings);
                Limits.Check(points += channel.Trace.Count, Limits.Points, "points");
                if (channel.Trace.Count > 0)
                    signals.Add(channel);
                else
                    warnings.Add($"The signal {member.FullName} has no points and was left out.");
            }
            if (signals.Count > 0)
                channels.AddRange(
                    VendorReports.Attach(
                        signals,
                        [
                            .. folder
                                .Where(member => VendorReports.IsReport(Archive.NameOf(member)))
                                .Select(Archive.Unpack),
                        ],
                        warnings
                    )
                );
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
        try
        {
            return ChReader.Read(file, warnings, statedPoints);
        }
        catch (InputException refusal)
        {
            throw new InputException(
                refusal.Cause,
                place: refusal.Place is null ? member.FullName : $"{member.FullName}, {refusal.Place}"
            );
        }
    }
}
