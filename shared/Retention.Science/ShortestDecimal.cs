using System.Numerics;
using System.Runtime.CompilerServices;

namespace Retention.Science;

/// <summary>
/// Spells a number as .NET does, with the fewest digits that read back to it, in a fraction of the time. It takes the
/// sizes that need no exponent, where whole numbers of 128 bits make the work exact.
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>The room that a number may need.</summary>
    public const int MaxBytes = 32;

    private const int FractionBits = 52;
    private const int ExponentBias = 1023;
    private const double Log10Of2 = 0.30102999566398120;

    private static readonly ulong[] PowersOfFive = Powers(5, count: 22);

    /// <summary>The bytes written; 0 for a number that is left to .NET.</summary>
    public static int Write(double number, Span<byte> text)
    {
        if (Digits(Math.Abs(number)) is not (> 0 and var digits, var decimals))
            return 0;
        var start = 0;
        if (number < 0)
            text[start++] = (byte)'-';
        // From the last digit to the first, with zeros as far as the one before the point.
        var count = Math.Max(decimals + 1, DigitCount(digits));
        var length = start + count + (decimals > 0 ? 1 : 0);
        var at = Spell(ref digits, decimals, text, length);
        if (decimals > 0)
            text[--at] = (byte)'.';
        Spell(ref digits, count - decimals, text, at);
        return length;
    }

    /// <summary>Takes so many digits off the end of a number, writes them before a place, and gives their start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Spell(ref ulong digits, int count, Span<byte> text, int end)
    {
        for (; count >= 2; count -= 2, digits /= 100)
        {
            var pair = (uint)(digits % 100);
            text[--end] = (byte)('0' + pair % 10);
            text[--end] = (byte)('0' + pair / 10);
        }
        if (count == 1)
        {
            text[--end] = (byte)('0' + digits % 10);
            digits /= 10;
        }
        return end;
    }

    private static int DigitCount(ulong digits)
    {
        var guess = (int)((BitOperations.Log2(digits) + 1) * Log10Of2);
        return guess + (digits >= PowersOfFive[guess] << guess ? 1 : 0);
    }

    private static (ulong Digits, int Decimals) Digits(double size)
    {
        var bits = BitConverter.DoubleToUInt64Bits(size);
        var fraction = bits & ((1UL << FractionBits) - 1);
        // A power of two is nearer to the number below it than to the one above.
        if (size is not (>= 1e-4 and < 1e15) || fraction == 0)
            return default;
        var exponent = (int)(bits >> FractionBits) - ExponentBias;
        // With these decimals there are 17 or 18 digits, which always read back.
        var decimals = 16 - (int)Math.Floor(exponent * Log10Of2);
        var shift = FractionBits + 1 - exponent - decimals;
        var halfSteps = 2 * (fraction | 1UL << FractionBits);

        // The whole numbers above low and up to high read back. Neither limit is exactly half way to a neighbour.
        var low = Scaled(halfSteps - 1, PowersOfFive[decimals], shift);
        var high = Scaled(halfSteps + 1, PowersOfFive[decimals], shift);
        var twice = Scaled(halfSteps, PowersOfFive[decimals], shift - 1);
        var isExact = (halfSteps & ((1UL << (shift - 1)) - 1)) == 0;
        for (; decimals >= 4 && high / 10_000 > low / 10_000; decimals -= 4)
        {
            isExact &= twice % 10_000 == 0;
            (low, high, twice) = (low / 10_000, high / 10_000, twice / 10_000);
        }
        for (; decimals > 0 && high / 10 > low / 10; decimals--)
        {
            isExact &= twice % 10 == 0;
            (low, high, twice) = (low / 10, high / 10, twice / 10);
        }
        var isTie = isExact && twice % 2 == 1;
        return isTie ? default : ((twice + 1) / 2, decimals);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Scaled(ulong value, ulong factor, int shift) =>
        Math.BigMul(value, factor, out var low) << (64 - shift) | low >> shift;

    private static ulong[] Powers(ulong radix, int count)
    {
        var powers = new ulong[count];
        powers[0] = 1;
        for (var i = 1; i < count; i++)
            powers[i] = powers[i - 1] * radix;
        return powers;
    }
}
