using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>Finds the headings among a table's first rows.</summary>
/// <param name="head">The first rows.</param>
/// <param name="expected">The keys of headings that the table is likely to have.</param>
internal sealed class HeadingRows(List<GridRow> head, HashSet<string> expected)
{
    // Chromeleon and Origin put a channel or a comment beside the units.
    private const int MaxRowsBelow = 3;

    /// <summary>The number of a row's cells that are expected headings.</summary>
    public int Matches(GridRow row) =>
        row
            .Cells.Distinct(StringComparer.OrdinalIgnoreCase)
            .Count(cell =>
                expected.Contains(Spelling.Key(cell)) || expected.Contains(Spelling.Key(HeadingParts.Of(cell).Name))
            );

    /// <summary>
    /// The row that names the most expected columns, else the fullest row above the data; -1 where there are no
    /// headings.
    /// </summary>
    public int Find()
    {
        var found = IsMostlyNumbers(head) ? AboveNumbers() : AboveMixedRows();
        if (found < 0)
            return found;
        // Where a file holds several tables, a later one may have the better headings.
        var earlier = Enumerable.Range(0, found).Where(i => StartsTable(head[i]) && LiesAboveData(i, found));
        return earlier.DefaultIfEmpty(found).First();
    }

    /// <summary>The first row of data in a table with no headings. What stands above it is a title.</summary>
    public int FirstData() =>
        Math.Max(0, IsMostlyNumbers(head) ? head.FindIndex(StartsWithNumbers) : head.FindIndex(HasValue));

    /// <summary>The row of units under the headings; -1 where there is none.</summary>
    public int UnitRow(int headings)
    {
        for (var i = headings + 1; i < Math.Min(head.Count, headings + 1 + MaxRowsBelow) && !HasValue(head[i]); i++)
        {
            if (IsUnitRow(head[i]) && !NamesFile(head[headings], head[i]) && head.Skip(i + 1).Any(HasValue))
                return i;
        }
        return -1;
    }

    /// <summary>Whether a row among the data is the headings of another table.</summary>
    public bool StartsTable(GridRow row) =>
        row.Cells.Length > 1 && !HasValue(row) && Matches(row) > 1 && !IsUnitRow(row);

    /// <summary>The headings with their units. One that states its unit already stays as it is.</summary>
    public static string[] WithUnits(string[] headings, GridRow units) =>
        [.. headings.Select((heading, i) => WithUnit(heading, units[i].Trim('(', ')', '[', ']')))];

    public static bool IsMostlyNumbers(List<GridRow> rows)
    {
        var first = rows.FindIndex(StartsWithNumbers);
        return first >= 0
            && 2 * rows.Skip(first).Count(AllNumbers) > rows.Count - first
            && AllNumbers(rows[(first + rows.Count) / 2]);
    }

    // "20 °C" may head a column, but "1.3 min" and "01:36" never do.
    public static bool HasValue(GridRow row) =>
        row.HasNumber
        || row.Cells.Any(cell =>
            CellText.ClockMinutes(cell) is not null || TimeUnits.Parse(CellText.UnitOf(cell) ?? "") is not null
        );

    private static string WithUnit(string heading, string unit)
    {
        var isStated =
            HeadingParts.Of(heading).Unit == unit
            || heading.EndsWith($"_{Spelling.Key(unit)}", StringComparison.OrdinalIgnoreCase);
        // A heading that is merged down over the row of units stands in both.
        return unit is "" or "-" || unit == heading || isStated ? heading : $"{heading} ({unit})";
    }

    // A block of settings has headings and one row of values, and is no table.
    private bool LiesAboveData(int row, int end)
    {
        var rows = head[(row + 1)..end].TakeWhile(next => !StartsTable(next));
        var width = head[row].Cells.Length;
        return rows.Count(next => next.Cells.Length >= width - 1 && 2 * next.Cells.Count(CellText.IsValue) >= width)
            > 1;
    }

    private int AboveNumbers()
    {
        var above = head[..head.FindIndex(StartsWithNumbers)];
        var width = head[above.Count].Cells.Length;
        // Settings above a trace look like headings, so among equals the last one counts.
        var named = above
            .Index()
            .Reverse()
            .Where(row =>
                row.Item.Cells.Length > 1 && Matches(row.Item) > 0 && !IsUnitRow(row.Item) && !IsSetting(row.Item)
            )
            .ToList();
        if (named.Count > 0)
            return named.MaxBy(row => Matches(row.Item)).Index;
        if (above is [.., var names, var units] && IsUnitRow(units) && names.Cells.Length == width && !names.HasNumber)
            return above.Count - 2;
        return above.Count > 0 && above[^1].Cells.Length >= width ? above.Count - 1 : -1;
    }

    private int AboveMixedRows()
    {
        var usual = head.Select(row => row.Filled).Order().ElementAt(head.Count / 2);
        var data = head.FindIndex(row => HasValue(row) && row.Filled >= usual);
        var best = head.Index().MaxBy(row => (row.Item.Filled > 1 || usual == 1 ? Matches(row.Item) : 0, -row.Index));
        var isAboveData = (data < 0 || best.Index < data) && best.Item.Filled >= usual;
        if (Matches(best.Item) > 1 || (Matches(best.Item) == 1 && isAboveData))
            return best.Index;
        var candidates = head.Index()
            .Take(data < 0 ? head.Count : data)
            .Where(row => !HasValue(row.Item) && row.Item.Filled >= usual)
            .ToList();
        if (candidates.Count == 0)
            return -1;
        return candidates
            .MaxBy(row => (row.Item.Filled, !IsUnitRow(row.Item), data < 0 ? -row.Index : row.Index))
            .Index;
    }

    private static bool IsSetting(GridRow row) => row[0] is [.., ':'];

    private static bool AllNumbers(GridRow row) =>
        row.Cells.Length > 1 && row.Cells.All(cell => Numbers.IsNumber(cell));

    private static bool StartsWithNumbers(GridRow row) => row.Cells.Length > 1 && Numbers.IsNumber(row[0]);

    // A file has no unit, so a row that names one is data, even if its sample is called "s" or "min".
    private static bool NamesFile(GridRow headings, GridRow row) =>
        headings
            .Cells.Index()
            .Any(heading =>
                Sequences.SequenceColumns.FileHeadings.Contains(Spelling.Key(heading.Item))
                && row[heading.Index] is not ("" or "-" or ['(' or '[', .., ')' or ']'])
            );

    private static bool IsUnitRow(GridRow row)
    {
        // A lone A or C is more likely the title of a sample.
        if (row.Cells is [[>= 'A' and <= 'Z' and not 'K']])
            return false;
        static bool IsUnit(string cell) => cell is "" or "-" or ['(' or '[', .., ')' or ']'] || Units.IsKnown(cell);
        // A detector's name, MS, is not milliseconds.
        static bool IsTime(string cell) => cell != "MS" && TimeUnits.Parse(cell) is not null;
        return !row.HasNumber
            && !row.Cells.All(cell => cell is "" or "MS")
            && (row.Cells.Any(IsTime) || row.Cells.All(IsUnit));
    }
}
