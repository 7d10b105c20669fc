using System.Globalization;
using System.Text;
using ExcelDataReader;
using Retention.Formats.Archives;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>The first visible sheet of a workbook that holds a table.</summary>
internal static class SheetGrid
{
    /// <summary>Whether a table that starts so can only be a workbook, and no text.</summary>
    public static bool Matches(ReadOnlySpan<byte> content) => Archive.Matches(content) || IsOldExcel(content);

    public static bool IsOldExcel(ReadOnlySpan<byte> content) => content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static bool IsWorkbook(Archive archive) => archive.Find("workbook.xml") is not null;

    public static Grid Of(ReadOnlyMemory<byte> content)
    {
        if (IsOldExcel(content.Span))
            throw new InputException(
                "this is an old Excel workbook, a protected one, or a vendor's own file. Save it as .xlsx or text."
            );
        using var archive = new Archive(content);
        if (!IsWorkbook(archive))
            throw new InputException("this archive is not an Excel workbook. Save the table as .xlsx or CSV.");
        // The workbook's reader checks no checksums.
        foreach (var member in archive.Members)
            Archive.Unpack(member);
        return new Grid(Rows(content), null);
    }

    private static IEnumerable<GridRow> Rows(ReadOnlyMemory<byte> content)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var book = Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(content.AsStream()));
        var found = false;
        do
        {
            // A sheet of one column among several sheets is a cover or a note.
            if (book.VisibleState != "visible" || (book.FieldCount < 2 && book.ResultsCount > 1))
                continue;
            for (var line = 1; Guarded(book.Read); line++)
            {
                var row = GridRow.Trimmed(
                    line,
                    Guarded(() => Enumerable.Range(0, book.FieldCount).Select(i => Spell(book, i)).ToArray())
                );
                if (row.Cells.Length == 0)
                    continue;
                found = true;
                yield return row;
            }
        } while (!found && Guarded(book.NextResult));
    }

    private static string Spell(IExcelDataReader book, int column) =>
        book.GetValue(column) switch
        {
            null => "",
            // A fourth decimal keeps a true number such as 1.234 from looking like a thousand.
            double number
                when number.ToString(CultureInfo.InvariantCulture) is [.., '.', _, _, _] text && !text.Contains('E') =>
                text + "0",
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };

    // The library reports damage with whatever exception its parser happens to meet.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw new InputException($"the workbook is damaged. {fault.Message}");
        }
    }
}
