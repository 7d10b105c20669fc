using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Retention.Formats.Text;

namespace Retention.Formats.Delimited;

/// <summary>
/// The places of the digits in a line of two numbers. Instruments print fixed decimals, so thousands of lines share
/// one layout, and vector instructions can read them without looking for the numbers again.
/// </summary>
internal readonly struct LineLayout
{
    private const int LineBytes = 32;
    private const int NumberBytes = 16;

    // A shuffle gives zero for this place.
    private const byte NoDigit = 0xFF;

    // A line has the layout if each of its bytes is at most so far above the lowest.
    private readonly Vector256<byte> lowest;
    private readonly Vector256<byte> range;
    private readonly Field first;
    private readonly Field second;
    private readonly int length;

    private LineLayout(ReadOnlySpan<byte> line, Field first, Field second)
    {
        Span<byte> lows = stackalloc byte[LineBytes];
        Span<byte> ranges = stackalloc byte[LineBytes];
        for (var i = 0; i < LineBytes; i++)
        {
            var isFixed = i < line.Length && !char.IsAsciiDigit((char)line[i]);
            lows[i] = isFixed ? line[i] : (byte)'0';
            ranges[i] = i < line.Length ? (byte)(isFixed ? 0 : 9) : byte.MaxValue;
        }
        lowest = Vector256.Create<byte>(lows);
        range = Vector256.Create<byte>(ranges);
        this.first = first;
        this.second = second;
        length = line.Length;
    }

    /// <summary>The layout of a line that has been read, with its line end; null for a long one or an exponent.</summary>
    public static LineLayout? Of(ReadOnlySpan<byte> line, byte separator)
    {
        var middle = line.IndexOf(separator);
        var end = line.IndexOfAny((byte)'\r', (byte)'\n');
        if (end < 0 || line.Length > LineBytes)
            return null;
        if (Field.Of(line, 0, middle) is not { } first || Field.Of(line, middle + 1, end) is not { } second)
            return null;
        return new LineLayout(line, first, second);
    }

    /// <summary>
    /// Reads lines from the start of the text while they have this layout and time rises, and gives their number.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Read(ReadOnlySpan<byte> text, double before, Span<double> times, Span<double> signal)
    {
        var zeros = Vector128.Create((byte)'0');
        var count = 0;
        for (; text.Length >= 2 * LineBytes && count < times.Length; text = text[length..])
        {
            if (Vector256.GreaterThanAny(Vector256.Create(text) - lowest, range))
                break;
            // Each step joins neighbours: digits into twos, those into fours, and those into eights.
            var fours = Vector128.Narrow(
                Fours(Vector128.Shuffle(Vector128.Create(text) - zeros, first.Places)),
                Fours(Vector128.Shuffle(Vector128.Create(text[second.Start..]) - zeros, second.Places))
            );
            var eights = (fours.AsUInt32() & Vector128.Create(0xFFFFu)) * 10_000 + (fours.AsUInt32() >> 16);
            var time = (eights[0] * 100_000_000L + eights[1]) / first.Divisor;
            if (!(time > before))
                break;
            times[count] = before = time;
            signal[count++] = (eights[2] * 100_000_000L + eights[3]) / second.Divisor;
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> Fours(Vector128<byte> digits)
    {
        var twos = digits.AsUInt16() * (10 << 8 | 1) >> 8;
        return twos.AsUInt32() * (100 << 16 | 1) >> 16;
    }

    /// <summary>One number of a line.</summary>
    /// <param name="Start">Its place in the line.</param>
    /// <param name="Places">Those of its digits, from its start, with the last digit in the last lane.</param>
    /// <param name="Divisor">The power of ten for its decimals, with its sign.</param>
    private readonly record struct Field(int Start, Vector128<byte> Places, double Divisor)
    {
        public static Field? Of(ReadOnlySpan<byte> line, int start, int end)
        {
            if (end - start > NumberBytes)
                return null;
            Span<byte> places = stackalloc byte[NumberBytes];
            places.Fill(NoDigit);
            var digits = 0;
            var decimals = 0;
            for (var i = end - 1; i >= start; i--)
            {
                if (char.IsAsciiDigit((char)line[i]))
                    places[NumberBytes - ++digits] = (byte)(i - start);
                else if (line[i] == '.')
                    decimals = digits;
                else if (line[i] != '-' || i > start)
                    return null;
            }
            if (digits > Numbers.ExactDigits)
                return null;
            var sign = line[start] == '-' ? -1 : 1;
            return new Field(start, Vector128.Create<byte>(places), sign * Numbers.PowersOfTen[decimals]);
        }
    }
}
