using System.Text.RegularExpressions;

namespace Retention.Formats.Text;

/// <summary>Units as headings and cells spell them.</summary>
internal static partial class Units
{
    // Grams, moles or litres in one of each.
    private static readonly Dictionary<string, double> Prefixes = new()
    {
        [""] = 1,
        ["k"] = 1e3,
        ["d"] = 1e-1,
        ["m"] = 1e-3,
        ["u"] = 1e-6,
        ["n"] = 1e-9,
        ["p"] = 1e-12,
    };

    /// <summary>Whether the text is a unit, and not some other word.</summary>
    public static bool IsKnown(string text) =>
        TimeUnits.Parse(text) is not null || Amount(text) is not null || Other().IsMatch(text) || IsOfSignal(text);

    /// <summary>Whether the text is a detector's unit, or such a unit times one of time.</summary>
    public static bool IsOfSignal(string text) => Signal().IsMatch(text) || Signal().IsMatch(OfArea(text).Signal ?? "");

    public static bool AreSame(string? one, string? other) => Plain(one ?? "") == Plain(other ?? "");

    /// <summary>
    /// The factor from one unit of amount to another; null where either is unknown or they measure different things.
    /// </summary>
    public static double? AmountFactor(string from, string to)
    {
        if (AreSame(from, to))
            return 1;
        if (Amount(from) is not { } source || Amount(to) is not { } target || source.Dimension != target.Dimension)
            return null;
        return source.Size / target.Size;
    }

    /// <summary>An area's unit taken apart: <c>mAU*min</c> and <c>min·mAU</c> are mAU and 60 seconds.</summary>
    /// <returns>The seconds are null where the unit names no time.</returns>
    public static (string? Signal, double? Seconds) OfArea(string unit)
    {
        var parts = AreaParts().Split(unit).Where(part => part.Length > 0).ToList();
        var time = parts.FindLast(part => part != "mS" && part != "MS" && TimeUnits.Parse(part) is not null);
        if (time is null)
            return (unit, null);
        parts.Remove(time);
        return (parts.Count == 0 ? null : string.Join(' ', parts), 60 / TimeUnits.Parse(time)!.Value.PerMinute());
    }

    /// <summary>Whether the text holds a factor, as <c>×1000</c> or <c>10^3 counts</c> do.</summary>
    public static bool HasFactor(string text) => Factor().IsMatch(text);

    private static string Plain(string unit) =>
        unit.Replace('µ', 'u').Replace('μ', 'u').Replace(" ", "").Replace("mcg", "ug").ToLowerInvariant();

    private static (string Dimension, double Size)? Amount(string unit)
    {
        // Only its case tells mM from mm.
        var plain = unit.Trim() is [.., 'M'] and { Length: <= 2 } ? Plain(unit)[..^1] + "mol/l" : Plain(unit);
        if (plain is "ppm" or "ppb")
            return ("parts", plain == "ppm" ? 1e-6 : 1e-9);
        if (Ratio().Match(plain) is not { Success: true } ratio)
            return null;
        var size = Prefixes[ratio.Groups["over"].Value] / Prefixes[ratio.Groups["under"].Value];
        return ($"{ratio.Groups["what"]}/{ratio.Groups["per"]}", size);
    }

    [GeneratedRegex(
        @"^(?<over>[kdmunp]?)(?<what>g|mol|l)((/|per|_per_|_)(?<under>[kdmunp]?)(?<per>l|g)|[·*.]?(?<under>[kdmunp]?)(?<per>l|g)\^?(-1|⁻¹))?$"
    )]
    private static partial Regex Ratio();

    [GeneratedRegex(@"^([°º] ?[CF]|C|K|%|[x×]|kV|h|[nµμumc]m|[cm]?m/s|([°º]?C|K)/min|k?J/mol|[mµμu]S/cm)$")]
    private static partial Regex Other();

    [GeneratedRegex(@"^([pnµμum]?(AU|V|A|RIU)|[µμ]S|LU|RFU|FU|EU|nC|counts?|cts|cps|a\.u\.)$", RegexOptions.IgnoreCase)]
    private static partial Regex Signal();

    [GeneratedRegex(@"\s+x\s+|[\s*·•⋅∙×._/-]+|(?<=AU|V|A)x?(?=(min|sec|s)$)")]
    private static partial Regex AreaParts();

    [GeneratedRegex(@"(^|[\s(])[x×*/] ?10|\b10 ?[\^⁰¹²³⁴⁵⁶⁻]|\b1[eE][-+]?[0-9]|^1,?000\b|thousand|million")]
    private static partial Regex Factor();
}
