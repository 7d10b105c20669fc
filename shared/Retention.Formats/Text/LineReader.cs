using System.Text;

namespace Retention.Formats.Text;

/// <summary>The lines of a UTF-8 text, which end in LF, CRLF or a bare CR.</summary>
internal sealed class LineReader(ReadOnlyMemory<byte> text)
{
    private int position;

    /// <summary>The number of the line last read, from 1.</summary>
    public int Number { get; private set; }

    public string Place => $"line {Number}";

    /// <summary>About how many lines can hold a point, which takes at least four bytes.</summary>
    public static int Estimate(ReadOnlySpan<byte> text) =>
        Math.Min(text.Length / 4, Math.Max(text.Count((byte)'\n'), text.Count((byte)'\r')) + 1);

    public string? Next()
    {
        var rest = text.Span[position..];
        if (rest.IsEmpty)
            return null;
        var length = rest.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var end ? end : rest.Length;
        Limits.Check(length, Limits.LineLength, "characters in a line");
        position += Math.Min(rest.Length, length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1));
        Number++;
        return Encoding.UTF8.GetString(rest[..length]);
    }

    /// <summary>The next line that holds more than blanks.</summary>
    public string? NextFilled()
    {
        var line = Next();
        while (line is not null && string.IsNullOrWhiteSpace(line))
            line = Next();
        return line;
    }
}
