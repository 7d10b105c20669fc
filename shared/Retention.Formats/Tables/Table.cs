using Retention.Formats.Archives;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>A table as people save it: delimited text in any encoding and locale, or the first sheet of an xlsx workbook.</summary>
public sealed class Table
{
    internal Table(string fileName, TableLayout layout)
    {
        (FileName, Columns, HasHeadings, Warnings) = (fileName, layout.Columns, layout.HasHeadings, layout.Warnings);
        Rows = [.. layout.Body.Take(Limits.Rows + 1).Select(row => new TableRow(fileName, layout.Grid, row))];
        Limits.Check(Rows.Count, Limits.Rows, "rows");
    }

    /// <summary>The name by which messages call the file.</summary>
    public string FileName { get; }

    /// <summary>Whether the file has a row of headings. If not, columns can only be told by position.</summary>
    public bool HasHeadings { get; }

    /// <summary>The columns, from the left.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>The rows below the headings, without the empty ones.</summary>
    public IReadOnlyList<TableRow> Rows { get; }

    /// <summary>What had to be presumed, for the user to see.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a table. Headings that it is likely to have help to tell the row of headings from a title above it.</summary>
    /// <exception cref="InputException">The file is empty, damaged or no table.</exception>
    public static Table Read(SourceFile file, params string[] expectedHeadings)
    {
        file = file.Unpacked();
        try
        {
            var layout = new TableLayout(Grid.Of(file.Content), expectedHeadings);
            var table = new Table(file.Name, layout);
            var cells = table
                .Rows.SelectMany(row => table.Columns.Select(row.Text))
                .Where(cell => cell is not null && !Numbers.IsMissing(cell));
            if (layout.Grid.Separator is not null)
                TextDecoding.WarnOfGuess(
                    file.Content.Span,
                    cells.Concat(table.Columns.Select(column => column.Heading)),
                    layout.Warnings
                );
            return table;
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    /// <summary>The column with the earliest of the names that occurs (see <see cref="TableColumn.Is"/>), or null.</summary>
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

    /// <summary>A refusal for want of a column, which goes on to list those that are there.</summary>
    internal InputException Lacks(string cause) =>
        new(
            HasHeadings
                ? $"{cause} The headings are {string.Join(", ", Columns.Select(column => column.Label))}."
                : $"{cause} Add a row of headings.",
            FileName
        );

    internal InputException LacksRows() => new("the table has headings but no rows.", FileName);
}
