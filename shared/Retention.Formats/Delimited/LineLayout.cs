using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Retention.Formats.Text;

namespace Retention.Formats.Delimited;

/// <summary>
/// The places of the digits in a line of two numbers. Instruments print fixed decimals, so thousands of lines share
/// one layout, and vector instructions can read them without looking for the numbers again.
/// </summary>
/// <remarks>It keeps arrays, since a type with vectors in its fields cannot be compiled ahead of time.</remarks>
internal sealed class LineLayout
{
    private const int LineBytes = 32;
    private const int NumberBytes = 16;

    // A shuffle gives zero for this place.
    private const byte NoDigit = 0xFF;

    // A line has the layout if each of its bytes is at most so far above the lowest.
    private readonly byte[] lows = new byte[LineBytes];
    private readonly byte[] ranges = new byte[LineBytes];
    private readonly Field first;
    private readonly Field second;
    private readonly int length;

    private LineLayout(ReadOnlySpan<byte> line, Field first, Field second)
    {
        for (var i = 0; i < LineBytes; i++)
        {
            var isFixed = i < line.Length && !char.IsAsciiDigit((char)line[i]);
            lows[i] = isFixed ? line[i] : (byte)'0';
            ranges[i] = i < line.Length ? (byte)(isFixed ? 0 : 9) : byte.MaxValue;
        }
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
    public int Read(ReadOnlySpan<byte> text, double before, Span<double> times, Span<double> signal)
    {
        // A call within the loop, even one that only throws, would keep its values out of registers. So the loads are
        // unchecked: a number starts within its line, and twice a line's greatest length is known to be there.
        ref var bytes = ref MemoryMarshal.GetReference(text);
        var lowest = Vector256.LoadUnsafe(ref lows[0]);
        var range = Vector256.LoadUnsafe(ref ranges[0]);
        var timePlaces = Vector128.LoadUnsafe(ref first.Places[0]);
        var signalPlaces = Vector128.LoadUnsafe(ref second.Places[0]);
        var divisors = Vector128.Create(first.Divisor, second.Divisor);
        var secondStart = second.Start;
        var count = 0;
        for (var at = 0; at <= text.Length - 2 * LineBytes && count < times.Length; at += length)
        {
            if (Vector256.GreaterThanAny(Vector256.LoadUnsafe(ref bytes, (nuint)at) - lowest, range))
                break;
            var numbers =
                Wholes(Digits(ref bytes, at, timePlaces), Digits(ref bytes, at + secondStart, signalPlaces)) / divisors;
            if (!(numbers[0] > before))
                break;
            times[count] = before = numbers[0];
            signal[count++] = numbers[1];
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> Digits(ref byte text, int at, Vector128<byte> places)
    {
        var digits = Vector128.LoadUnsafe(ref text, (nuint)at) - Vector128.Create((byte)'0');
        return Ssse3.IsSupported ? Ssse3.Shuffle(digits, places) : Vector128.Shuffle(digits, places);
    }

    /// <summary>Each step joins neighbours: digits into twos, those into fours, eights and sixteens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Wholes(Vector128<byte> time, Vector128<byte> signal)
    {
        var fours = Vector128.Narrow(Fours(time), Fours(signal)).AsUInt32();
        var eights = ((fours & Vector128.Create(0xFFFFu)) * 10_000 + (fours >> 16)).AsUInt64();
        return Exactly(eights & Vector128.Create(0xFFFF_FFFFul)) * 1e8 + Exactly(eights >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> Fours(Vector128<byte> digits)
    {
        var twos = digits.AsUInt16() * (10 << 8 | 1) >> 8;
        return twos.AsUInt32() * (100 << 16 | 1) >> 16;
    }

    /// <summary>Converts whole numbers below 2^52, by making them the fraction of that power and taking it off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Exactly(Vector128<ulong> wholes)
    {
        var power = Vector128.Create((double)(1L << 52));
        return (wholes.AsDouble() | power) - power;
    }

    /// <summary>One number of a line.</summary>
    /// <param name="Start">Its place in the line.</param>
    /// <param name="Places">Those of its digits, from its start, with the last digit in the last lane.</param>
    /// <param name="Divisor">The power of ten for its decimals, with its sign.</param>
    private sealed record Field(int Start, byte[] Places, double Divisor)
    {
        public static Field? Of(ReadOnlySpan<byte> line, int start, int end)
        {
            if (end - start > NumberBytes)
                return null;
            var places = new byte[NumberBytes];
            places.AsSpan().Fill(NoDigit);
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
            return new Field(start, places, sign * Numbers.PowersOfTen[decimals]);
        }
    }
}
