using Retention.Formats.Text;

namespace Retention.Formats.Tables;

/// <summary>A row's trimmed cells, up to the last filled one, and its line in the file or row in the sheet.</summary>
internal readonly record struct GridRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static GridRow Trimmed(int line, string[] cells) =>
        new(line, cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)]);
}

/// <summary>The filled rows of a text or a sheet. They are parsed anew on each pass, so that a long trace is never held as strings.</summary>
/// <remarks>A sheet has no separator.</remarks>
internal sealed record Grid(IEnumerable<GridRow> Rows, char? Separator)
{
    /// <summary>About how many rows there are, from the bytes at hand; 0 where that is not known.</summary>
    public int Size { get; init; }

    public static Grid Of(ReadOnlyMemory<byte> content) =>
        SheetGrid.Matches(content.Span) ? SheetGrid.Of(content) : TextGrid.Of(TextDecoding.ToUtf8(content));

    public string PlaceOf(int line) => Separator is null ? $"row {line}" : $"line {line}";
}
