using System.Globalization;
using System.Text.RegularExpressions;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>The carbon numbers that a ladder's own labels state: <c>C10</c>, <c>n-Decane</c>, <c>C16:0</c>.</summary>
public static partial class HomologueLabels
{
    // One label may be any compound in a sample; two make a series.
    private const int MinLabels = 2;

    private static readonly Dictionary<string, int> Stems = BuildStems();

    private static readonly Dictionary<string, int> AcidStems = new()
    {
        ["butyr"] = 4,
        ["valer"] = 5,
        ["capro"] = 6,
        ["enanth"] = 7,
        ["capryl"] = 8,
        ["pelargon"] = 9,
        ["capr"] = 10,
        ["laur"] = 12,
        ["myrist"] = 14,
        ["palmit"] = 16,
        ["margar"] = 17,
        ["stear"] = 18,
        ["arachid"] = 20,
        ["behen"] = 22,
        ["lignocer"] = 24,
    };

    /// <summary>
    /// The carbon number of a straight, saturated homologue; null for any other name. An ester has its acid's.
    /// </summary>
    public static int? CarbonOf(string? label) => Parse(label)?.Carbon;

    /// <summary>The series that a label shows; null for one such as <c>C10</c>, which any series may bear.</summary>
    internal static HomologousSeries? SeriesOf(string? label) => Parse(label)?.Series;

    /// <summary>
    /// The labelled peaks of the series that most labels belong to; none where fewer than two are labelled.
    /// </summary>
    internal static IReadOnlyList<(Peak Peak, int Carbon)> Members(IReadOnlyList<Peak> peaks)
    {
        var labelled = peaks
            .Select(peak => (Peak: peak, Label: Parse(peak.Name)))
            .Where(pair => pair.Label is not null)
            .ToList();
        // The solvent of a ladder of esters is often an alkane.
        var series = labelled
            .GroupBy(pair => pair.Label!.Series ?? HomologousSeries.Alkanes)
            .MaxBy(group => group.Count());
        if (series is null || series.Count() < MinLabels)
            return [];
        return [.. series.Select(pair => (pair.Peak, pair.Label!.Carbon))];
    }

    private static Label? Parse(string? label)
    {
        if (label is null)
            return null;
        var text = label.Trim().ToLowerInvariant();
        if (Bracketed().Match(text) is not { Success: true } both)
            return ParseCode(text) ?? ParseName(text);
        // In "Pristane (C19)" the bracket holds a formula, so the name decides.
        var name = both.Groups["name"].Value;
        return ParseCode(name) ?? ParseName(name);
    }

    private static Label? ParseCode(string text)
    {
        if (Code().Match(text) is not { Success: true } code)
            return null;
        var carbon = int.Parse(code.Groups["carbon"].Value, CultureInfo.InvariantCulture);
        var hydrogens = code.Groups["hydrogens"];
        if (carbon is < 1 or > Indexing.MostCarbons || (hydrogens.Success && hydrogens.Value != $"{2 * carbon + 2}"))
            return null;
        if (text.Contains("faee", StringComparison.Ordinal))
            return new(carbon, HomologousSeries.EthylEsters);
        if (code.Groups["acid"].Success || text.Contains("fame", StringComparison.Ordinal))
            return new(carbon, HomologousSeries.MethylEsters);
        return new(carbon, null);
    }

    private static Label? ParseName(string text)
    {
        if (Alkane().Match(text) is { Success: true } alkane)
            return Stems.TryGetValue(alkane.Groups["stem"].Value, out var count)
                ? new(count, HomologousSeries.Alkanes)
                : null;
        if (Ester().Match(text) is not { Success: true } ester)
            return null;
        var stem = ester.Groups["stem"].Value;
        var isSystematic =
            stem.EndsWith("ano", StringComparison.Ordinal) || stem.EndsWith("an", StringComparison.Ordinal);
        var carbon = isSystematic
            ? Stems.GetValueOrDefault(stem.TrimEnd('o')[..^2])
            : AcidStems.GetValueOrDefault(stem);
        var isMethyl = ester.Groups["alkyl"].Value == "methyl";
        return carbon == 0
            ? null
            : new(carbon, isMethyl ? HomologousSeries.MethylEsters : HomologousSeries.EthylEsters);
    }

    // IUPAC's numerical terms, with the older spellings that suppliers print.
    private static Dictionary<string, int> BuildStems()
    {
        string[] first = ["meth", "eth", "prop", "but", "pent", "hex", "hept", "oct", "non", "dec", "undec"];
        string[] units = ["", "hen", "do", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona"];
        string[] tens =
        [
            "dec",
            "cos",
            "triacont",
            "tetracont",
            "pentacont",
            "hexacont",
            "heptacont",
            "octacont",
            "nonacont",
        ];
        var stems = new Dictionary<string, int>
        {
            ["eicos"] = 20,
            ["icos"] = 20,
            ["heneicos"] = 21,
            ["henicos"] = 21,
            ["untriacont"] = 31,
        };
        foreach (var (i, stem) in first.Index())
            stems[stem] = i + 1;
        foreach (var (ten, tenStem) in tens.Index())
        {
            foreach (var (unit, unitStem) in units.Index())
                stems[unitStem + tenStem] = 10 * (ten + 1) + unit;
        }
        return stems;
    }

    [GeneratedRegex(@"^(?<name>.+?)\s*[(\[][^()\[\]]*[)\]]$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(
        @"^((n-?)?alkane?|fa[me]e)?[ _-]*(n[ _-]?)?c[ _-]?(?<carbon>[0-9]{1,3})(h(?<hydrogens>[0-9]{1,3})|(?<acid>:0))?[ _-]*((n-?)?alkane?|fa[me]e|me)?$"
    )]
    private static partial Regex Code();

    [GeneratedRegex(
        @"^((n-?)?c[0-9]{1,3}[ ,_-]+)?(n[ -]|normal )?(?<stem>[a-z]+)an[eo]?(, n-|[ ,_-]+(n-?)?c[0-9]{1,3})?$"
    )]
    private static partial Regex Alkane();

    [GeneratedRegex(
        @"^((?<alkyl>m?ethyl) ?(n-)?(?<stem>[a-z]+)ate|(n-)?(?<stem>[a-z]+)ic acid,? (?<alkyl>m?ethyl) ?ester)$"
    )]
    private static partial Regex Ester();

    private sealed record Label(int Carbon, HomologousSeries? Series);
}
