using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using Retention.Science;

namespace Retention.Formats.Archives;

/// <summary>A gzipped file (RFC 1952) of any format.</summary>
internal static class Gzip
{
    private const string Extension = ".gz";
    private const int HeaderBytes = 10;
    private const int TrailerBytes = 8;

    public static bool Matches(ReadOnlySpan<byte> content) => content is [0x1F, 0x8B, ..];

    /// <summary>The name that the file had before it was packed.</summary>
    public static string PlainName(string name) =>
        name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? name[..^Extension.Length] : name;

    /// <summary>The file with its content unpacked; the same file if it is not gzipped.</summary>
    /// <exception cref="InputException">It is cut off, damaged or beyond the limits.</exception>
    public static SourceFile Unpacked(this SourceFile file)
    {
        try
        {
            for (var layers = 1; Matches(file.Content.Span); layers++)
            {
                Limits.Check(layers, Limits.GzipLayers, "layers of gzip");
                file = file with { Content = Inflate(file.Content) };
            }
            return file;
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    private static byte[] Inflate(ReadOnlyMemory<byte> packed)
    {
        // Measuring first costs a second pass, but a file beyond the limit then claims no memory.
        var content = GC.AllocateUninitializedArray<byte>(Measure(packed));
        using var stream = new GZipStream(packed.AsStream(), CompressionMode.Decompress);
        stream.ReadExactly(content);
        if (!EndsWithTrailer(packed.Span, content))
            throw new InputException(
                "the gzip file is cut off or damaged: it does not end with the checksum of its content.",
                place: $"byte {packed.Length}"
            );
        return content;
    }

    private static int Measure(ReadOnlyMemory<byte> packed)
    {
        using var stream = new GZipStream(packed.AsStream(), CompressionMode.Decompress);
        Span<byte> block = stackalloc byte[16 * 1024];
        var length = 0;
        try
        {
            for (int read; (read = stream.Read(block)) > 0; )
                Limits.Check(length += read, Limits.Bytes, "unpacked bytes");
            return length;
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException)
        {
            throw new InputException(
                "the gzip file is damaged and cannot be unpacked.",
                place: $"unpacked byte {length}"
            );
        }
    }

    /// <summary>
    /// GZipStream takes the end of a cut file for the end of its content. A whole file ends with the checksum and
    /// length of its last part, after which some writers pad it with zeros.
    /// </summary>
    private static bool EndsWithTrailer(ReadOnlySpan<byte> packed, ReadOnlySpan<byte> content)
    {
        var filled = Math.Max(packed.TrimEnd((byte)0).Length, HeaderBytes + TrailerBytes);
        for (var end = filled; end <= Math.Min(packed.Length, filled + TrailerBytes + 1); end++)
        {
            var checksum = BinaryPrimitives.ReadUInt32LittleEndian(packed[(end - TrailerBytes)..]);
            var length = BinaryPrimitives.ReadUInt32LittleEndian(packed[(end - sizeof(uint))..]);
            // Zeros alone prove nothing, unless they follow an empty block, as at the end of bgzip's files.
            if (length == 0 && !packed[..(end - TrailerBytes)].EndsWith<byte>([3, 0]))
                continue;
            if (length <= content.Length && Crc32.HashToUInt32(content[^(int)length..]) == checksum)
                return true;
        }
        return false;
    }
}
