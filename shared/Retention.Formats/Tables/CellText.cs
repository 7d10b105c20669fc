using System.Text.RegularExpressions;
using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>
/// What a cell holds other than a plain number: a number with its unit, a clock time, a word for no value, or a fault.
/// </summary>
internal static partial class CellText
{
    // A character that no text uses marks what only a workbook can tell us.
    private const char FaultMark = '\uFDD0';
    private const double Sixty = 60;

    public const string UnsavedFormula = "\uFDD0=";

    public static string WorkbookError(string error) => FaultMark + error;

    /// <summary>The cell as a person would see it.</summary>
    public static string Shown(string cell) => cell.TrimStart(FaultMark);

    /// <summary>Why a cell has no value although it should, to follow "is"; null for a sound cell.</summary>
    public static string? Fault(string cell)
    {
        if (cell == UnsavedFormula)
            return "a formula with no saved value. Open the workbook in a spreadsheet and save it.";
        var isError = cell is [FaultMark, ..] || (cell is ['#' or 'E', ..] && SpreadsheetError().IsMatch(cell));
        return isError ? $"the spreadsheet's error {Shown(cell)}. Correct the cell." : null;
    }

    /// <summary>Whether the cell is empty, or says that there is no value, or none high enough to state.</summary>
    public static bool IsAbsent(string cell) => Numbers.IsMissing(cell) || NotDetected().IsMatch(cell);

    /// <summary>Whether the cell is the bare label of a row that sums up the others.</summary>
    public static bool IsTotal(string cell) => Total().IsMatch(cell);

    /// <summary>Whether the cell is a number, with or without a unit, or a clock time.</summary>
    public static bool IsValue(string cell) => Numbers.IsNumber(NumberPart(cell)) || ClockMinutes(cell) is not null;

    /// <summary>The <c>1.3</c> of <c>1.3 min</c>; any other cell as it is.</summary>
    public static string NumberPart(string cell) => UnitOf(cell) is { } unit ? cell[..^unit.Length].TrimEnd() : cell;

    /// <summary>The <c>min</c> of <c>1.3 min</c>; null where the cell is not a number and a known unit.</summary>
    public static string? UnitOf(string cell)
    {
        if (
            cell.Length == 0
            || char.IsAsciiDigit(cell[^1])
            || NumberAndUnit().Match(cell) is not { Success: true } match
        )
            return null;
        var unit = match.Groups["unit"].Value;
        return Units.IsKnown(unit) && Numbers.IsNumber(match.Groups["number"].ValueSpan) ? unit : null;
    }

    /// <summary>The minutes in <c>mm:ss.f</c> or <c>h:mm:ss.f</c>; null for any other text.</summary>
    public static double? ClockMinutes(string cell)
    {
        if (!cell.Contains(':') || Clock().Match(cell) is not { Success: true } clock)
            return null;
        var hours = Numbers.Printed(clock.Groups["hours"].ValueSpan) ?? 0;
        return Sixty * hours
            + Numbers.Printed(clock.Groups["minutes"].ValueSpan)
            + Numbers.Printed(clock.Groups["seconds"].ValueSpan) / Sixty;
    }

    [GeneratedRegex(
        @"^((grand |sub-? ?)?total(es?|s)?|total (peak )?areas?|area (total|sum)|sum( of (all )?(peaks|areas))?|sums|totaal|somme|suma|(gesamt|zwischen)?summe|gesamt|means?|averages?|avg\.?|median|mittelwert|moyenne|st(d|andard)?\.? ?dev(\.|iation)?|% ?rsd|rsd ?\(?%\)?|итого|合计|总计|合計|Σ) ?:*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Total();

    // Also as German, French, Spanish and Italian spreadsheets, and LibreOffice, spell them.
    [GeneratedRegex(@"^(#[¡¿]?\p{Lu}[\p{Lu}/0]+[!?]|#{3,}|Err:[0-9]{3})$")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex(
        @"^(n\.? ?/?[adfnq]\.?|[-–—]+|not? (detected|found|quantified|determined|available|peak)|none|null|missing|absent|b\.?[dq]\.?l\.?|bl[o]?[dq]|t|tr\.?|traces?|(<|≤|<=|below) ?(l?l\.?o\.?[dq]\.?|m?[dqr]l|[0-9.,]+ ?%?))$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NotDetected();

    [GeneratedRegex(
        @"^(?<number>[-+−]?[0-9.,][0-9.,'’\s]{0,40}?([eE][-+]?[0-9]+)?)\s*(?<unit>[\p{L}%°×][^0-9]{0,20})$"
    )]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(@"^((?<hours>[0-9]{1,3}):)?(?<minutes>[0-9]{1,4}):(?<seconds>[0-5][0-9]([.,][0-9]+)?)$")]
    private static partial Regex Clock();
}
