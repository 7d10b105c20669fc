using System.Text;
using Retention.Formats.Results;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Formats.Sequences;

/// <summary>A sequence table as cells of text, while a person edits it. Nothing is checked until it is read.</summary>
/// <param name="Headings">As <see cref="SheetColumn.Parse"/> takes them. The first is <c>file</c>.</param>
/// <param name="Rows">A cell for each heading.</param>
public sealed record SequenceSheet(IReadOnlyList<string> Headings, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    /// <summary>What messages call a sheet.</summary>
    public const string Name = "The table";

    private const string NumberHeading = "number";

    /// <summary>The sheet that is read back as these rows.</summary>
    public static SequenceSheet Of(IReadOnlyList<SequenceRow> rows)
    {
        var columns = new List<(string, IReadOnlyList<string>)>();
        foreach (var column in SheetColumn.All.Where(one => one.IsUsual || rows.Any(row => one.CellOf(row) != "")))
        {
            var units = rows.Where(row => column.CellOf(row) != "").Select(column.UnitOf).Distinct().ToList();
            string CellOf(SequenceRow row) => units.Count > 1 ? column.CellWithUnit(row) : column.CellOf(row);
            columns.Add((column.HeadingIn(units is [var only] ? only : null), [.. rows.Select(CellOf)]));
        }
        return FromColumns(columns, rows.Count);
    }

    /// <summary>
    /// A table's cells as they stand, each column under the sheet's heading for its meaning. Unused columns are left
    /// out.
    /// </summary>
    /// <exception cref="InputException">It is no sequence table, or a cell holds a spreadsheet's error.</exception>
    public static (SequenceSheet Sheet, IReadOnlyList<string> Warnings) Load(SourceFile source)
    {
        var (table, meanings) = SequenceTable.Open(source);
        var columns = new List<(string, IReadOnlyList<string>)>();
        foreach (var column in table.Columns.Where(column => column.Meaning is not (null or "unit")))
        {
            string CellOf(TableRow row) => (column == meanings.File ? row.FileName(column) : row.Text(column)) ?? "";
            columns.Add((HeadingOf(column, meanings), [.. table.Rows.Select(CellOf)]));
        }
        // The decimal mark is settled when the sheet is read, with whatever has been typed by then.
        var warnings = table.Warnings.Where(warning => !warning.Contains("decimal mark", StringComparison.Ordinal));
        return (FromColumns(columns, table.Rows.Count), [.. warnings, .. ShortLines(table)]);
    }

    /// <summary>The last part of a row's file, which is the name of its run.</summary>
    public static string FileNameOf(string file) => file.Replace('\\', '/').TrimEnd('/').Split('/')[^1];

    /// <summary>The sheet with a further, empty column; as it is if it has that one.</summary>
    /// <exception cref="InputException">There is no such column.</exception>
    public SequenceSheet WithColumn(string name)
    {
        var column = SheetColumn.Parse(name).Column ?? throw new InputException($"it has no column '{name}'.", Name);
        if (IndexOf(column.Name) >= 0)
            return this;
        return new([.. Headings, name], [.. Rows.Select(row => row.Append("").ToList())]);
    }

    /// <summary>The sheet without its empty rows, and with these below the others.</summary>
    public SequenceSheet WithRows(IReadOnlyList<SequenceRow> added)
    {
        var used = SheetColumn.All.Where(column => added.Any(row => column.CellOf(row) != ""));
        var sheet = used.Aggregate(this, (wider, column) => wider.WithColumn(column.Name));
        var columns = sheet.Headings.Select(heading => SheetColumn.Parse(heading).Column).ToList();
        return sheet with
        {
            Rows =
            [
                .. sheet.Rows.Where(row => row.Any(cell => cell.Length > 0)),
                .. added.Select(row => columns.ConvertAll(column => column?.CellWithUnit(row) ?? "")),
            ],
        };
    }

    /// <summary>The position of a column, whatever its unit; -1 where the sheet lacks it.</summary>
    public int IndexOf(string name) =>
        Headings.Select(one => SheetColumn.Parse(one).Column?.Name).ToList().IndexOf(name);

    /// <summary>The sheet with one cell replaced. The column is added if need be.</summary>
    /// <param name="row">From 1.</param>
    /// <param name="name">The column's name.</param>
    /// <param name="text">What the cell is to hold.</param>
    /// <exception cref="InputException">There is no such row or column.</exception>
    public SequenceSheet WithCell(int row, string name, string text)
    {
        if (row < 1 || row > Rows.Count)
            throw new InputException($"it has rows 1 to {Rows.Count}, and no row {row}.", Name);
        if (SheetColumn.Parse(name).Unit is not null)
            throw new InputException($"give the unit with the value, and not in '{name}'.", Name);
        var sheet = WithColumn(name);
        var rows = sheet.Rows.Select(cells => cells.ToArray()).ToList();
        rows[row - 1][sheet.IndexOf(name)] = text;
        return sheet with { Rows = rows };
    }

    /// <summary>Refuses a sheet whose cells do not line up with its headings.</summary>
    /// <exception cref="InputException">They do not.</exception>
    public SequenceSheet Checked() =>
        Headings is ["file", ..] && Rows.All(row => row.Count == Headings.Count)
            ? this
            : throw new InputException("it must start with the column 'file', and have a cell for each heading.", Name);

    /// <summary>Reads it as any sequence table is read. Empty rows are passed over.</summary>
    /// <exception cref="InputException">A cell is wrong; the message names its row and column.</exception>
    public SequenceTable Read(Method method)
    {
        var warnings = new List<string>();
        var cells = SheetNumbers.Settle(Checked(), warnings);
        RefuseNumbersAsReasons();
        // With its number in front, no row can be taken for headings, units or a remark.
        List<GridRow> lines =
        [
            GridRow.Trimmed(0, [NumberHeading, .. Headings]),
            .. cells
                .Index()
                .Where(row => row.Item.Any(cell => cell.Length > 0))
                .Select(row => GridRow.Trimmed(row.Index + 1, [$"{row.Index + 1}", .. row.Item])),
        ];
        if (lines.Count == 1)
            throw new InputException("it is empty. Add runs, or paste a table.", Name);
        ColumnMeaning[] ignored = [ColumnMeaning.Parse($"{NumberHeading}={ColumnMeaning.Ignore}")!];
        var layout = new TableLayout(new Grid(lines, Separator: null), SequenceColumns.Expected, ignored);
        var table = SequenceTable.Of(new Table(Name, layout, layout.ReadRows(layout)), method);
        return new(table.Rows, [.. warnings, .. table.Warnings, .. LevelsAsAmounts(table.Rows, method)]);
    }

    /// <summary>The sheet as CSV, without the columns that are empty.</summary>
    public string ToCsv()
    {
        var filled = Enumerable.Range(0, Headings.Count).Where(i => Rows.Any(row => row[i].Length > 0)).ToList();
        var text = new StringBuilder();
        foreach (var row in Rows.Prepend(Headings))
            text.AppendJoin(',', filled.Select(i => CsvTable.Cell(row[i]))).Append('\n');
        return text.ToString();
    }

    private static string HeadingOf(TableColumn column, SequenceColumns meanings)
    {
        // A temperature's heading says in its own way whether it is in kelvin.
        if (
            SheetColumn.Parse(column.Meaning!).Column is not { } known
            || column.Meaning == TemperatureColumn.Field.Meaning
        )
            return column.Title;
        if (column == meanings.Amount || column == meanings.InternalStandard)
            return known.HeadingIn(column.Unit ?? (column.IsExactly("concentrationmm") ? "mM" : null));
        return known.HeadingIn(known.TakesUnit ? SequenceColumns.UnitOf(column) : null);
    }

    // A spreadsheet gives every line all its tabs, so a line with fewer has lost a cell, and its others may have moved.
    private static IEnumerable<string> ShortLines(Table table)
    {
        if (
            table.Layout.Grid.Separator == '\t'
            && table.Rows.FirstOrDefault(row => row.Cells.Width < table.Columns.Count) is { } first
        )
            yield return $"In {first.Place}, there are fewer cells than headings. Check that its values are in their columns.";
    }

    // Adds the usual columns that are missing, and puts all in their order.
    private static SequenceSheet FromColumns(List<(string Heading, IReadOnlyList<string> Cells)> columns, int rows)
    {
        var order = SheetColumn.All.ToList();
        var missing = order.Where(usual =>
            usual.IsUsual && !columns.Exists(column => SheetColumn.Parse(column.Heading).Column == usual)
        );
        var all = columns
            .Concat(missing.Select(usual => (Heading: usual.Name, Cells: (IReadOnlyList<string>)[])))
            .OrderBy(column =>
                SheetColumn.Parse(column.Heading).Column is { } known ? order.IndexOf(known) : order.Count
            )
            .ToList();
        return new(
            all.ConvertAll(column => column.Heading),
            [
                .. Enumerable
                    .Range(0, rows)
                    .Select(i => all.ConvertAll(column => column.Cells.ElementAtOrDefault(i) ?? "")),
            ]
        );
    }

    // Levels that were put one column too far to the right would be a sound calibration on the wrong amounts.
    private static IEnumerable<string> LevelsAsAmounts(IReadOnlyList<SequenceRow> rows, Method method)
    {
        var levels = method.Quantitation.Analytes.Select(analyte => analyte.Levels.Count).DefaultIfEmpty().Max();
        var standards = rows.Where(row => row.Role == InjectionRole.Standard).ToList();
        if (
            standards.Count > 0
            && standards.TrueForAll(row => row.Amount is { } one && double.IsInteger(one) && one <= levels)
        )
            yield return "The standards' amounts look like the numbers of the method's levels. "
                + "If they are, move them to the column 'level'.";
    }

    private void RefuseNumbersAsReasons()
    {
        var column = IndexOf("exclude");
        foreach (var (i, row) in Rows.Index())
        {
            if (column >= 0 && CellText.IsValue(row[column].Trim()) && row[column].Trim() != "0")
                throw new InputException(
                    $"'exclude' is '{row[column]}'. It takes the reason for which the injection is excluded.",
                    Name,
                    $"row {i + 1}"
                );
        }
    }
}
