using System.Buffers.Binary;
using Retention.Science;

namespace Retention.Formats;

/// <summary>Reads big-endian numbers in turn, and refuses to run past the end of the file.</summary>
internal ref struct ByteCursor(ReadOnlySpan<byte> content, int position = 0)
{
    private readonly ReadOnlySpan<byte> content = content;

    public int Position { get; private set; } = position;

    public readonly int Remaining => content.Length - Position;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
            throw new InputException(
                "the file is cut off or damaged: it ends before the data that it announces.",
                place: Place
            );
        Position += (int)count;
        return content.Slice(Position - (int)count, (int)count);
    }

    public byte Byte() => Take(1)[0];

    public short Int16() => BinaryPrimitives.ReadInt16BigEndian(Take(2));

    public int Int32() => BinaryPrimitives.ReadInt32BigEndian(Take(4));

    public long Int64() => BinaryPrimitives.ReadInt64BigEndian(Take(8));

    public float Single() => BinaryPrimitives.ReadSingleBigEndian(Take(4));

    public double Double() => BinaryPrimitives.ReadDoubleBigEndian(Take(8));

    public readonly InputException Damaged(string cause) => new($"the file is damaged: {cause}.", place: Place);

    private readonly string Place => $"byte {Position}";
}
