using System.Text.RegularExpressions;
using Retention.Science.Methods;

namespace Retention.Science.Quantitation;

/// <summary>The units in concentration × volume / weight.</summary>
internal static partial class AssayUnits
{
    private static readonly Dictionary<string, double> Prefixes = new()
    {
        [""] = 1,
        ["k"] = 1e3,
        ["d"] = 1e-1,
        ["m"] = 1e-3,
        ["u"] = 1e-6,
        ["mc"] = 1e-6,
        ["n"] = 1e-9,
        ["p"] = 1e-12,
    };

    private static readonly Dictionary<string, double> MassFractions = new()
    {
        ["%"] = 1e-2,
        ["%w/w"] = 1e-2,
        ["%(w/w)"] = 1e-2,
        ["%m/m"] = 1e-2,
        ["ppm"] = 1e-6,
        ["ppb"] = 1e-9,
    };

    /// <summary>What a concentration counts: the mg of mg/l.</summary>
    public static string Numerator(string? unit) => Concentration(unit).Over;

    /// <summary>The factor that puts concentration × volume in <see cref="Numerator"/>.</summary>
    public static double OfVolume(string? unit, string? volumeUnit)
    {
        var under = Concentration(unit).Under;
        return Convert(volumeUnit ?? under, under, "volume");
    }

    /// <summary>The factor that puts <see cref="Numerator"/> / weight in the result's unit.</summary>
    public static double OfWeight(string? unit, string? resultUnit, string? weightUnit)
    {
        Require.That(
            resultUnit is not null,
            "weight",
            "it changes amounts and their unit, so state quantitation.resultUnit in the method, such as mg/g"
        );
        if (MassFractions.TryGetValue(Plain(resultUnit), out var fraction))
        {
            Require.That(
                weightUnit is not null,
                "weight",
                $"for a result in {resultUnit}, head it with its unit: weight (mg)"
            );
            return Convert(Numerator(unit), weightUnit, "weight") / fraction;
        }
        var parts = Split(resultUnit);
        Require.That(
            parts is not null,
            "weight",
            $"the resultUnit {resultUnit} is not an amount per weight, such as mg/g or %"
        );
        var (over, under) = parts.Value;
        return Convert(Numerator(unit), over, "weight") / Convert(weightUnit ?? under, under, "weight");
    }

    /// <summary>How many of one unit are in another.</summary>
    /// <exception cref="InputException">They measure different things. The place is the column.</exception>
    public static double Convert(string from, string to, string column)
    {
        var source = Measure(from);
        var target = Measure(to);
        Require.That(
            source.Kind == target.Kind,
            column,
            $"{from} cannot be converted to {to}; check its heading and the method's units"
        );
        return source.Size / target.Size;
    }

    /// <summary>How many of one unit are in another; null if they measure different things.</summary>
    public static double? TryConvert(string? from, string to) =>
        from is not null && Measure(from).Kind == Measure(to).Kind ? Measure(from).Size / Measure(to).Size : null;

    /// <summary>What a unit is per: the g of mg/g, or the l of mM. Null if it is no ratio.</summary>
    public static string? Denominator(string? unit) => Ratio(unit)?.Under;

    /// <summary>One of the result's unit as a share of the sample's weight; null if it is no mass per mass.</summary>
    public static double? MassFraction(string? resultUnit)
    {
        if (MassFractions.TryGetValue(Plain(resultUnit ?? ""), out var fraction))
            return fraction;
        return Ratio(resultUnit) is var (over, under) ? TryConvert(over, "g") / TryConvert(under, "g") : null;
    }

    private static (string Over, string Under)? Ratio(string? unit) =>
        unit is [.., 'M'] and { Length: <= 2 } ? ($"{unit[..^1]}mol", "l") : Split(unit ?? "");

    private static (string Over, string Under) Concentration(string? unit)
    {
        var parts = Ratio(unit);
        Require.That(
            parts is not null,
            "volume",
            "a weight or volume needs quantitation.unit to be a concentration, such as mg/l"
        );
        return parts.Value;
    }

    private static (string Over, string Under)? Split(string unit) =>
        unit.Split('/', StringSplitOptions.TrimEntries) is [{ Length: > 0 } over, { Length: > 0 } under]
            ? (over, under)
            : null;

    // Any other word, such as IU or tablet, converts only to itself.
    private static (string Kind, double Size) Measure(string unit)
    {
        var match = Metric().Match(Plain(unit));
        if (!match.Success)
            return (Plain(unit), 1);
        var count = match.Groups["hundred"].Success ? 100 : 1;
        return (match.Groups["kind"].Value, count * Prefixes[match.Groups["prefix"].Value]);
    }

    private static string Plain(string unit) =>
        unit.Replace('µ', 'u').Replace('μ', 'u').Replace(" ", "").ToLowerInvariant();

    [GeneratedRegex("^(?<hundred>100)?(?<prefix>mc|[kdmunp]?)(?<kind>g|mol|l)$")]
    private static partial Regex Metric();
}
