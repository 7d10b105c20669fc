using System.Globalization;
using Retention.Contracts.Instruments;
using Retention.Science;

namespace Retention.Gateway.Pages;

/// <summary>Numbers and times as pages print them. What is unknown gives null, and so an empty cell.</summary>
internal static class DisplayFormat
{
    // Outside this range a number has too many zeros to count, and is written with an exponent.
    private const double MinWithoutExponent = 1e-4;
    private const double MaxWithoutExponent = 1e12;

    // The SI leaves a number of four digits ungrouped.
    private const double MinGrouped = 1e4;

    // A smaller uncertainty is only the rounding error of an exact fit.
    private const double MinRelativeUncertainty = 1e-7;

    // More decimals than these are hard to read, so significant digits are shown.
    private const int MaxColumnDecimals = 6;
    private const int MaxUncertainDecimals = 8;

    private static readonly NumberFormatInfo Typeset = new() { NegativeSign = "−", NumberGroupSeparator = "\u202F" };

    /// <summary>
    /// So many decimals. From five digits on, thousands are set apart by a thin space, as the SI asks.
    /// </summary>
    public static string? Fixed(double? value, int decimals)
    {
        if (value is not { } number)
            return null;
        var roundsToZero = Math.Abs(number) < 0.5 * Math.Pow(10, -decimals);
        var format = Math.Abs(number) >= MinGrouped ? 'N' : 'F';
        return (roundsToZero ? 0 : number).ToString($"{format}{decimals}", Typeset);
    }

    /// <summary>So many significant digits, or all the whole ones.</summary>
    public static string? Figure(double? value, int digits = 4)
    {
        if (value is not { } number)
            return null;
        if (number == 0)
            return Fixed(number, 0);
        if (Math.Abs(number) is < MinWithoutExponent or >= MaxWithoutExponent)
            return number.ToString($"0.{new string('0', digits - 1)}e0", Typeset);
        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number))));
        return Fixed(number, decimals);
    }

    /// <summary>
    /// Prints a column's values with the same decimals, so that their points line up and the least keeps three digits.
    /// </summary>
    public static Func<double?, string?> Column(IEnumerable<double?> values)
    {
        var sizes = values
            .OfType<double>()
            .Select(Math.Abs)
            .Where(size => size > 0)
            .Select(size => (int)Math.Floor(Math.Log10(size)))
            .DefaultIfEmpty()
            .ToList();
        var decimals = Math.Max(0, Math.Max(3 - sizes.Max(), 2 - sizes.Min()));
        return decimals > MaxColumnDecimals || sizes.Max() >= Math.Log10(MaxWithoutExponent)
            ? value => Figure(value)
            : value => Fixed(value, decimals);
    }

    /// <summary>A value that someone chose, with no digits added.</summary>
    public static string? Plain(double? value)
    {
        if (value is not { } number)
            return null;
        var needsExponent = Math.Abs(number) is > 0 and < MinWithoutExponent;
        return number.ToString(needsExponent ? "0.######e0" : "0.######", Typeset);
    }

    public static string? Signed(double? value, int decimals) =>
        (value >= 0.5 * Math.Pow(10, -decimals) ? "+" : null) + Fixed(value, decimals);

    /// <summary>A value with its standard uncertainty, both to the uncertainty's second digit.</summary>
    public static string? Uncertain(double? value, double? uncertainty)
    {
        if (
            value is null
            || uncertainty is not (> 0 and var spread)
            || spread < MinRelativeUncertainty * Math.Abs(value.Value)
        )
            return Figure(value);
        var decimals = Math.Max(0, 1 - (int)Math.Floor(Math.Log10(spread)));
        return decimals > MaxUncertainDecimals
            ? $"{Figure(value)} ± {Figure(spread, 2)}"
            : $"{Fixed(value, decimals)} ± {Fixed(spread, decimals)}";
    }

    public static string Count(long count, string one, string? many = null) =>
        $"{Fixed(count, 0)} {(count == 1 ? one : many ?? one + "s")}";

    public static string Bytes(long count) =>
        count switch
        {
            < 1000 => $"{count} bytes",
            < 1_000_000 => $"{count / 1e3:0.#} kB",
            _ => $"{count / 1e6:0.#} MB",
        };

    /// <summary>In UTC, which the heading or the sentence must say.</summary>
    public static string? Minute(DateTimeOffset? moment) =>
        moment?.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>By the clock of a site's zone, with its offset from UTC. A null zone gives UTC.</summary>
    public static string Zoned(DateTimeOffset moment, string? zone) =>
        SiteClock.Format(SiteClock.ToZone(moment, zone), withSeconds: false);

    public static string? Second(DateTimeOffset? moment) =>
        moment?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    public static string? Day(DateTimeOffset? moment) =>
        moment?.UtcDateTime.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>A value as a form's field holds it, and as <see cref="FormValues"/> reads it back.</summary>
    public static string? Entry(object? value) =>
        value switch
        {
            Enum choice => ResultJson.Spell(choice),
            DateTimeOffset moment => moment.UtcDateTime.ToString("s", CultureInfo.InvariantCulture),
            _ => value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
