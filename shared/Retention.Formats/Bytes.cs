using System.Runtime.InteropServices;

namespace Retention.Formats;

/// <summary>Between streams and memory.</summary>
internal static class Bytes
{
    public static Stream AsStream(this ReadOnlyMemory<byte> content)
    {
        if (MemoryMarshal.TryGetArray(content, out var array))
            return new MemoryStream(array.Array!, array.Offset, array.Count, writable: false);
        if (
            MemoryMarshal.TryGetMemoryManager<byte, MappedMemory<byte>>(
                content,
                out var mapped,
                out var start,
                out var length
            )
        )
            return mapped.OpenStream(start, length);
        return new MemoryStream(content.ToArray(), writable: false);
    }

    /// <summary>Memory grows with what the stream really gives, never with what a header promised.</summary>
    public static ReadOnlyMemory<byte> ReadToEnd(Stream stream, int limit, string what)
    {
        var all = new MemoryStream();
        Span<byte> block = stackalloc byte[16 * 1024];
        for (int read; (read = stream.Read(block)) > 0; )
        {
            Limits.Check(all.Length + read, limit, what);
            all.Write(block[..read]);
        }
        return all.GetBuffer().AsMemory(0, (int)all.Length);
    }
}
