using System.Globalization;

namespace Retention.Cli.Terminal;

/// <summary>Numbers for a person to read.</summary>
internal static class Figures
{
    /// <summary>So many significant digits, or all the whole ones.</summary>
    public static string? Rounded(double? value, int digits = 4) =>
        value is not { } number ? null
        : number != 0 && Math.Abs(number) is < 1e-4 or >= 1e12
            ? number.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture)
        : number.ToString(
            $"F{(number == 0 ? 0 : Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number)))))}",
            CultureInfo.InvariantCulture
        );

    /// <summary>Up to six significant digits with no zeros added, for values that are shown as stored. Whole counts are not turned into powers of ten.</summary>
    public static string? Plain(double? value) =>
        value?.ToString(Math.Abs(value.Value) is >= 1e6 and < 1e12 ? "F0" : "G6", CultureInfo.InvariantCulture);

    public static string Count(long count, string thing) => $"{count:N0} {thing}{(count == 1 ? "" : "s")}";

    public static string Headed(string heading, string? unit) => unit is null ? heading : $"{heading} ({unit})";
}
