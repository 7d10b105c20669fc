using System.Globalization;

namespace Retention.Cli.Terminal;

/// <summary>Numbers for a person to read.</summary>
internal static class Figures
{
    // Outside this range a number has too many zeros to count, and is written with an exponent.
    private const double MinWithoutExponent = 1e-4;
    private const double MaxWithoutExponent = 1e12;

    // From here on, the format G6 would use an exponent.
    private const double MinSevenDigits = 1e6;

    /// <summary>So many significant digits, or all the whole ones.</summary>
    public static string? Rounded(double? value, int digits = 4)
    {
        if (value is not { } number)
            return null;
        if (number == 0)
            return number.ToString("F0", CultureInfo.InvariantCulture);
        if (Math.Abs(number) is < MinWithoutExponent or >= MaxWithoutExponent)
            return number.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture);
        var decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number))));
        return number.ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Up to six significant digits with no zeros added, for values that are shown as stored. Whole counts are not
    /// turned into powers of ten.
    /// </summary>
    public static string? Plain(double? value) =>
        value?.ToString(
            Math.Abs(value.Value) is >= MinSevenDigits and < MaxWithoutExponent ? "F0" : "G6",
            CultureInfo.InvariantCulture
        );

    public static string Count(long count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    public static string Headed(string heading, string? unit) => unit is null ? heading : $"{heading} ({unit})";
}
