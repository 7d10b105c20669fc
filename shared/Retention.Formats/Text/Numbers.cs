using System.Globalization;
using System.Runtime.CompilerServices;
using Retention.Science;

namespace Retention.Formats.Text;

/// <summary>Numbers as people write them, with a decimal point or comma and with marks between the thousands.</summary>
internal static class Numbers
{
    /// <summary>
    /// So many digits are exact in a double, so one division by a power of ten rounds correctly (Clinger, 1990).
    /// </summary>
    public const int ExactDigits = 15;

    // Longer than any number that a program prints.
    private const int LongestNumber = 64;

    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsNumber(ReadOnlySpan<char> text) => Parse(text, '.') is not null;

    /// <summary>The usual ways to write that there is no value.</summary>
    public static bool IsMissing(string text) =>
        text is "" or "-" or "–" or "—" or "NA" or "N/A" or "n/a" or "n.a." or "n.d." or "#N/A" or "#NA";

    /// <summary>
    /// A number that an instrument printed. Those have no thousands marks, so a lone comma is the decimal mark.
    /// </summary>
    public static double? Printed(ReadOnlySpan<char> text) => Parse(text, text.Contains('.') ? '.' : ',');

    public static double RequirePrinted(ReadOnlySpan<char> text, string what, string place) =>
        Printed(text) ?? throw NotANumber(text.ToString(), what, place);

    /// <summary>
    /// A whole number, in which a mark before three digits parts the thousands; null where nothing is stated.
    /// </summary>
    public static double? Count(string? text, string what, string place) =>
        text is null ? null : Parse(text, text.Contains('.') ? ',' : '.') ?? throw NotANumber(text, what, place);

    public static InputException NotANumber(string text, string what, string place, string? file = null) =>
        new(
            text.Length == 0 ? $"{what} is missing." : $"{what} is '{Shorten(text)}', which is not a number.",
            file,
            place
        );

    /// <summary>
    /// The finite value, or null. <paramref name="decimalMark"/> only settles texts such as 1,234 that can be read both
    /// ways.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text, char decimalMark)
    {
        if (TryParsePlain(text, decimalMark, out var value))
            return value;
        return ParseAnyForm(text, decimalMark);
    }

    // Digits with at most one decimal mark, as nearly all of a trace's numbers are.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParsePlain(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        value = 0;
        var isNegative = text is ['-', ..];
        var mantissa = 0L;
        var digits = 0;
        var wholeDigits = -1;
        foreach (var c in isNegative ? text[1..] : text)
        {
            if (c == decimalMark && wholeDigits < 0)
                wholeDigits = digits;
            else if (char.IsAsciiDigit(c) && ++digits <= ExactDigits)
                mantissa = 10 * mantissa + (c - '0');
            else
                return false;
        }
        var size = mantissa / PowersOfTen[wholeDigits < 0 ? 0 : digits - wholeDigits];
        value = isNegative ? -size : size;
        return digits > 0;
    }

    private static double? ParseAnyForm(ReadOnlySpan<char> text, char decimalMark)
    {
        text = text.Trim();
        if (text.Length is 0 or > LongestNumber)
            return null;
        decimalMark = DecimalMarkOf(text) ?? decimalMark;
        Span<char> plain = stackalloc char[text.Length];
        var length = 0;
        var inFraction = false;
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (c == decimalMark)
                (plain[length++], inFraction) = ('.', true);
            else if (c is '.' or ',' or ' ' or '\'' or '’' or '\u00A0' or '\u202F' or '\u2009')
            {
                if (inFraction || !SeparatesThousands(text, i))
                    return null;
            }
            else if (char.IsAsciiDigit(c) || c is '+' or '-' or 'e' or 'E' or '\u2212')
                plain[length++] = c == '\u2212' ? '-' : c;
            else
                return null;
        }
        return
            double.TryParse(plain[..length], Plain, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
    }

    /// <summary>
    /// The decimal mark that a number proves; null where it has no mark, or one that could also part thousands.
    /// </summary>
    public static char? DecimalMarkOf(ReadOnlySpan<char> text)
    {
        var first = text.IndexOfAny('.', ',');
        var last = text.LastIndexOfAny('.', ',');
        if (last < 0)
            return null;
        if (first < last && text[first] != text[last])
            return text[last];
        if (first < last)
            return text[last] == '.' ? ',' : '.';
        var whole = text[..last].TrimStart("+-\u2212");
        return whole.Length <= 3 && text.Length - last == 4 && SeparatesThousands(text, last) ? null : text[last];
    }

    private static bool SeparatesThousands(ReadOnlySpan<char> text, int mark)
    {
        var after = text[(mark + 1)..];
        var digitsAfter = after.IndexOfAnyExceptInRange('0', '9') is >= 0 and var end ? end : after.Length;
        var digitsBefore = mark - 1 - text[..mark].LastIndexOfAnyExceptInRange('0', '9');
        return digitsAfter == 3 && digitsBefore is >= 1 and <= 3 && text.TrimStart("+-\u2212")[0] != '0';
    }

    private static string Shorten(string text) => text.Length <= LongestNumber ? text : $"{text[..LongestNumber]}…";
}
