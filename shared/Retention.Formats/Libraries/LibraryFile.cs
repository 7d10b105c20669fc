using System.Text;
using Retention.Formats.Archives;
using Retention.Formats.OvenModels;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Identification;

namespace Retention.Formats.Libraries;

/// <summary>
/// Libraries of indices, mobilities or spectra: a table as text or xlsx, NIST's MSP, AMDIS's MSL, or an oven model.
/// </summary>
public static class LibraryFile
{
    // A larger MSP file is read line by line, and never held whole.
    private const int StreamedFromBytes = 16 << 20;

    // An MSP file shows itself within so many bytes.
    private const int HeadBytes = 1 << 16;

    /// <summary>
    /// Reads a library from a path, as <see cref="Read(SourceFile)"/> does, without holding a large MSP or MSL file in
    /// memory.
    /// </summary>
    /// <exception cref="InputException">The file is missing, is no library, or a value in it is impossible.</exception>
    public static Library Open(string path) => Open(path, StreamedFromBytes);

    /// <summary>
    /// Reads a library, whose format is told by its content. It takes the file's name, without the folder.
    /// </summary>
    /// <exception cref="InputException">The file is no library, or a value in it is impossible.</exception>
    public static Library Read(SourceFile file) => Read(file, onReading: null);

    /// <summary>Also tells how the library was understood, if it is a table.</summary>
    internal static Library Read(SourceFile file, Action<FileReading>? onReading) =>
        OvenModelFile.Matches(file)
            ? new Library
            {
                Name = Path.GetFileName(file.Name),
                Entries = [],
                Model = OvenModelFile.Read(file),
            }
            : Build(file.Name, warnings => ReadEntries(file.Unpacked(), warnings, onReading));

    internal static Library Open(string path, int streamedFromBytes)
    {
        if (!File.Exists(path) || new FileInfo(path).Length < streamedFromBytes)
            return Read(SourceFile.Open(path));
        try
        {
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            return IsPlainMsp(stream)
                ? Build(path, warnings => ReadMsp(stream, warnings))
                : Read(SourceFile.Open(path));
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"it cannot be opened. {fault.Message}", path);
        }
    }

    private static Library Build(string name, Func<List<string>, List<LibraryEntry>> read)
    {
        try
        {
            var warnings = new List<string>();
            var entries = read(warnings);
            var unusable = entries.Count(entry => !LibraryValues.CanMatch(entry));
            if (unusable == entries.Count)
                throw new InputException(
                    "no entry has a retention index, a mobility or a spectrum, so it cannot name a peak."
                );
            if (unusable > 0)
                warnings.Add(
                    $"{unusable} of {entries.Count} entries have no index, mobility or spectrum, and match nothing."
                );
            return new Library
            {
                Name = Path.GetFileName(name),
                Entries = entries,
                Warnings = warnings,
            };
        }
        catch (InputException refusal)
        {
            throw refusal.In(name);
        }
    }

    private static List<LibraryEntry> ReadEntries(
        SourceFile file,
        List<string> warnings,
        Action<FileReading>? onReading
    )
    {
        Limits.Check(file.Content.Length, Limits.Bytes, "bytes");
        if (SheetGrid.Matches(file.Content.Span))
            return ReadTable(file, warnings, onReading);
        var text = TextDecoding.ToUtf8(file.Content);
        if (!MspReader.Matches(text))
            return ReadTable(file, warnings, onReading);
        var entries = MspReader.Read(Lines(new LineReader(text).Next), IsLineEnd(text.Span[^1]), warnings);
        TextDecoding.WarnOfGuess(
            file.Content.Span,
            entries.SelectMany(entry => new[] { entry.Name, entry.Phase }),
            warnings
        );
        return entries;
    }

    private static List<LibraryEntry> ReadTable(SourceFile file, List<string> warnings, Action<FileReading>? onReading)
    {
        var table = LibraryTable.Open(file);
        var entries = LibraryTable.Read(table);
        warnings.AddRange(table.Warnings);
        onReading?.Invoke(table.Layout.ToReading(LibraryTable.Kind, table.Rows.Count));
        return entries;
    }

    /// <summary>Whether it is MSP with one byte to a plain letter. UTF-16 has zeros.</summary>
    private static bool IsPlainMsp(FileStream stream)
    {
        var head = new byte[Math.Min(HeadBytes, stream.Length)];
        stream.ReadExactly(head);
        return !head.Contains((byte)0) && MspReader.Matches(head.AsMemory(head.StartsWith("\uFEFF"u8) ? 3 : 0));
    }

    private static List<LibraryEntry> ReadMsp(FileStream stream, List<string> warnings)
    {
        Limits.Check(stream.Length, Limits.Bytes, "bytes");
        stream.Position = stream.Length - 1;
        var isEnded = IsLineEnd(stream.ReadByte());
        stream.Position = 0;
        // Latin-1 keeps each byte as it is, so that a line's encoding can be told afterwards.
        using var reader = new StreamReader(
            stream,
            Encoding.Latin1,
            detectEncodingFromByteOrderMarks: false,
            HeadBytes
        );
        var lines = Lines(reader.ReadLine)
            .Select(line =>
                Ascii.IsValid(line) ? line : TextDecoding.Field(Encoding.Latin1.GetBytes(line), warnings) ?? ""
            );
        return MspReader.Read(lines, isEnded, warnings);
    }

    private static IEnumerable<string> Lines(Func<string?> next)
    {
        while (next() is { } line)
            yield return line;
    }

    private static bool IsLineEnd(int last) => last is '\n' or '\r';
}
