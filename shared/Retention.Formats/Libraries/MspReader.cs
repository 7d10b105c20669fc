using System.Globalization;
using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Indices;

namespace Retention.Formats.Libraries;

/// <summary>NIST's MSP: records of <c>Key: value</c> lines, each ending in a spectrum, which is counted but not kept.</summary>
internal static partial class MspReader
{
    // A record gives its name within so many lines.
    private const int HeadLines = 40;

    private static readonly string[] NameKeys = ["name", "compoundname"];

    public static bool Matches(ReadOnlyMemory<byte> text)
    {
        var lines = new LineReader(text);
        for (var i = 0; i < HeadLines && lines.NextFilled() is { } line; i++)
        {
            if (Field(line) is var (key, _) && NameKeys.Contains(key))
                return true;
            // A title may stand above a table, but no record has a line without a colon before its name.
            if (!line.Contains(':') && !IsRemark(line))
                return false;
        }
        return false;
    }

    public static List<LibraryEntry> Read(ReadOnlyMemory<byte> text, List<string> warnings)
    {
        var (lines, entries, record) = (new LineReader(text), new List<LibraryEntry>(), new Record());
        var withSpectra = 0;
        void Close()
        {
            withSpectra += record.StatedPeaks is null ? 0 : 1;
            if (record.Fields.Count > 0)
                entries.AddRange(record.Entries());
            Limits.Check(entries.Count, Limits.Rows, "entries");
            record = new Record();
        }

        while (lines.NextFilled() is { } line)
        {
            if (IsRemark(line))
                continue;
            if (Field(line) is not var (key, value))
            {
                // Before the spectrum, a line with no key continues a comment.
                record.NumbersFound += record.StatedPeaks is null ? 0 : CountNumbers(line);
                continue;
            }
            if (record.StatedPeaks is not null || (NameKeys.Contains(key) && record.Find(NameKeys) is not null))
                Close();
            record.Fields.TryAdd(key, (value, lines.Place));
            if (key == "numpeaks")
            {
                record.StatedPeaks = int.TryParse(value, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
                    ? count
                    : throw Numbers.NotANumber(value, "the number of peaks", lines.Place);
            }
        }
        if (record.StatedPeaks is null && withSpectra > 0)
            throw new InputException(
                "the last record has no spectrum, though others have; the file is cut off.",
                place: lines.Place
            );
        if (record.StatedPeaks is null && text.Span[^1] is not ((byte)'\n' or (byte)'\r'))
            warnings.Add("The last line is not ended, so the file may be cut off.");
        Close();
        return entries;
    }

    private static bool IsRemark(string line) =>
        line.StartsWith('#') || line.StartsWith("//", StringComparison.Ordinal);

    private static (string Key, string Value)? Field(string line) =>
        line.AsSpan().TrimStart() is [var first, ..] && char.IsLetter(first) && line.IndexOf(':') is > 0 and var colon
            ? (Spelling.Key(line[..colon]), line[(colon + 1)..].Tidy() ?? "")
            : null;

    // Pairs stand one or several to a line, parted by almost any mark; an annotation stands in quotation marks or after a tab.
    private static int CountNumbers(ReadOnlySpan<char> line)
    {
        var (count, quoted, start) = (0, false, 0);
        for (var i = 0; i <= line.Length; i++)
        {
            if (
                i < line.Length
                && line[i] is not (' ' or '\t' or ',' or ';' or ':' or '(' or ')' or '[' or ']' or '{' or '}' or '"')
            )
                continue;
            if (!quoted && i > start && char.IsAsciiDigit(line[start]))
                count++;
            (start, quoted) = (i + 1, quoted ^ (i < line.Length && line[i] == '"'));
        }
        return count - count % 2;
    }

    // NIST's own form, by class of phase: the median, its deviation, and the number of values, as in SemiStdNP=1030/2/1004.
    [GeneratedRegex(@"\b(SemiStdNP|StdNP|StdPolar)=(\d+(?:\.\d+)?)(?:/(\d+(?:\.\d+)?))?", RegexOptions.IgnoreCase)]
    private static partial Regex ByPhaseClass();

    private sealed class Record
    {
        public Dictionary<string, (string Value, string Place)> Fields { get; } = [];

        public int? StatedPeaks { get; set; }

        public long NumbersFound { get; set; }

        public (string Value, string Place)? Find(string[] keys) =>
            Array.Find(keys, key => Fields.TryGetValue(key, out var field) && field.Value.Length > 0) is { } found
                ? Fields[found]
                : null;

        public IEnumerable<LibraryEntry> Entries()
        {
            var name = Find(NameKeys)?.Value
                ?? throw new InputException("this record has no name.", place: Fields.First().Value.Place);
            if (StatedPeaks is { } stated && stated != NumbersFound / 2)
                throw new InputException(
                    $"{name} should have {stated} peaks, but has {NumbersFound / 2}; the file is damaged or cut off.",
                    place: Fields["numpeaks"].Place
                );
            var entry = new LibraryEntry
            {
                Name = name,
                Cas = Find(LibraryValues.Cas)?.Value.Split(';')[0].Trim(),
                // In MSP, "Column" is free text such as a length and a maker, which would match no phase.
                Phase = Find(LibraryValues.Phase[..^1])?.Value,
                Scale = Find(LibraryValues.Scale) is var (scale, where) ? LibraryValues.ScaleOf(scale, where) : null,
            };
            if (Find(LibraryValues.Index[..^1]) is not var (text, place) || Numbers.IsMissing(text))
                return [entry];
            static double? Number(Group group) => Numbers.Printed(group.Value) is > 0 and var value ? value : null;
            return ByPhaseClass().Matches(text) is { Count: > 0 } classes
                ? classes.Select(match =>
                    entry with
                    {
                        Phase = match.Groups[1].Value,
                        Scale = HomologousSeries.Alkanes,
                        Index = LibraryValues.KnownIndex(Number(match.Groups[2]), place),
                        IndexUncertainty = Number(match.Groups[3]),
                    }
                )
                :
                [
                    entry with
                    {
                        Index = LibraryValues.KnownIndex(Numbers.RequirePrinted(text, "the index", place), place),
                    },
                ];
        }
    }
}
