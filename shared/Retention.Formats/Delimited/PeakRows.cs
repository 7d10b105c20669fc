using System.Text.RegularExpressions;
using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science.Indices;

namespace Retention.Formats.Delimited;

/// <summary>
/// Tells the rows of a peak table that are peaks from totals, notes and compounds that were not found.
/// </summary>
internal sealed partial class PeakRows
{
    public const string Note = "no time";

    // Printed areas are rounded, and so is their sum.
    private const double SumTolerance = 0.005;

    private readonly Table table;
    private readonly PeakColumns columns;
    private readonly int lastPeakLine;
    private readonly int firstTotalLine;
    private readonly double areaOfAll;
    private readonly Lazy<List<double>> sums;

    public PeakRows(Table table, PeakColumns columns)
    {
        this.table = table;
        this.columns = columns;
        lastPeakLine = table.Rows.LastOrDefault(HasTime)?.Line ?? int.MaxValue;
        sums = new(Sums);
        areaOfAll = table.Rows.Sum(row => HasTime(row) && !IsLabelledTotal(row) ? AreaOf(row) ?? 0 : 0);
        firstTotalLine = table.Rows.FirstOrDefault(IsLabelledTotal)?.Line ?? int.MaxValue;
    }

    /// <summary>Why a row is no peak; null for one that must be read as a peak, or be refused.</summary>
    public string? ReasonToPassOver(TableRow row)
    {
        if (IsLabelledTotal(row))
            return "a total";
        var area = AreaOf(row);
        var hasSize = area > 0 || columns.Height?.ValueOf(row[columns.Height]) > 0;
        if (HasTime(row) && IsSummary(row))
            return "a total";
        if (row.Cells.IsCopy(columns.Time.Column.Index) && area is null)
            return SharesPeakAbove(row);
        if (HasTime(row))
            return !hasSize && IsMarkedAbsent(row) ? "not found" : null;

        var time = row[columns.Time.Column];
        if (CellText.Fault(time) is not null || IsMistyped(time, row))
            return null;
        if (!hasSize && CellText.IsAbsent(time) && IsHomologue(row))
            table.Layout.Warnings.Add($"'{row.Cells.Text}' in {row.Place} has no time, and was passed over.");
        if (!hasSize)
            return Note;
        if (
            row.Cells.Cells.Any(TotalWord().IsMatch)
            || sums.Value.Exists(sum => Math.Abs(sum - area ?? sum) < SumTolerance * sum)
        )
            return "a total";
        if (row.Line < lastPeakLine)
            return null;
        table.Layout.Warnings.Add(
            $"Below the peaks, {row.Place} has a size but no time, and was passed over: '{row.Cells.Text}'."
        );
        return Note;
    }

    /// <summary>
    /// The name of a peak; null for what software prints where it has none. <c>Na</c> and <c>Nd</c> are elements.
    /// </summary>
    public static string? NameOrNone(string? name) =>
        name is null || (name is not ("Na" or "Nd") && (Numbers.IsMissing(name) || Placeholder().IsMatch(name)))
            ? null
            : name;

    // Text in place of a time is a note if it is a sentence by itself, or a total's label, or has no digit and no
    // number beside it.
    private static bool IsMistyped(string time, TableRow row)
    {
        if (CellText.IsAbsent(time) || TotalWord().IsMatch(time))
            return false;
        if (row.Cells.Filled == 1)
            return time.Any(char.IsDigit) && time.Count(char.IsLetter) < 2 && time is not [_, ')', ..];
        var isFirst = row.Cells.Cells.First(cell => cell.Length > 0) == time;
        if (!row.Cells.HasNumber)
            return time.Any(char.IsDigit) && !Prose().IsMatch(time) && !CellText.IsValue(time);
        return !(isFirst && Prose().IsMatch(time) && !time.Any(char.IsDigit));
    }

    private static string LabelOf(TableRow row) => row.Cells.Cells.First(cell => cell.Length > 0);

    private bool IsLabelledTotal(TableRow row) => CellText.IsTotal(row[columns.Name]) || CellText.IsTotal(LabelOf(row));

    // A total may have a time, as 0 or as the sum of the times. "Total xylenes" and "SD" may also be compounds.
    private bool IsSummary(TableRow row)
    {
        if (row.Line > firstTotalLine && Statistic().IsMatch(LabelOf(row)))
            return true;
        var isAtZero = columns.Time.Minutes(row[columns.Time.Column]) == 0;
        var hasTotalWord = row.Cells.Cells.Any(TotalWord().IsMatch);
        var isSumOfOthers = AreaOf(row) is > 0 and var area && Math.Abs(areaOfAll - 2 * area) < SumTolerance * area;
        if (isAtZero)
            return hasTotalWord || isSumOfOthers;
        return hasTotalWord && isSumOfOthers && row.Line == lastPeakLine;
    }

    private string SharesPeakAbove(TableRow row)
    {
        table.Layout.Warnings.Add(
            $"The cells of {row.Place} are merged with those above, so its peak was read once: '{row.Cells.Text}'."
        );
        return "merged with the peak above";
    }

    private bool IsHomologue(TableRow row) =>
        row[columns.Carbon].Length > 0 || HomologueLabels.CarbonOf(row[columns.Name]) is not null;

    private bool HasTime(TableRow row) => columns.Time.Minutes(row[columns.Time.Column]) is not null;

    // ChemStation gives such a compound the time 0, and Empower its expected time and the type Missing.
    private bool IsMarkedAbsent(TableRow row) =>
        (columns.Area is not null && columns.Time.Minutes(row[columns.Time.Column]) == 0)
        || row.Cells.Cells.Any(NotFound().IsMatch);

    private double? AreaOf(TableRow row) =>
        columns.Area is { } area && !row.Cells.IsCopy(area.Index) ? area.ValueOf(row[area]) : null;

    // The areas of all peaks, and of each run of peaks between other rows.
    private List<double> Sums()
    {
        List<double> blocks = [0];
        foreach (var row in table.Rows)
        {
            if (HasTime(row))
                blocks[^1] += AreaOf(row) ?? 0;
            else if (blocks[^1] > 0)
                blocks.Add(0);
        }
        return [.. blocks, blocks.Sum()];
    }

    [GeneratedRegex(
        @"\b((sub)?total[es]?|totaal|sum|summe|somme|suma|gesamt\w*|mean|average|std\.? ?dev|r?sd|итого|合计|总计|合計)\b|Σ",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TotalWord();

    [GeneratedRegex(@"^(r?sd|cv|sem|min(imum)?|max(imum)?|range|count)[\W]*$", RegexOptions.IgnoreCase)]
    private static partial Regex Statistic();

    [GeneratedRegex(@"^(missing|not found|no peak|nicht gefunden)$", RegexOptions.IgnoreCase)]
    private static partial Regex NotFound();

    [GeneratedRegex(@"\p{L}{4}")]
    private static partial Regex Prose();

    [GeneratedRegex(
        @"^([\W_]+|\W?(n\W?[adi]|unk|unknown( (peak|compound))?|unidentified|unnamed|unassigned|not identified|no (name|match|hit|id)(es|s)?( found)?|none|null|unbekannt|inconnu|desconocido)\W?|peak ?@ ?[0-9.,]+( ?min\w*)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Placeholder();
}
