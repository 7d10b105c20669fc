using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Identification;

namespace Retention.Formats.Libraries;

/// <summary>NIST's MSP and AMDIS's MSL: records of <c>Key: value</c> lines, each ending in a spectrum.</summary>
/// <remarks>
/// A bad record is left out with a warning that names its line. Only a file with no sound record is refused.
/// </remarks>
internal sealed class MspReader
{
    // A record gives its name within so many lines.
    private const int HeadLines = 40;

    private const int MaxFaultsListed = 20;

    private readonly List<LibraryEntry> entries = [];
    private readonly List<InputException> faults = [];
    private readonly MspRecord record = new();
    private int faultCount;
    private bool anyHasSpectrum;

    public static bool Matches(ReadOnlyMemory<byte> text)
    {
        var lines = new LineReader(text);
        for (var i = 0; i < HeadLines && lines.NextFilled() is { } line; i++)
        {
            if (Field(line) is var (key, _) && MspRecord.IsNameKey(key))
                return true;
            // A title may stand above a table, but no record has a line without a colon before its name.
            if (!line.Contains(':') && !IsRemark(line))
                return false;
        }
        return false;
    }

    /// <param name="lines">The file's lines, blank ones too. Each is read once, and none is kept.</param>
    /// <param name="isEnded">Whether the last line has its line end.</param>
    /// <param name="warnings">Told of each record that is left out.</param>
    public static List<LibraryEntry> Read(IEnumerable<string> lines, bool isEnded, List<string> warnings)
    {
        var reader = new MspReader();
        var number = 0;
        foreach (var line in lines)
            reader.ReadLine(line, ++number);
        if (!reader.record.IsInSpectrum && reader.anyHasSpectrum && !isEnded)
            reader.record.Spoil("the last record has no spectrum, though others have; the file is cut off.", number);
        else if (!reader.record.IsInSpectrum && reader.anyHasSpectrum)
            warnings.Add("The last record has no spectrum, though others have, so the file may be cut off.");
        else if (!reader.record.IsInSpectrum && !isEnded)
            warnings.Add("The last line is not ended, so the file may be cut off.");
        reader.CloseRecord();

        if (reader.faults.Count > 0 && !reader.entries.Exists(LibraryValues.CanMatch))
            throw reader.faults[0];
        warnings.AddRange(reader.faults.Select(fault => $"The entry at {fault.Place} is left out: {fault.Cause}"));
        if (reader.faultCount > reader.faults.Count)
            warnings.Add($"{reader.faultCount - reader.faults.Count} more bad entries are left out.");
        return reader.entries;
    }

    private static bool IsRemark(string line) =>
        line.StartsWith('#') || line.StartsWith("//", StringComparison.Ordinal);

    private static (string Key, string Value)? Field(string line) =>
        line.AsSpan().TrimStart() is [var first, ..] && char.IsLetter(first) && line.IndexOf(':') is > 0 and var colon
            ? (Spelling.Key(line[..colon]), line[(colon + 1)..].Tidy() ?? "")
            : null;

    private void ReadLine(string line, int number)
    {
        // Files that were joined keep their byte order marks.
        line = line.TrimStart('\uFEFF');
        if (string.IsNullOrWhiteSpace(line) || IsRemark(line))
            return;
        if (Field(line) is not var (key, value))
        {
            // Before the spectrum, a line with no key continues a comment.
            if (record.IsInSpectrum)
                record.AddIons(line);
            return;
        }
        if (record.IsInSpectrum || (MspRecord.IsNameKey(key) && record.HasName))
            CloseRecord();
        record.AddField(key, value, number);
    }

    private void CloseRecord()
    {
        anyHasSpectrum |= record.IsInSpectrum;
        try
        {
            entries.AddRange(record.Entries());
        }
        catch (InputException fault)
        {
            if (faultCount++ < MaxFaultsListed)
                faults.Add(fault);
        }
        Limits.Check(entries.Count, Limits.Rows, "entries");
        record.Clear();
    }
}
