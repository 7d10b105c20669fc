using Retention.Science.Analysis;

namespace Retention.Science.Quantitation;

/// <summary>What is printed in place of an amount's own digits.</summary>
internal static class AmountText
{
    /// <summary>Null where the amount is printed as measured.</summary>
    public static string? Of(double? amount, string? unit, IReadOnlyList<string> flags, QuantitationSettings settings)
    {
        if (flags.Contains(ResultFlags.BelowDetection))
            return "<LOD";
        if (flags.Contains(ResultFlags.BelowQuantitation))
            return "<LOQ";
        if (
            amount is not (< Rounding.MaxRounded and var value)
            || settings.Decimals is not { } decimals
            || unit != settings.ReportedUnit
        )
            return null;
        return Rounding.Text(value, decimals);
    }
}
