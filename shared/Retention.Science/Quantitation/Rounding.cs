using System.Globalization;
using Retention.Science.Methods;

namespace Retention.Science.Quantitation;

/// <summary>Rounding as in the pharmacopoeias: in decimal, so that 2.675 is a half, and with halves going up.</summary>
internal static class Rounding
{
    // Beyond this a double has no decimals to round.
    public const double MaxRounded = 1e15;

    private const int MaxDecimals = 15;

    // As many as a decimal has.
    private const int AllDecimals = 28;

    /// <summary>The value as it is compared with a limit.</summary>
    /// <remarks>Even with no decimals stated it keeps only 15 digits, so that 0.1 + 0.2 is not over 0.3.</remarks>
    public static double Apply(double value, int? decimals) =>
        Math.Abs(value) < MaxRounded
            ? (double)Math.Round((decimal)value, decimals ?? AllDecimals, MidpointRounding.AwayFromZero)
            : value;

    /// <summary>The rounded value with exactly so many decimals; for null, with as many as it has.</summary>
    public static string Text(double value, int? decimals) =>
        Apply(value, decimals)
            .ToString(decimals is null ? "0.###############" : $"F{decimals}", CultureInfo.InvariantCulture);

    /// <summary>The decimals that show so many significant digits of a value.</summary>
    public static int DecimalsFor(double value, int digits) =>
        value == 0 ? 0 : (int)Math.Clamp(digits - 1 - Math.Floor(Math.Log10(Math.Abs(value))), 0, MaxDecimals);

    /// <summary>Refuses a limit that is finer than the rounding, which would let values beyond it pass.</summary>
    public static void RequireFits(double? limit, int? decimals, string key) =>
        Require.That(
            limit is null || decimals is null || Apply(limit.Value, decimals) == Apply(limit.Value, null),
            key,
            $"{limit} has more decimals than the {decimals} to which results are rounded; state more decimals"
        );
}
