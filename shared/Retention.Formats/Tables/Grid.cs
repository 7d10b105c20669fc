using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>A row's trimmed cells, up to the last filled one, and its line in the file or row in the sheet.</summary>
internal readonly record struct GridRow(int Line, string[] Cells)
{
    /// <summary>The number of cells, with the empty ones at the end.</summary>
    public int Width { get; init; }

    /// <summary>Which cells a workbook stores as numbers. They say nothing of how its text writes numbers.</summary>
    public bool[]? StoredNumbers { get; init; }

    /// <summary>The columns whose cell only repeats the first of a merged range; null where there are none.</summary>
    public List<int>? Copies { get; init; }

    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

    public bool HasNumber => Array.Exists(Cells, cell => Numbers.IsNumber(cell));

    /// <summary>The filled cells as one text.</summary>
    public string Text => string.Join(", ", Cells.Where(cell => cell.Length > 0).Select(CellText.Shown));

    public bool IsCopy(int column) => Copies?.Contains(column) == true;

    public static GridRow Trimmed(int line, string[] cells)
    {
        var length = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        return new(line, length == cells.Length ? cells : cells[..length]) { Width = cells.Length };
    }
}

/// <summary>
/// The filled rows of a text or a sheet. They are parsed anew on each pass, so that a long trace is never held as
/// strings.
/// </summary>
/// <remarks>A sheet has no separator.</remarks>
internal sealed record Grid(IEnumerable<GridRow> Rows, char? Separator)
{
    /// <summary>About how many rows there are, from the bytes at hand; 0 where that is not known.</summary>
    public int Size { get; init; }

    /// <summary>The sheet's name, where its workbook has several.</summary>
    public string? Sheet { get; init; }

    /// <summary>The one grid of a text, or one for each sheet of a workbook.</summary>
    public static IReadOnlyList<Grid> Of(ReadOnlyMemory<byte> content) =>
        SheetGrid.Matches(content.Span) ? SheetGrid.Of(content) : [TextGrid.Of(TextDecoding.ToUtf8(content))];

    public string PlaceOf(int line)
    {
        if (Separator is not null)
            return $"line {line}";
        return Sheet is null ? $"row {line}" : $"sheet '{Sheet}', row {line}";
    }
}
