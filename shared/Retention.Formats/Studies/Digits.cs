using System.Globalization;
using Retention.Science.Studies;

namespace Retention.Formats.Studies;

/// <summary>Numbers as a chemist writes them.</summary>
public static class Digits
{
    // Enough to tell an r of 0.9998 from 0.9999.
    private const int Significant = 5;
    private const int MostDecimals = 10;

    // Two digits of anything smaller would need more decimals than that.
    private const double Tiny = 1e-9;

    // An error under this share of its value is only the rounding of an exact fit.
    private const double Exact = 1e-7;

    // All that rounding leaves of a slope or a scatter that is zero.
    private const double Nothing = 1e-7;

    /// <summary>
    /// Such as "-6.14 ± 0.38": two digits of the error, and the value to the same place. Null for an unknown value.
    /// </summary>
    public static string? Spell(double? value, double? error = null) =>
        value is > -Nothing and < Nothing && !(error > Nothing) ? "0" : Measured(value, error);

    /// <summary>
    /// As <see cref="Spell(double?, double?)"/>, for a value in the user's unit: 5e-8 mol/l is not zero.
    /// </summary>
    internal static string? Measured(double? value, double? error = null)
    {
        if (value is not { } known)
            return null;
        if (error is not { } spread || spread <= Exact * Math.Abs(known))
            return Text(known, Math.Abs(known) is >= 1e5 and < 1e9 ? "F0" : $"G{Significant}");
        return $"{(spread < Tiny ? Measured(known) : Beside(known, spread))} ± {Rough(spread)}";
    }

    /// <summary>A positive value to two digits, or to the unit where it has more.</summary>
    internal static string Rough(double value) => value < Tiny ? Text(value, "G2") : Beside(value, value)!;

    /// <summary>A fitted value with its error.</summary>
    public static string? Spell(FittedValue value) => Spell(value.Value, value.Error);

    /// <summary>A value to the place that shows two digits of a number of the given size.</summary>
    public static string? Beside(double? value, double size)
    {
        var decimals = (int)Math.Clamp(1 - Math.Floor(Math.Log10(size)), 0, MostDecimals);
        // Adding zero turns -0 into 0.
        return value is { } known ? Text(Math.Round(known, decimals) + 0.0, $"F{decimals}") : null;
    }

    private static string Text(double number, string format) => number.ToString(format, CultureInfo.InvariantCulture);
}
