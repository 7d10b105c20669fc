using Retention.Formats.Delimited;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Formats.Tables;

/// <summary>
/// Where one table's headings and data are in a grid, how its numbers are written, and what was decided in reading it.
/// </summary>
internal sealed class TableLayout
{
    /// <summary>
    /// The rows from which the layout is judged: several times the longest preamble that instruments write.
    /// </summary>
    public const int HeadRows = 300;

    // Each table of a text is reached by reading the text anew, so their number bounds the work.
    private const int MaxTables = 500;
    private const int MaxListedRows = 20;
    private const int MaxListedLength = 60;

    private readonly HeadingRows finder;
    private readonly string[] expected;
    private readonly IReadOnlyList<ColumnMeaning> readAs;
    private readonly GridRow? headings;
    private readonly int lastHeadingLine;
    private readonly List<(int Line, PassedOverRow Row)> passedOver = [];
    private int passedOverCount;
    private int position = 1;
    private int? nextTableLine;

    public TableLayout(Grid grid, string[] expected, IReadOnlyList<ColumnMeaning> readAs)
    {
        Grid = grid;
        this.expected = expected;
        this.readAs = readAs;
        var head = grid.Rows.Take(HeadRows).ToList();
        if (head.Count == 0)
            throw new InputException("the file is empty.");
        finder = new HeadingRows(head, [.. expected.Select(Spelling.Key).Where(key => key.Length > 0)]);
        var at = finder.Find();
        var unitRow = at < 0 ? -1 : finder.UnitRow(at);
        var first = at < 0 ? finder.FirstData() : Math.Max(at, unitRow) + 1;
        headings = at < 0 ? null : head[at];
        lastHeadingLine = first > 0 ? head[first - 1].Line : 0;
        Preamble = [.. head[..first].Where((_, i) => i != at && i != unitRow)];
        foreach (var row in Preamble)
            PassOver(row, "above the data");

        Head = [.. head[first..].TakeWhile(row => !finder.StartsTable(row)).Where(row => !IsRemark(row))];
        var titles = unitRow < 0 ? headings?.Cells : HeadingRows.WithUnits(head[at].Cells, head[unitRow]);
        var width = titles?.Length ?? WidthOf(Head);
        Limits.Check(width, Limits.Channels, "columns");
        Columns = [.. Enumerable.Range(0, width).Select(i => new TableColumn(i, CellText.Shown(titles?[i] ?? "")))];
        Assumptions.AddRange(Overrules.Apply(Columns, readAs));
        foreach (var column in Columns)
            Describe(column);
        DecimalMark = DecimalMarks.Settle(this);
    }

    public Grid Grid { get; }

    public bool HasHeadings => headings is not null;

    /// <summary>The number of headings that were expected.</summary>
    public int KnownHeadings => headings is { } row ? finder.Matches(row) : 0;

    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>The rows above the data that are no headings.</summary>
    public List<GridRow> Preamble { get; }

    /// <summary>The first rows below the headings.</summary>
    public List<GridRow> Head { get; }

    public char DecimalMark { get; }

    /// <summary>What the user should check.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>What was decided on good evidence, and is recorded without a warning.</summary>
    public List<string> Assumptions { get; } = [];

    /// <summary>
    /// The rows below the headings, up to the next table, without remarks. For judging: it checks and counts nothing.
    /// </summary>
    public IEnumerable<GridRow> Peek() => UpToNextTable().Where(row => !IsRemark(row));

    /// <summary>
    /// The rows of this table, or of a later page of it. Remarks are passed over and counted, so read each page once.
    /// </summary>
    public IEnumerable<GridRow> ReadRows(TableLayout page, Action<GridRow>? onRemark = null)
    {
        foreach (var row in page.UpToNextTable())
        {
            if (!IsRemark(row))
            {
                yield return row.Cells.Length <= Columns.Count ? row : WithoutNote(row);
                continue;
            }
            PassOver(row, "a remark");
            onRemark?.Invoke(row);
        }
    }

    public bool HasHeadingsOf(TableLayout other) =>
        Columns.Select(column => column.Heading).SequenceEqual(other.Columns.Select(column => column.Heading));

    /// <summary>
    /// The table that follows in the same grid, once the rows of this one have been read; null where none does.
    /// </summary>
    public TableLayout? Next()
    {
        if (nextTableLine is not { } line)
            return null;
        Limits.Check(position + 1, MaxTables, "tables");
        return new(Grid with { Rows = Grid.Rows.Where(row => row.Line >= line), Size = 0 }, expected, readAs)
        {
            position = position + 1,
        };
    }

