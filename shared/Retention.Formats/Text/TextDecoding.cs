using System.Text;
using System.Text.Unicode;
using Retention.Science;

namespace Retention.Formats.Text;

/// <summary>
/// Finds the encoding of a text: by its mark, else by the zeros of UTF-16, else UTF-8 if valid, else Windows-1252.
/// </summary>
internal static class TextDecoding
{
    // Enough to see the pattern of zeros in UTF-16, or a control byte in a binary file.
    private const int SampleBytes = 512;

    private const string Guessed = "The text is not Unicode, and was read as Western (Windows-1252).";

    private const byte DosEndOfFile = 0x1A;

    /// <summary>The text as UTF-8 without a mark. A file that is so already is not copied.</summary>
    /// <exception cref="InputException">The file is empty, or not text.</exception>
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
            throw new InputException(
                "the format is not known. Export the run as ANDI/AIA (.cdf), mzML or text, or the table as CSV or xlsx."
            );
        return Utf8.IsValid(content.Span)
            ? content
            : Transcode(content, IsMostlyUtf8(content.Span) ? Encoding.UTF8 : Windows);
    }

    /// <summary>
    /// Warns where the names that were read from a text may have wrong letters, since no file says which code page it
    /// is in.
    /// </summary>
    public static void WarnOfGuess(ReadOnlySpan<byte> content, IEnumerable<string?> names, List<string> warnings)
    {
        if (WideEncoding(content) is not null || Utf8.IsValid(content))
            return;
        if (IsMostlyUtf8(content))
            warnings.Add("The text is UTF-8 with stray bytes, which were read as \uFFFD.");
        else if (names.FirstOrDefault(DependsOnCodePage) is { } name)
            warnings.Add($"{Guessed} If '{name}' looks wrong, save the file as UTF-8.");
    }

    /// <summary>
    /// A string in a binary file: it ends at a zero byte, and null stands for a blank one. One warning serves a whole
    /// file.
    /// </summary>
    public static string? Field(ReadOnlySpan<byte> bytes, List<string> warnings)
    {
        if (bytes.IndexOf((byte)0) is >= 0 and var end)
            bytes = bytes[..end];
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes).Tidy();
        var text = Windows.GetString(bytes).Tidy();
        if (
            DependsOnCodePage(text)
            && !warnings.Exists(warning => warning.StartsWith(Guessed, StringComparison.Ordinal))
        )
            warnings.Add($"{Guessed} Check that '{text}' is spelt right.");
        return text;
    }

    // The signs of µV and °C, and the fixed blank, have the same bytes in all of Windows' code pages for alphabets.
    private static bool DependsOnCodePage(string? text) =>
        text?.Any(c => !char.IsAscii(c) && c is not ('µ' or '°' or '\u00A0')) == true;

    private static Encoding Windows => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> content)
    {
        var lead = 0;
        for (
            int at, length;
            (at = content.IndexOfAnyInRange((byte)0x80, (byte)0xFF)) >= 0;
            content = content[(at + length)..]
        )
            lead +=
                Rune.DecodeFromUtf8(content[at..], out _, out length) == System.Buffers.OperationStatus.Done ? 1 : -1;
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

    private static Encoding? WideEncoding(ReadOnlySpan<byte> content) =>
        content switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [>= 9, 0, >= 9, 0, >= 9, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, >= 9, 0, >= 9, 0, >= 9, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
}
