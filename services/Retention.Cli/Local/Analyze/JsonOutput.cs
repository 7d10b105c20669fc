using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Retention.Science;

namespace Retention.Cli.Local.Analyze;

/// <summary>
/// Buffers JSON on its way to a stream. Ordinary numbers and texts are spelt here, and the rest by the serializer.
/// </summary>
internal sealed class JsonOutput(Stream stream)
{
    // What a pipe holds.
    private const int BufferBytes = 1 << 16;

    private readonly byte[] buffer = new byte[BufferBytes];
    private int used;

    /// <summary>Writes a few bytes that are JSON already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public JsonOutput Raw(ReadOnlySpan<byte> json)
    {
        json.CopyTo(Room(json.Length));
        used += json.Length;
        return this;
    }

    /// <summary>Writes a number, or null, after a few bytes that are JSON already.</summary>
    public void Number(ReadOnlySpan<byte> before, double? number)
    {
        Raw(before);
        if (number is not { } known)
            Raw("null"u8);
        else if (ShortestDecimal.Write(known, Room(ShortestDecimal.MaxBytes)) is > 0 and var length)
            used += length;
        else if (double.IsFinite(known) && Utf8Formatter.TryFormat(known, Room(ShortestDecimal.MaxBytes), out length))
            used += length;
        else
            Serialize(known, typeof(double));
    }

    public void Text(string? text)
    {
        if (text is null)
        {
            Raw("null"u8);
        }
        else if (text.Length < BufferBytes && NeedsNoEscape(text))
        {
            Raw("\""u8);
            var written = Encoding.UTF8.GetBytes(text, Room(text.Length));
            used += written;
            Raw("\""u8);
        }
        else
        {
            Escape(text);
        }
    }

    public void Serialize(object value, Type declared)
    {
        Flush();
        JsonSerializer.Serialize(stream, value, declared, ResultJson.Options);
    }

    public void Flush()
    {
        stream.Write(buffer, 0, used);
        used = 0;
    }

    private static bool NeedsNoEscape(string text)
    {
        foreach (var letter in text)
        {
            if (letter is < ' ' or > '~' or '"' or '&' or '\'' or '+' or '<' or '>' or '\\' or '`')
                return false;
        }
        return true;
    }

    private void Escape(string text)
    {
        var escaped = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(escaped, new JsonWriterOptions { Encoder = ResultJson.Encoder }))
            writer.WriteStringValue(text);
        if (escaped.WrittenCount <= BufferBytes)
        {
            Raw(escaped.WrittenSpan);
            return;
        }
        Flush();
        stream.Write(escaped.WrittenSpan);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<byte> Room(int bytes)
    {
        if (used + bytes > BufferBytes)
            Flush();
        return buffer.AsSpan(used);
    }
}
