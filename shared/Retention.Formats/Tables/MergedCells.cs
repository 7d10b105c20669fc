using ExcelDataReader;

namespace Retention.Formats.Tables;

/// <summary>Gives the cells of a merged range the value that a workbook keeps in the first of them.</summary>
/// <remarks>
/// Text is filled downwards only: text merged across a row is a title, and would look like a row of headings.
/// </remarks>
internal sealed class MergedCells(CellRange[] ranges)
{
    private readonly ILookup<int, CellRange> byFirstRow = ranges.ToLookup(range => range.FromRow);
    private readonly List<(CellRange Range, string Text, bool IsNumber)> open = [];

    /// <summary>Fills one row. It must be given every row, from the top.</summary>
    /// <returns>The columns that were given another cell's value; null where none was.</returns>
    public List<int>? Fill(int row, string[] cells, bool[] storedNumbers)
    {
        List<int>? copies = null;
        open.RemoveAll(merge => merge.Range.ToRow < row);
        foreach (var range in byFirstRow[row].Where(range => (uint)range.FromColumn < cells.Length))
            open.Add((range, cells[range.FromColumn], storedNumbers[range.FromColumn]));
        foreach (var (range, text, isNumber) in open)
        {
            var last = isNumber ? Math.Min(range.ToColumn, cells.Length - 1) : range.FromColumn;
            for (var column = range.FromColumn; column <= last; column++)
            {
                cells[column] = text;
                storedNumbers[column] = isNumber;
                if (row != range.FromRow || column != range.FromColumn)
                    (copies ??= []).Add(column);
            }
        }
        return copies;
    }
}
