namespace Retention.Formats.Shimadzu;

/// <summary>The two ways in which a LabSolutions file packs a trace's raw values.</summary>
internal static class LabSolutionsValues
{
    private const int ValuesAt = 24;

    // The top bits of a difference's first byte count the bytes that follow, and the rest of it starts the number.
    private const int FirstByteBits = 5;

    public static (double StepMs, Memory<double> Values) Read(byte[] stream, bool isGc)
    {
        var data = new ByteCursor(stream, isLittleEndian: true);
        if (!data.Take(4).StartsWith("RC"u8))
            throw data.Damaged("a trace does not start as it must");
        var stepMs = data.Int32();
        var count = data.UInt32();
        data.Take(ValuesAt - data.Position);
        data.Require(isGc ? (long)count * sizeof(double) : count);
        Limits.Check(count, Limits.Points, "points");
        var values = new double[count];
        for (var filled = 0; filled < values.Length; )
        {
            if (isGc)
                values[filled++] = data.Double();
            else
                filled += ReadBlock(ref data, values.AsSpan(filled));
        }
        return (stepMs, values);
    }

    /// <summary>
    /// Differences from a sum that starts at zero, between two copies of their length. Gives their number.
    /// </summary>
    private static int ReadBlock(ref ByteCursor data, scoped Span<double> values)
    {
        var length = data.UInt16();
        var end = data.Position + length;
        var count = 0;
        var sum = 0L;
        while (data.Position < end)
        {
            if (count == values.Length)
                throw data.Damaged("a trace holds more points than it states");
            sum += ReadDifference(ref data);
            values[count++] = sum;
        }
        if (data.Position != end || data.UInt16() != length)
            throw data.Damaged("a block of points does not end at its stated length");
        return count;
    }

    private static long ReadDifference(ref ByteCursor data)
    {
        var first = data.Byte();
        var more = data.Take(first >> FirstByteBits);
        var difference = (long)first;
        foreach (var next in more)
            difference = (difference << 8) | next;
        // Shifting the count out and back extends the sign of the two's complement.
        var unusedBits = 64 - FirstByteBits - 8 * more.Length;
        return difference << unusedBits >> unusedBits;
    }
}
