using System.Globalization;
using System.Text.RegularExpressions;

namespace Retention.Formats.Text;

/// <summary>Dates in the many styles of instruments and spreadsheets. Day and month are never guessed.</summary>
internal static partial class Dates
{
    // No data system is older, and a later year is a fault of the instrument's software.
    private const int FirstYear = 1970,
        LastYear = FirstYear + 99;

    private static readonly string[] Months =
    [
        "jan",
        "feb",
        "mar",
        "apr",
        "may",
        "jun",
        "jul",
        "aug",
        "sep",
        "oct",
        "nov",
        "dec",
    ];

    /// <summary>
    /// The moment, or null where it is unreadable or ambiguous (03/04/2020). A time with no zone gets an offset of
    /// zero.
    /// </summary>
    /// <param name="text">The date, with or without a time.</param>
    /// <param name="isDayFirst">The user's word on a date that is ambiguous. It changes no other.</param>
    public static DateTimeOffset? Parse(string? text, bool? isDayFirst = null)
    {
        var match = Split(text);
        if (
            !match.Success
            || Day(match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value, isDayFirst)
                is not var (year, month, day)
        )
            return null;
        var iso = $"{year}-{month:00}-{day:00} {match.Groups["clock"].Value} {match.Groups["zone"].Value}";
        return
            year is >= FirstYear and <= LastYear
            && DateTimeOffset.TryParse(
                iso,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var moment
            )
            ? moment
            : null;
    }

    /// <summary>Whether it names UTC or an offset, and so is an instant and not just what a clock showed.</summary>
    public static bool StatesZone(string? text)
    {
        var parts = Split(text).Groups;
        return parts["zone"].Success || parts["utc"].Success;
    }

    private static Match Split(string? text)
    {
        text = text?.Trim() ?? "";
        if (AndiStamp().Match(text) is { Success: true } stamp)
            text = stamp.Result("${y}-${m}-${d} ${h}:${n}:${s}${zone}");
        return DateAndTime().Match(text);
    }

    private static (int Year, int Month, int Day)? Day(string a, string b, string c, bool? isDayFirst)
    {
        if (a.Length == 4 && Number(a) > 0)
            return (Number(a), Math.Max(Number(b), Month(b)), Number(c));
        var year = c.Length == 2 ? FirstYear + (Number(c) + 100 - FirstYear % 100) % 100 : Number(c);
        // Old mass spectrometers count the years since 1900, as in "17 SEP 104".
        if (c.Length == 3)
            year += 1900;
        if (Month(b) > 0)
            return (year, Month(b), Number(a));
        if (Month(a) > 0)
            return (year, Month(a), Number(b));
        var first = Number(a);
        var second = Number(b);
        if (first > 12 || first == second)
            return (year, second, first);
        if (second > 12)
            return (year, first, second);
        return isDayFirst switch
        {
            true => (year, second, first),
            false => (year, first, second),
            null => null,
        };
    }

    private static int Number(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static int Month(string text) =>
        1 + Array.FindIndex(Months, month => text.StartsWith(month, StringComparison.OrdinalIgnoreCase));

    [GeneratedRegex(
        @"^(?<y>\d{4}),?(?<m>\d\d),?(?<d>\d\d),?(?<h>\d\d)[,:]?(?<n>\d\d)[,:]?(?<s>\d\d)[, ]*(?<zone>[+-]\d\d:?\d\d)?$"
    )]
    private static partial Regex AndiStamp();

    [GeneratedRegex(
        """
            ^(?<a>[0-9]{1,4}|[a-z]{3,9}) [-/.\ ]+ (?<b>[0-9]{1,2}|[a-z]{3,9}) [-/.,\ ]+ (?<c>[0-9]{1,4})
            ( [T,.\ ]+ (?<clock>[0-9]{1,2}:[0-9]{2} (:[0-9]{2} (\.[0-9]+)?)? (\s*[ap]m)?) \s* (?<utc>UTC|GMT)? (?<zone>Z|[+-][0-9]{2}(:?[0-9]{2})?)? )?$
            """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex DateAndTime();
}
