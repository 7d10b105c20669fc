using System.Buffers.Binary;

namespace Retention.Formats.Agilent;

/// <summary>The three ways in which a <c>.ch</c> file packs its raw values.</summary>
internal static class ChValues
{
    private const byte RecordMark = 0x10;

    /// <summary>
    /// Records of 16-bit differences, where the least one announces a whole 32-bit value. Two zero bytes close them.
    /// </summary>
    public static Memory<double> Differences(ByteCursor data)
    {
        var values = new Values(data.Remaining / sizeof(short));
        var total = 0L;
        while ((data.Byte(), data.Byte()) is var (mark, count) && (mark, count) != (0, 0))
        {
            if (mark != RecordMark)
                throw data.Damaged("a record of points does not start as it must");
            for (var i = 0; i < count; i++)
                values.Add(
                    total = data.Int16() is not short.MinValue and var difference ? total + difference : data.Int32()
                );
        }
        return values.Memory;
    }

    /// <summary>
    /// 16-bit changes of the step between values, where the greatest one announces a whole 48-bit value.
    /// </summary>
    public static Memory<double> SecondDifferences(ByteCursor data, bool mayEndInZero)
    {
        var values = new Values(data.Remaining / sizeof(short));
        var value = 0.0;
        var step = 0.0;
        var followsWhole = false;
        while (data.Remaining > 0)
        {
            var word = data.Int16();
            // Writers that store every value whole close the file with a zero, which is no point.
            if (mayEndInZero && followsWhole && word == 0 && data.Remaining == 0)
                break;
            followsWhole = word == short.MaxValue;
            step = followsWhole ? 0 : step + word;
            value = followsWhole ? ((long)data.Int16() << 32) + (uint)data.Int32() : value + step;
            values.Add(value);
        }
        return values.Memory;
    }

    /// <summary>Little-endian doubles, to the end of the file.</summary>
    public static Memory<double> Plain(ByteCursor data)
    {
        var values = new Values(data.Remaining / sizeof(double));
        while (data.Remaining > 0)
            values.Add(BinaryPrimitives.ReadDoubleLittleEndian(data.Take(sizeof(double))));
        return values.Memory;
    }
}
