using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>
/// A table as people save it: delimited text in any encoding and locale, or a sheet of an xlsx workbook.
/// </summary>
public sealed class Table
{
    internal const string TextFormat = "text";
    internal const string WorkbookFormat = "xlsx";

    // One known word may be a label on a cover sheet; two make a row of headings.
    private const int TellingHeadings = 2;

    private readonly List<TableRow> rows = [];

    internal Table(string fileName, TableLayout layout, IEnumerable<GridRow> body)
    {
        FileName = fileName;
        Layout = layout;
        foreach (var row in body)
        {
            Limits.Check(rows.Count + 1, Limits.Rows, "rows");
            rows.Add(new(fileName, layout.Grid, row));
        }
        SplitThousands.Warn(layout, rows);
    }

    /// <summary>The name by which messages call the file.</summary>
    public string FileName { get; }

    /// <summary>Whether the file has a row of headings. If not, columns can only be told by position.</summary>
    public bool HasHeadings => Layout.HasHeadings;

    /// <summary>The columns, from the left.</summary>
    public IReadOnlyList<TableColumn> Columns => Layout.Columns;

    /// <summary>The rows below the headings, without the empty ones.</summary>
    public IReadOnlyList<TableRow> Rows => rows;

    /// <summary>What had to be presumed, for the user to see.</summary>
    public IReadOnlyList<string> Warnings => Layout.Warnings;

    internal TableLayout Layout { get; }

    /// <summary>
    /// Reads a table. Headings that it is likely to have help to tell it from a title above it, and from other sheets.
    /// </summary>
    /// <exception cref="InputException">The file is empty, damaged or no table.</exception>
    public static Table Read(SourceFile file, params string[] expectedHeadings)
    {
        file = file.Unpacked();
        try
        {
            var sheets = Layouts(Grid.Of(file.Content), file, expectedHeadings);
            var best = sheets.MaxBy(sheet => (Math.Min(sheet.KnownHeadings, TellingHeadings), sheet.Head.Count > 0))!;
            var table = new Table(file.Name, best, AllPages(best));
            foreach (var other in sheets.Where(sheet => sheet != table.Layout))
            {
                var notes = other.KnownHeadings < TellingHeadings ? table.Layout.Assumptions : table.Layout.Warnings;
                notes.Add(
                    $"The sheet '{table.Layout.Grid.Sheet}' was read, and the sheet '{other.Grid.Sheet}' was not."
                );
            }
            if (table.Layout.Grid.Separator is not null)
                TextDecoding.WarnOfGuess(file.Content.Span, table.Texts(), table.Layout.Warnings);
            return table;
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    /// <summary>
    /// The column with the earliest of the names that occurs (see <see cref="TableColumn.Is"/>), or null.
    /// </summary>
    /// <exception cref="InputException">Two columns have that very heading.</exception>
    public TableColumn? Find(params string[] names)
    {
        foreach (var name in names)
        {
            var exact = Columns.Where(column => column.IsExactly(name)).ToList();
            if (exact.Count > 1)
                throw new InputException($"two columns are headed {exact[0].Label}. Rename or remove one.", FileName);
            if ((exact.FirstOrDefault() ?? Columns.FirstOrDefault(column => column.Is(name))) is { } found)
                return found;
        }
        return null;
    }

    /// <summary>As <see cref="Find"/>, but a missing column is refused, with a list of those that are there.</summary>
    public TableColumn Require(params string[] names) =>
        Find(names) ?? throw Lacks($"there is no column '{names[0]}'.");

    /// <summary>The first table of each grid that holds anything.</summary>
    internal static List<TableLayout> Layouts(IReadOnlyList<Grid> grids, SourceFile file, string[] expected)
    {
        string[] known =
        [
            .. expected,
            .. file.ReadAs.Select(meaning => meaning.Heading).Where(heading => !Numbers.IsNumber(heading)),
        ];
        var layouts = grids
            .Where(grid => grids.Count == 1 || grid.Rows.Any())
            .Select(grid => new TableLayout(grid, known, file.ReadAs))
            .ToList();
        return layouts.Count > 0 ? layouts : throw new InputException("the file is empty.");
    }

    /// <summary>Gives a meaning to the column that has it; null where none has.</summary>
    internal TableColumn? Take(Field field)
    {
        try
        {
            return field.Take(Layout);
        }
        catch (InputException refusal)
        {
            throw refusal.In(FileName);
        }
    }

    /// <summary>Takes the rows that are not data out of <see cref="Rows"/>, and counts them.</summary>
    /// <param name="reasonOf">Why a row is not data; null for one that is.</param>
    internal void PassOver(Func<TableRow, string?> reasonOf)
    {
        var reasons = rows.ToDictionary(row => row, reasonOf);
        foreach (var row in rows.Where(row => reasons[row] is not null))
            Layout.PassOver(row.Cells, reasons[row]!);
        rows.RemoveAll(row => reasons[row] is not null);
    }

    /// <summary>A refusal for want of a column, which goes on to list those that are there.</summary>
    internal InputException Lacks(string cause)
    {
        var sheet = Layout.Grid.Sheet is { } name ? $"sheet '{name}'" : null;
        var headings = string.Join(
            ", ",
            Columns.Select(column =>
                column is { Meaning: null, Note: { } note } ? $"{column.Label} ({note})" : column.Label
            )
        );
        return new(
            HasHeadings ? $"{cause} The headings are {headings}." : $"{cause} Add a row of headings.",
            FileName,
            sheet
        );
    }

    internal InputException LacksRows() => new("the table has headings but no rows.", FileName);

    // A printed table repeats its headings on each page.
    private static IEnumerable<GridRow> AllPages(TableLayout first)
    {
        for (var page = first; page is not null; page = page.Next())
        {
            if (!first.HasHeadingsOf(page))
                throw new InputException(
                    "a second table starts here, with other headings. Put it in a file of its own.",
                    place: page.Place
                );
            if (page != first)
                first.Assumptions.Add(
                    $"The headings are repeated in {page.Place}, and the rows below were read as the same table."
                );
            foreach (var row in first.ReadRows(page))
                yield return row;
        }
    }

    private IEnumerable<string> Texts() =>
        rows.SelectMany(row => row.Cells.Cells)
            .Where(cell => !Numbers.IsMissing(cell))
            .Concat(Columns.Select(column => column.Heading));
}
