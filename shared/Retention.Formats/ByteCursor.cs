using System.Buffers.Binary;
using System.Text;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats;

/// <summary>
/// Reads numbers in turn, big-endian unless told otherwise, and refuses to run past the end of the file.
/// </summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> content, int position = 0, bool isLittleEndian = false)
{
    private readonly ReadOnlySpan<byte> content = content;

    public int Position { get; private set; } = position;

    public readonly int Remaining => content.Length - Position;

    private readonly string Place => $"byte {Position}";

    /// <summary>A cursor at a position that the file itself gives, and that may therefore lie outside it.</summary>
    public static ByteCursor At(ReadOnlySpan<byte> content, long position, bool isLittleEndian = false)
    {
        if (position < 0 || position > content.Length)
            throw EndsEarly($"byte {content.Length}");
        return new ByteCursor(content, (int)position, isLittleEndian);
    }

    /// <summary>
    /// Refuses a stated length that the remaining bytes cannot hold, before memory is claimed for it.
    /// </summary>
    public readonly void Require(long count)
    {
        if (count < 0 || count > Remaining)
            throw EndsEarly(Place);
    }

    public ReadOnlySpan<byte> Take(long count)
    {
        Require(count);
        Position += (int)count;
        return content.Slice(Position - (int)count, (int)count);
    }

    public byte Byte() => Take(1)[0];

    public short Int16() =>
        isLittleEndian ? BinaryPrimitives.ReadInt16LittleEndian(Take(2)) : BinaryPrimitives.ReadInt16BigEndian(Take(2));

    public int Int32() =>
        isLittleEndian ? BinaryPrimitives.ReadInt32LittleEndian(Take(4)) : BinaryPrimitives.ReadInt32BigEndian(Take(4));

    public long Int64() =>
        isLittleEndian ? BinaryPrimitives.ReadInt64LittleEndian(Take(8)) : BinaryPrimitives.ReadInt64BigEndian(Take(8));

    public ushort UInt16() => (ushort)Int16();

    public uint UInt32() => (uint)Int32();

    public float Single() => BitConverter.Int32BitsToSingle(Int32());

    public double Double() => BitConverter.Int64BitsToDouble(Int64());

    /// <summary>
    /// One byte of length, then that many characters of one byte, or of two (UTF-16). Null where it is blank.
    /// </summary>
    public string? ShortString(List<string> warnings, int charBytes = 1)
    {
        var bytes = Take(Byte() * charBytes);
        return charBytes == 1
            ? TextDecoding.Field(bytes, warnings)
            : Encoding.Unicode.GetString(bytes).Split('\0')[0].Tidy();
    }

    public readonly InputException Damaged(string cause) => new($"the file is damaged: {cause}.", place: Place);

    private static InputException EndsEarly(string place) =>
        new("the file is cut off or damaged: it ends before the data that it announces.", place: place);
}
