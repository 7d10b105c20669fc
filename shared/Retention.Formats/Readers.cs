using System.Text;
using Retention.Formats.Agilent;
using Retention.Formats.Andi;
using Retention.Formats.Archives;
using Retention.Formats.Delimited;
using Retention.Formats.Exports;
using Retention.Formats.Scans;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats;

/// <summary>Chooses the reader by a file's content, and checks what holds for every format.</summary>
internal static class Readers
{
    // A format shows itself within so many bytes.
    private const int HeadBytes = 4096;

    // Few separations last four hours, while most last more than 240 seconds.
    private const double LongestLikelyRunMin = 240;

    public static Recording Read(SourceFile file, TimeUnit? timeUnit)
    {
        Limits.Check(file.Content.Length, Limits.Bytes, "bytes");
        var recording = ByContent(file.Unpacked(), timeUnit);
        if (recording.PeakTable is null && recording.Channels.Count == 0)
            throw new InputException("the file holds no trace.");
        Limits.Check(recording.Channels.Count, Limits.Channels, "channels");

        var warnings = new List<string>(recording.Warnings);
        var points = 0L;
        var longest = 0;
        var lastMin = recording.PeakTable?[^1].TimeMin ?? 0;
        foreach (var channel in recording.Channels)
        {
            if (channel.Trace.Count == 0)
                throw new InputException("it holds no points.", place: $"channel {channel.Name}");
            points = points + channel.Trace.Count;
            longest = Math.Max(longest, channel.Trace.Count);
            lastMin = Math.Max(lastMin, channel.Trace.TimesMin.Span[^1]);
            if (channel.Injection is { AcquiredAt: null, AcquiredText: { } date })
                warnings.Add(
                    $"The date '{date}' is unreadable, or its day and month are ambiguous; it is kept as text."
                );
        }
        Limits.Check(points, Limits.Points, "points");
        if (longest == 1)
            throw new InputException("it holds a single point, which is no trace.");
        warnings.AddRange(WarningsOfTimeUnit(recording, lastMin));
        var channels = new Channel[recording.Channels.Count];
        for (var i = 0; i < channels.Length; i++)
            channels[i] = InterleavedPoints.Separate(recording.Channels[i], warnings);
        return recording with
        {
            Channels = channels,
            Warnings = warnings.Count == 0 ? [] : [.. warnings.Distinct()],
            Parts = PartsWarned(recording, part =>
                WarningsOfTimeUnit(part, part.PeakTable is [.., var last] ? last.TimeMin : 0)
            ),
        };
    }

    private static IEnumerable<string> WarningsOfTimeUnit(Recording recording, double lastMin)
    {
        if (recording.TimeUnitAssumed && lastMin > LongestLikelyRunMin)
            yield return $"The file states no unit of time and runs to {lastMin:0}, read as minutes. "
                + "If these are seconds, give --time-unit s.";
    }

    // Each part is measured as a run of its own, and shows only its own warnings.
    private static Recording[] PartsWarned(Recording recording, Func<Recording, IEnumerable<string>> warningsOf) =>
        [.. recording.Parts.Select(part => part with { Warnings = [.. part.Warnings, .. warningsOf(part)] })];

    private static Recording ByContent(SourceFile file, TimeUnit? timeUnit)
    {
        var content = file.Content.Span;
        if (NetCdf.Matches(content))
            return AndiReader.Read(file.Content);
        if (content is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] or [(byte)'C', (byte)'D', (byte)'F', 5, ..])
            throw new InputException(
                "this is netCDF-4, HDF5 or CDF-5, not the netCDF-3 of ANDI. Convert it with 'nccopy -k classic'."
            );
        if (ChReader.Matches(content))
            return DataFolder.Read(file);
        if (Archive.Matches(content))
            return FromArchive(file, timeUnit);
        if (DocumentReaders.IsCompoundFile(content))
            return DocumentReaders.FromCompoundFile(file.Content);
        var text = TextDecoding.ToUtf8(file.Content);
        if (AmdisCalibrationReader.Matches(text.Span))
            return AmdisCalibrationReader.Read(text);
        var recording = PlainTrace.TryRead(file, text.Span, timeUnit) ?? FromText(file, text, timeUnit);
        List<string> guesses = [];
        // Text that did not have to be converted was valid UTF-8.
        if (!text.Span.Overlaps(content))
            TextDecoding.WarnOfGuess(content, NamesIn(recording), guesses);
        return recording with
        {
            Warnings = [.. recording.Warnings, .. guesses],
            Parts = PartsWarned(recording, _ => guesses),
        };
    }

    private static IEnumerable<string?> NamesIn(Recording recording)
    {
        foreach (var peak in recording.PeakTable ?? [])
            yield return peak.Name;
        foreach (var name in recording.Parts.SelectMany(part => NamesIn(part).Append(part.Sample)))
            yield return name;
        foreach (var channel in recording.Channels)
        {
            foreach (
                var name in (string?[])
                    [
                        channel.Injection.Sample,
                        channel.Injection.Operator,
                        channel.Name,
                        channel.Unit,
                        channel.Description,
                    ]
            )
                yield return name;
            foreach (var peak in channel.VendorPeaks)
                yield return peak.Name;
        }
    }

    private static Recording FromArchive(SourceFile file, TimeUnit? timeUnit)
    {
        using var archive = new Archive(file.Content);
        if (DxReader.Matches(archive))
            return DxReader.Read(archive);
        if (DataFolder.Matches(archive))
            return DataFolder.Read(archive);
        if (SheetGrid.IsWorkbook(archive))
            return DelimitedReader.Read(file, SheetGrid.Of(file.Content), timeUnit);
        throw new InputException(
            "this folder or archive holds no Agilent signal (.ch, .ms or .uv), and is no .dx file or workbook. "
                + "Name the files in it, or export the run as ANDI/AIA (.cdf) or mzML."
        );
    }

    private static Recording FromText(SourceFile file, ReadOnlyMemory<byte> text, TimeUnit? timeUnit)
    {
        var head = text.Span[..Math.Min(text.Length, HeadBytes)].TrimStart(" \t\r\n"u8);
        if (head.StartsWith("<"u8) && DocumentReaders.FromXml(text, head, timeUnit) is { } fromXml)
            return fromXml;
        if (DocumentReaders.IsJson(head))
            return DocumentReaders.FromJson(text, timeUnit);
        var start = Encoding.UTF8.GetString(head).Replace('\u00A0', ' ');
        if (ReportTable.TryRead(text) is { } report)
            return report;
        if (ShimadzuReader.Matches(start))
            return ShimadzuReader.Read(text, start);
        if (ChromeleonReader.Matches(start))
            return ChromeleonReader.Read(text, start);
        if (EzChromReader.Matches(start))
            return EzChromReader.Read(text, start);
        if (ChromTabReader.Matches(start))
            return ChromTabReader.Read(text, start);
        if (WatersReader.Matches(start))
            return WatersReader.Read(text, start);
        return DelimitedReader.Read(file, [TextGrid.Of(text)], timeUnit);
    }
}
