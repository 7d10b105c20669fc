using System.Globalization;
using System.Text;
using ExcelDataReader;
using Retention.Formats.Archives;
using Retention.Science;

namespace Retention.Formats.Tables;

/// <summary>
/// The visible sheets of a workbook, with merged cells filled, and with cells that have no value marked as faults.
/// </summary>
internal static class SheetGrid
{
    // Each sheet is reached by opening the workbook anew, so their number bounds the work.
    private const int MaxSheets = 500;

    // Excel counts time in days from here, and shows a time of day as a date on this day or the next.
    private static readonly DateTime LastTimeOfDay = new(1900, 1, 1);

    /// <summary>Whether a table that starts so can only be a workbook, and no text.</summary>
    public static bool Matches(ReadOnlySpan<byte> content) =>
        Archive.Matches(content) || DocumentReaders.IsCompoundFile(content);

    public static bool IsWorkbook(Archive archive) => archive.Find("workbook.xml") is not null;

    /// <summary>One grid for each visible sheet that holds anything.</summary>
    public static IReadOnlyList<Grid> Of(ReadOnlyMemory<byte> content)
    {
        if (DocumentReaders.IsCompoundFile(content.Span))
            throw new InputException(
                "this is an old Excel workbook, a protected one, or a vendor's own file. Save it as .xlsx or text."
            );
        using var archive = new Archive(content);
        if (!IsWorkbook(archive))
            throw new InputException("this archive is not an Excel workbook. Save the table as .xlsx or CSV.");
        // The workbook's reader checks no checksums.
        foreach (var member in archive.Members)
            Archive.Unpack(member);
        var faults = Guarded(() => FaultyCells.Find(archive));

        using var book = Open(content);
        Limits.Check(book.ResultsCount, MaxSheets, "sheets");
        var grids = new List<Grid>();
        for (var position = 0; position < book.ResultsCount; position++, Guarded(book.NextResult))
        {
            if (book.VisibleState == "visible" && book.FieldCount > 0)
                grids.Add(
                    new(Rows(content, position, faults.GetValueOrDefault(book.Name)), null) { Sheet = book.Name }
                );
        }
        if (grids.Count == 0)
            throw new InputException("the file is empty.");
        return grids is [var only] ? [only with { Sheet = null }] : grids;
    }

    private static IExcelDataReader Open(ReadOnlyMemory<byte> content)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return Guarded(() => ExcelReaderFactory.CreateOpenXmlReader(content.AsStream()));
    }

    private static IEnumerable<GridRow> Rows(
        ReadOnlyMemory<byte> content,
        int position,
        Dictionary<(int Row, int Column), string>? faults
    )
    {
        using var book = Open(content);
        for (var i = 0; i < position; i++)
            Guarded(book.NextResult);
        var merged = new MergedCells(book.MergeCells ?? []);
        for (var row = 0; Guarded(book.Read); row++)
        {
            var cells = new string[book.FieldCount];
            var stored = new bool[cells.Length];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = faults?.GetValueOrDefault((row, i)) ?? Guarded(() => Spell(book, i));
                stored[i] = book.GetValue(i) is not (null or string);
            }
            var isEmpty = Array.TrueForAll(cells, cell => cell.Length == 0);
            var copies = merged.Fill(row, cells, stored);
            if (!isEmpty)
                yield return GridRow.Trimmed(row + 1, cells) with
                {
                    StoredNumbers = stored,
                    Copies = copies,
                };
        }
    }

    private static string Spell(IExcelDataReader book, int column)
    {
        return book.GetValue(column) switch
        {
            null => "",
            double share when IsPercent(book.GetNumberFormatString(column)) => Spell(Math.Round(100 * share, 12)) + "%",
            double number => Spell(number),
            DateTime date when date < LastTimeOfDay => Spell(date.TimeOfDay),
            DateTime date => date.ToString("s", CultureInfo.InvariantCulture),
            TimeSpan duration => Spell(duration),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture)!.Trim(),
        };
    }

    // A percent sign in quotation marks or after a backslash is only printed, and does not scale the value.
    private static bool IsPercent(string? format) =>
        format?.Contains('%') == true && !format.Contains('"') && !format.Contains("\\%");

    // A fourth decimal keeps a true number such as 1.234 from looking like a thousand.
    private static string Spell(double number)
    {
        var text = number.ToString(CultureInfo.InvariantCulture);
        return text is [.., '.', _, _, _] && !text.Contains('E') ? text + "0" : text;
    }

    private static string Spell(TimeSpan time) =>
        FormattableString.Invariant(
            $"{(int)time.TotalHours}:{time.Minutes:00}:{time.Seconds:00}.{time.Milliseconds:000}"
        );

    // The library reports damage with whatever exception its parser happens to meet.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (OutOfMemoryException or InputException))
        {
            throw new InputException($"the workbook is damaged. {fault.Message}");
        }
    }
}
