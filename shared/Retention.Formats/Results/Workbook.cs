using Retention.Science;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Retention.Formats.Results;

/// <summary>
/// Tables as the sheets of an xlsx workbook. Text goes into cells of the type text, which are never computed.
/// </summary>
internal static class Workbook
{
    // Excel's own limits.
    private const int MostRows = 1_048_576,
        LongestText = 32_767,
        LongestSheetName = 31;

    // In characters: room for a number in the general format, and no column wider than half a screen.
    private const int NarrowestColumn = 12,
        WidestColumn = 60;

    // The library has only an asynchronous interface, which never waits on a stream in memory.
    public static byte[] Write(IReadOnlyList<ResultTable> tables) => WriteAsync(tables).GetAwaiter().GetResult();

    private static async Task<byte[]> WriteAsync(IReadOnlyList<ResultTable> tables)
    {
        var file = new MemoryStream();
        // Gnumeric drops every cell that does not state its own address.
        var options = new SpreadCheetahOptions { WriteCellReferenceAttributes = true };
        await using (var book = await Spreadsheet.CreateNewAsync(file, options))
        {
            var bold = book.AddStyle(new Style { Font = { Bold = true } });
            foreach (var table in tables)
            {
                if (table.Rows.Count >= MostRows)
                    throw new InputException($"{table.Rows.Count} rows do not fit in a sheet. Write them as CSV.");
                await book.StartWorksheetAsync(SheetName(table.Name), Layout(table));
                await book.AddHeaderRowAsync(table.Headings.ToArray(), bold);
                foreach (var row in table.Rows)
                    await book.AddRowAsync(row.Select(CellOf).ToArray());
            }
            await book.FinishAsync();
        }
        return file.ToArray();
    }

    private static WorksheetOptions Layout(ResultTable table)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (column, heading) in table.Headings.Index())
        {
            var longest = table.Rows.Select(row => (row[column] as string)?.Length ?? 0).Append(heading.Length).Max();
            options.Column(column + 1).Width = Math.Clamp(longest + 2, NarrowestColumn, WidestColumn);
        }
        return options;
    }

    private static DataCell CellOf(object? cell)
    {
        if (cell is bool truth)
            return new DataCell(truth);
        if (TableWriter.NumberOf(cell) is { } number)
            return new DataCell(number);
        return new DataCell(TableWriter.TextOf(cell) is { } text ? text[..Math.Min(text.Length, LongestText)] : null);
    }

    private static string SheetName(string name) =>
        string.Concat(name.Take(LongestSheetName).Select(c => @"/\*?[]:'".Contains(c) ? '-' : c));
}
