namespace Retention.Science.Analysis;

/// <summary>
/// How a file was understood: what its columns were taken to be, which rows were left, and what was assumed.
/// </summary>
public sealed record FileReading
{
    /// <summary>The format's name, such as <c>andi</c>, <c>text</c> or <c>xlsx</c>.</summary>
    public required string Format { get; init; }

    /// <summary>
    /// What the file was read as: <c>trace</c>, <c>peak table</c>, <c>sequence</c>, <c>library</c> or <c>study
    /// table</c>.
    /// </summary>
    public required string Kind { get; init; }

    /// <summary>The sheet, section or sample that was read; null where the file has no such parts.</summary>
    public string? Part { get; init; }

    /// <summary>What parts the cells of a text, in words such as <c>semicolon</c>; null for any other file.</summary>
    public string? Separator { get; init; }

    /// <summary><c>point</c> or <c>comma</c>; null where the file is no table.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The columns, from the left; none where the file is no table.</summary>
    public IReadOnlyList<ColumnReading> Columns { get; init; } = [];

    /// <summary>The number of rows that were read as data; null where the file is no table.</summary>
    public int? Rows { get; init; }

    /// <summary>The number of filled rows that are neither headings nor data.</summary>
    public int RowsPassedOver { get; init; }

    /// <summary>The first of those rows; <see cref="RowsPassedOver"/> counts them all.</summary>
    public IReadOnlyList<PassedOverRow> PassedOver { get; init; } = [];

    /// <summary>What was decided without the file stating it, and what was converted, in sentences.</summary>
    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>
    /// The reading in one line, such as "peak table from text, comma-separated, decimal point, 5 rows".
    /// </summary>
    public string Summary()
    {
        string?[] parts =
        [
            $"{Kind} from {Format}",
            Part,
            Separator is null ? null : $"{Separator}-separated",
            DecimalMark is null ? null : $"decimal {DecimalMark}",
            Rows is null ? null : $"{Rows} {(Rows == 1 ? "row" : "rows")}",
            RowsPassedOver == 0 ? null : $"{RowsPassedOver} passed over",
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}

/// <summary>What one column of a table was taken to be.</summary>
/// <param name="Position">Its position, from 1.</param>
/// <param name="Heading">Its heading as written; empty where it has none.</param>
/// <param name="Meaning">The quantity that it gave, such as <c>time</c>; null where it was not used.</param>
/// <param name="Unit">The unit in which its values were read.</param>
/// <param name="Note">Why it was read so, or was not used, where the heading alone does not say.</param>
public sealed record ColumnReading(int Position, string Heading, string? Meaning, string? Unit, string? Note);

/// <summary>A row of a table that is not data.</summary>
/// <param name="Place">Its line or row, such as <c>line 12</c>.</param>
/// <param name="Text">The start of its text.</param>
/// <param name="Reason">Why it is not data, such as <c>a total</c>.</param>
public sealed record PassedOverRow(string Place, string Text, string Reason);
