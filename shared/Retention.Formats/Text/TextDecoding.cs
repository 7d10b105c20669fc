using System.Text;
using System.Text.Unicode;
using Retention.Science;

namespace Retention.Formats.Text;

/// <summary>Finds the encoding of a text: by its mark, else by the zeros of UTF-16, else UTF-8 if valid, else Windows-1252.</summary>
internal static class TextDecoding
{
    // Enough to see the pattern of zeros in UTF-16, or a control byte in a binary file.
    private const int SampleBytes = 512;

    private const byte DosEndOfFile = 0x1A;

    /// <summary>The text of a file, however it was saved.</summary>
    /// <exception cref="InputException">The file is empty, or not text.</exception>
    public static string Decode(SourceFile file)
    {
        try
        {
            return Encoding.UTF8.GetString(ToUtf8(file.Content).Span);
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    /// <summary>The text as UTF-8 without a mark. A file that is so already is not copied.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> content)
    {
        if (WideEncoding(content.Span) is { } wide)
        {
            if (content.Length % wide.GetByteCount(" ") != 0)
                throw new InputException("the file is cut off in the middle of a character.");
            content = Transcode(content, wide);
        }
        while (content.Span.StartsWith("\uFEFF"u8))
            content = content[3..];
        if (content.Span.EndsWith(DosEndOfFile))
            content = content[..^1];
        if (content.Span.IndexOfAnyExcept(" \t\r\n"u8) < 0)
            throw new InputException("the file is empty.");
        if (content.Span[..Math.Min(content.Length, SampleBytes)].ContainsAnyInRange((byte)0, (byte)8))
            throw new InputException("the format is not known. Export the run as ANDI/AIA (.cdf), mzML or text.");
        return Utf8.IsValid(content.Span) ? content : Transcode(content, IsMostlyUtf8(content.Span) ? Encoding.UTF8 : Windows);
    }

    /// <summary>A warning where letters may have come out wrong, since no file says which code page it is in; else null.</summary>
    public static string? Doubt(ReadOnlySpan<byte> content)
    {
        if (WideEncoding(content) is not null || Utf8.IsValid(content))
            return null;
        if (IsMostlyUtf8(content))
            return "The text is UTF-8 with stray bytes, which were read as \uFFFD.";
        // In Western text, an accented letter stands beside a plain one. Greek, Cyrillic and Asian letters read this way do not.
        const byte firstAccented = 0xC0;
        for (var i = 0; i < content.Length; i++)
        {
            if (content[i] >= firstAccented && !(i > 0 && char.IsAsciiLetter((char)content[i - 1]))
                && !(i + 1 < content.Length && char.IsAsciiLetter((char)content[i + 1])))
            {
                return "The text is not Unicode, and was read as Western (Windows-1252). If names look wrong, save it as UTF-8.";
            }
        }
        return null;
    }

    /// <summary>A string in a binary file: it ends at a zero byte, and null stands for a blank one.</summary>
    public static string? Field(ReadOnlySpan<byte> bytes)
    {
        if (bytes.IndexOf((byte)0) is >= 0 and var end)
            bytes = bytes[..end];
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Windows).GetString(bytes).Tidy();
    }

    private static Encoding Windows => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> content)
    {
        var lead = 0;
        for (int at, length; (at = content.IndexOfAnyInRange((byte)0x80, (byte)0xFF)) >= 0; content = content[(at + length)..])
            lead += Rune.DecodeFromUtf8(content[at..], out _, out length) == System.Buffers.OperationStatus.Done ? 1 : -1;
        return lead > 0;
    }

    // In blocks, so that a long text is never held as a string as well.
    private static ReadOnlyMemory<byte> Transcode(ReadOnlyMemory<byte> content, Encoding from)
    {
        const int roomForWiderCharacters = 4096;
        var utf8 = new MemoryStream(content.Length / from.GetByteCount(" ") + roomForWiderCharacters);
        using var source = Encoding.CreateTranscodingStream(content.AsStream(), from, Encoding.UTF8);
        source.CopyTo(utf8);
        return utf8.GetBuffer().AsMemory(0, (int)utf8.Length);
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [>= 9, 0, >= 9, 0, >= 9, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, >= 9, 0, >= 9, 0, >= 9, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
