using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>A row of a <see cref="Table"/>. A column that is null, because the table lacks it, gives null.</summary>
public sealed class TableRow
{
    private readonly string fileName;
    private readonly Grid grid;
    private readonly GridRow row;

    internal TableRow(string fileName, Grid grid, GridRow row) =>
        (this.fileName, this.grid, this.row) = (fileName, grid, row);

    /// <summary>The line of the text, or the row of the sheet, from 1.</summary>
    public int Line => row.Line;

    /// <summary>The row's place as messages name it, such as <c>line 12</c>.</summary>
    public string Place => grid.PlaceOf(Line);

    /// <summary>The cell's trimmed text, with its accents composed (NFC); null where it is empty.</summary>
    public string? Text(TableColumn? column) => column is null ? null : row[column.Index].Tidy();

    /// <summary>The cell as a file's name, which keeps its accents as they are: to Linux and Windows, the two forms are two files.</summary>
    internal string? FileName(TableColumn column) => row[column.Index] is { Length: > 0 } name ? name : null;

    /// <summary>The cell's number; null where it is empty or says so (<c>-</c>, <c>NA</c>, <c>n.d.</c>).</summary>
    /// <exception cref="InputException">The cell holds something else.</exception>
    public double? Number(TableColumn? column) =>
        column is null || Numbers.IsMissing(row[column.Index]) ? null : RequireNumber(column);

    /// <summary>The cell's number.</summary>
    /// <exception cref="InputException">The cell is empty, or no number.</exception>
    public double RequireNumber(TableColumn column) =>
        Numbers.Parse(row[column.Index], column.DecimalMark)
        ?? throw Numbers.NotANumber(row[column.Index], column.Label, Place, fileName);

    /// <summary>A refusal that names the file and this row.</summary>
    public InputException Refusal(string cause) => new(cause, fileName, Place);
}
