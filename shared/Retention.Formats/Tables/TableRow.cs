using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>A row of a <see cref="Table"/>. A column that is null, because the table lacks it, gives null.</summary>
public sealed class TableRow
{
    private readonly string fileName;
    private readonly Grid grid;

    internal TableRow(string fileName, Grid grid, GridRow row)
    {
        this.fileName = fileName;
        this.grid = grid;
        Cells = row;
    }

    /// <summary>The line of the text, or the row of the sheet, from 1.</summary>
    public int Line => Cells.Line;

    /// <summary>The row's place as messages name it, such as <c>line 12</c>.</summary>
    public string Place => grid.PlaceOf(Line);

    internal GridRow Cells { get; }

    /// <summary>The cell as it stands, unchecked; empty where the column is null.</summary>
    internal string this[TableColumn? column] => column is null ? "" : Cells[column.Index];

    /// <summary>The cell's trimmed text, with its accents composed (NFC); null where it is empty.</summary>
    /// <exception cref="InputException">
    /// The cell is a spreadsheet's error, or a formula with no saved value.
    /// </exception>
    public string? Text(TableColumn? column) => Sound(column).Tidy();

    /// <summary>
    /// The cell as a file's name, which keeps its accents as they are: to Linux and Windows, the two forms are two
    /// files.
    /// </summary>
    internal string? FileName(TableColumn column) => Sound(column) is { Length: > 0 } name ? name : null;

    /// <summary>
    /// The cell's number; null where it is empty or says so (<c>-</c>, <c>NA</c>, <c>n.d.</c>, <c>&lt;LOQ</c>).
    /// </summary>
    /// <exception cref="InputException">The cell holds something else.</exception>
    public double? Number(TableColumn? column)
    {
        if (column is null)
            return null;
        if (Numbers.Parse(this[column], column.DecimalMark) is { } number)
            return number;
        return CellText.IsAbsent(this[column]) ? null : RequireNumber(column);
    }

    /// <summary>The cell's number, in the column's unit.</summary>
    /// <exception cref="InputException">
    /// The cell is empty, or no number, or states a unit that does not convert.
    /// </exception>
    public double RequireNumber(TableColumn column)
    {
        var cell = Sound(column);
        var number = Numbers.Parse(CellText.NumberPart(cell), column.DecimalMark)
            ?? throw Numbers.NotANumber(cell, column.Label, Place, fileName);
        if (CellText.UnitOf(cell) is not { } unit || (unit == "%" && column.Title.Contains('%')))
            return number;
        if (TimeUnits.Parse(unit) is { } own && column.TimeUnit is { } usual)
            return number * usual.PerMinute() / own.PerMinute();
        if (column.Unit is null && column.Title.EndsWith($"_{unit}", StringComparison.OrdinalIgnoreCase))
            return number;
        return number * Units.AmountFactor(unit, column.Unit ?? "")
            ?? throw Refusal($"{column.Label} is '{cell}', but the column's other values are not in {unit}.");
    }

    /// <summary>A refusal that names the file and this row.</summary>
    public InputException Refusal(string cause) => new(cause, fileName, Place);

    private string Sound(TableColumn? column) =>
        CellText.Fault(this[column]) is { } fault ? throw Refusal($"{column!.Label} is {fault}") : this[column];
}
