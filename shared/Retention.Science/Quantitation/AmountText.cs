using System.Globalization;
using Retention.Science.Analysis;

namespace Retention.Science.Quantitation;

/// <summary>What is printed in place of an amount's own digits.</summary>
internal static class AmountText
{
    // Beyond this a double has no decimals to round.
    private const double MaxRounded = 1e15;

    /// <summary>Null where the amount is printed as measured.</summary>
    public static string? Of(double? amount, string? unit, IReadOnlyList<string> flags, QuantitationSettings settings)
    {
        if (flags.Contains(ResultFlags.BelowDetection))
            return "<LOD";
        if (flags.Contains(ResultFlags.BelowQuantitation))
            return "<LOQ";
        if (
            amount is not (< MaxRounded and var value)
            || settings.Decimals is not { } decimals
            || unit != settings.ReportedUnit
        )
            return null;
        // In decimal, so that 2.675 is a half and rounds up, as in the pharmacopoeias.
        return Math.Round((decimal)value, decimals, MidpointRounding.AwayFromZero)
            .ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }
}