    public void PassOver(GridRow row, string reason)
    {
        if (passedOverCount++ >= MaxListedRows)
            return;
        var text = row.Text.Length > MaxListedLength ? $"{row.Text[..MaxListedLength]}…" : row.Text;
        passedOver.Add((row.Line, new(Grid.PlaceOf(row.Line), text, reason)));
    }

    /// <summary>The place of the headings, or of the first row.</summary>
    public string Place => Grid.PlaceOf(headings?.Line ?? lastHeadingLine + 1);

    public FileReading ToReading(string kind, int rows) =>
        new()
        {
            Format = Grid.Separator is null ? Table.WorkbookFormat : Table.TextFormat,
            Kind = kind,
            Part = Grid.Sheet is { } sheet ? $"sheet '{sheet}'" : null,
            Separator = Grid.Separator is { } separator ? TextGrid.NameOf(separator) : null,
            DecimalMark = DecimalMark == ',' ? "comma" : "point",
            Columns = [.. Columns.Select(column => column.ToReading())],
            Rows = rows,
            RowsPassedOver = passedOverCount,
            PassedOver = [.. passedOver.OrderBy(row => row.Line).Select(row => row.Row)],
            Assumptions = [.. Assumptions.Distinct()],
        };

    private IEnumerable<GridRow> UpToNextTable()
    {
        foreach (var row in Grid.Rows.Where(row => row.Line > lastHeadingLine))
        {
            if (finder.StartsTable(row))
            {
                nextTableLine = row.Line;
                yield break;
            }
            yield return row;
        }
    }

    private static int WidthOf(List<GridRow> body)
    {
        var widths = body.Select(row => row.Cells.Length).Order().ToList();
        return HeadingRows.IsMostlyNumbers(body) ? widths[widths.Count / 2] : widths.LastOrDefault();
    }

    private void Describe(TableColumn column)
    {
        var hasValues = Head.Exists(HeadingRows.HasValue);
        column.Cells = [.. Head.Where(row => !hasValues || HeadingRows.HasValue(row)).Select(row => row[column.Index])];
        var values = column.Cells.Where(CellText.IsValue).ToList();
        var words = column.Cells.Count(cell =>
            !CellText.IsValue(cell) && !CellText.IsAbsent(cell) && CellText.Fault(cell) is null
        );
        column.IsNumeric = values.Count > words;
        var usualUnit = values.GroupBy(CellText.UnitOf).MaxBy(group => group.Count())?.Key;
        if (!column.IsNumeric || column.Unit is not null || usualUnit is null)
            return;
        var isStated = column.Title.Contains(
            usualUnit == "%" ? "%" : $"_{usualUnit}",
            StringComparison.OrdinalIgnoreCase
        );
        if (!isStated)
            column.Restate($"{column.Title} ({usualUnit})");
    }

    // A cell too many is a note beside the table, or a sign that a separator within a cell has shifted the others.
    private GridRow WithoutNote(GridRow row)
    {
        var own = GridRow.Trimmed(row.Line, row.Cells[..Columns.Count]) with { Copies = row.Copies };
        if (!row.HasNumber)
            return own.Cells.Length > 0 ? own : row;
        var isInPlace = Columns.All(column => !column.IsNumeric || CellText.IsValue(row[column.Index]));
        // Names such as 1,8-cineole leave a number in their own column.
        var endsInNumbers = Columns[^1].IsNumeric && !Columns[^1].Is(Headings.Name);
        var isNote =
            Grid.Separator is null
            || row.Width <= headings?.Width
            || (isInPlace && endsInNumbers && !row.Cells[Columns.Count..].Any(CellText.IsValue));
        if (!isNote)
            throw new InputException(
                $"it has {row.Cells.Length} cells, but the table has {Columns.Count} columns."
                    + (Grid.Separator == ',' ? " Put names and numbers that hold a comma in quotation marks." : ""),
                place: Grid.PlaceOf(row.Line)
            );
        const string notRead = "Cells to the right of the last heading were not read.";
        if (!Assumptions.Contains(notRead))
            Assumptions.Add(notRead);
        return own;
    }

    // "#3,2.5" is a peak, but a remark may hold the separator too. Pasted text may keep its Markdown fence.
    private static bool IsRemark(GridRow row) =>
        row.Cells is [['`', '`', '`', ..]]
        || (row.Cells is [['#', ..] only] && CellText.Fault(only) is null)
        || (row[0] is ['#', ' ', ..] && !row.HasNumber);
}
