using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>Where a grid's headings and data are, and how its numbers are written.</summary>
internal sealed class TableLayout
{
    /// <summary>The rows from which the layout is judged: several times the longest preamble that instruments write.</summary>
    public const int HeadRows = 300;

    private readonly int lastHeadingLine;

    public TableLayout(Grid grid, string[] expected)
    {
        Grid = grid;
        var head = grid.Rows.Take(HeadRows).ToList();
        if (head.Count == 0)
            throw new InputException("the file is empty.");
        var at = HeadingRow(head, expected);
        var headings = at < 0 ? [] : head[at].Cells;
        if (at >= 0 && at + 1 < head.Count && IsUnitRow(head[at + 1]) && head.Skip(at + 2).Any(HasNumber))
            headings = WithUnits(headings, head[++at]);
        // With no headings, what stands above the first number is a title.
        var first =
            at >= 0
                ? at + 1
                : Math.Max(0, IsMostlyNumbers(head) ? head.FindIndex(StartsWithNumbers) : head.FindIndex(HasNumber));
        lastHeadingLine = first > 0 ? head[first - 1].Line : 0;
        HasHeadings = at >= 0;

        var body = head[first..];
        var usualWidth = body.Select(row => row.Cells.Length).Order().ElementAtOrDefault(body.Count / 2);
        var width =
            HasHeadings ? headings.Length
            : IsMostlyNumbers(body) ? usualWidth
            : body.Max(row => row.Cells.Length);
        Limits.Check(width, Limits.Channels, "columns");
        Columns = [.. Enumerable.Range(0, width).Select(i => new TableColumn(i, headings.ElementAtOrDefault(i) ?? ""))];
        foreach (var column in Columns)
            column.IsNumeric =
                2 * body.Count(row => Numbers.IsNumber(row[column.Index]))
                > body.Count(row => !Numbers.IsMissing(row[column.Index]));
        DecimalMarks.Settle(this);
    }

    public Grid Grid { get; }

    public bool HasHeadings { get; }

    public IReadOnlyList<TableColumn> Columns { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>The rows of data, without remarks.</summary>
    public IEnumerable<GridRow> Body =>
        Grid.Rows.Where(row => row.Line > lastHeadingLine && !IsRemark(row)).Select(Fitting);

    private GridRow Fitting(GridRow row) =>
        row.Cells.Length <= Columns.Count
            ? row
            : throw new InputException(
                $"it has {row.Cells.Length} cells, but the table has {Columns.Count} columns."
                    + (Grid.Separator == ',' ? " Put names and numbers that hold a comma in quotation marks." : ""),
                place: Grid.PlaceOf(row.Line)
            );

    /// <summary>The row that names the most expected columns, else the fullest row above the data; -1 where there are no headings.</summary>
    private static int HeadingRow(List<GridRow> head, string[] expected)
    {
        int Matches(GridRow row) => row.Cells.Count(cell => new TableColumn(0, cell).Is(expected));

        if (IsMostlyNumbers(head))
        {
            // Settings above a trace look like headings, so among equals the last one counts.
            var above = head[..head.FindIndex(StartsWithNumbers)];
            var width = head[above.Count].Cells.Length;
            var named = above
                .Index()
                .Reverse()
                .Where(row => row.Item.Cells.Length > 1 && Matches(row.Item) > 0 && !IsUnitRow(row.Item))
                .ToList();
            if (named.Count > 0)
                return named.MaxBy(row => Matches(row.Item)).Index;
            if (
                above is [.., var names, var units]
                && IsUnitRow(units)
                && names.Cells.Length == width
                && !HasNumber(names)
            )
                return above.Count - 2;
            return above.Count > 0 && above[^1].Cells.Length >= width ? above.Count - 1 : -1;
        }

        var usual = head.Select(Filled).Order().ElementAt(head.Count / 2);
        var data = head.FindIndex(row => HasNumber(row) && Filled(row) >= usual);
        var best = head.Index().MaxBy(row => (Filled(row.Item) > 1 || usual == 1 ? Matches(row.Item) : 0, -row.Index));
        if (
            Matches(best.Item) > 1
            || (Matches(best.Item) == 1 && (data < 0 || best.Index < data) && Filled(best.Item) >= usual)
        )
            return best.Index;
        var candidates = head.Index()
            .Take(data < 0 ? head.Count : data)
            .Where(row => !HasNumber(row.Item) && Filled(row.Item) >= usual)
            .ToList();
        return candidates.Count == 0
            ? -1
            : candidates.MaxBy(row => (Filled(row.Item), data < 0 ? -row.Index : row.Index)).Index;
    }

    private static bool IsMostlyNumbers(List<GridRow> rows) =>
        rows.FindIndex(StartsWithNumbers) is >= 0 and var first
        && 2 * rows.Skip(first).Count(AllNumbers) > rows.Count - first
        && AllNumbers(rows[(first + rows.Count) / 2]);

    // "#3,2.5" is a peak, but a remark may hold the separator too.
    private static bool IsRemark(GridRow row) =>
        row.Cells is [['#', ..]] || (row[0] is ['#', ' ', ..] && !HasNumber(row));

    private static bool AllNumbers(GridRow row) =>
        row.Cells.Length > 1 && row.Cells.All(cell => Numbers.IsNumber(cell));

    private static bool StartsWithNumbers(GridRow row) => row.Cells.Length > 1 && Numbers.IsNumber(row[0]);

    private static bool HasNumber(GridRow row) => row.Cells.Any(cell => Numbers.IsNumber(cell));

    private static int Filled(GridRow row) => row.Cells.Count(cell => cell.Length > 0);

    private static bool IsUnitRow(GridRow row) =>
        !HasNumber(row)
        && (
            row.Cells.Any(cell => TimeUnits.Parse(cell) is not null)
            || row.Cells.All(cell => cell is "" or "-" or "°C" or "K" or "mM" or ['(' or '[', .., ')' or ']'])
        );

    // A heading that states its unit already stays as it is.
    private static string[] WithUnits(string[] headings, GridRow units) =>
        [
            .. headings.Select(
                (heading, i) =>
                    units[i].Trim('(', ')', '[', ']') is not ("" or "-") and var unit
                    && new TableColumn(i, heading).Unit != unit
                    && !heading.EndsWith($"_{Spelling.Key(unit)}", StringComparison.OrdinalIgnoreCase)
                        ? $"{heading} ({unit})"
                        : heading
            ),
        ];
}
