using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Peaks;

namespace Retention.Formats.Agilent;

/// <summary>
/// ChemStation's <c>REPORTnn.CSV</c>, a peak table with no headings. An area percent report has the columns number,
/// time, baseline code, width and area, then height and percent, or percent and name.
/// </summary>
internal static class ReportTable
{
    private const int NumberColumn = 0;
    private const int TimeColumn = 1;
    private const int CodeColumn = 2;
    private const int AreaColumn = 4;
    private const int HeightColumn = 5;
    private const int MinColumns = 6;

    // The most lines that someone may have typed above the table.
    private const int MaxTitleLines = 12;

    // Ten thousand peaks, which no report has.
    private const int MaxBytes = 1 << 20;

    // Allows for percentages that a spreadsheet has rounded to two decimals.
    private const double PercentTolerance = 0.011;

    // How a peak starts and ends: baseline, valley, penetration, manual, forced or horizontal.
    private const string CodeLetters = "BVPMFH";

    /// <summary>The file as the peaks of a run; null where it is no such report, or has been given headings.</summary>
    /// <exception cref="InputException">
    /// Its baseline codes show it to be a report, but its columns are in doubt.
    /// </exception>
    public static Recording? TryRead(ReadOnlyMemory<byte> text)
    {
        if (text.Length > MaxBytes || FindTable(text) is not var (titleLines, separator))
            return null;
        var rows = Rows(text, separator).Skip(titleLines).ToList();
        if (ProvenPeaks(rows) is { } peaks)
            return ToRecording(peaks);
        var withCodes = rows.Count(row => row.Length >= MinColumns && IsBaselineCode(row[CodeColumn]));
        if (2 * withCodes < rows.Count)
            return null;
        if (rows.FindIndex(row => !IsPeakRow(row)) is >= 0 and var faulty)
            throw new InputException(
                "this ChemStation peak report is cut off or damaged: a peak lacks its number, time or area.",
                place: $"row {titleLines + faulty + 1}"
            );
        throw new InputException(
            "this is a ChemStation peak report with no headings, "
                + "and its percentages do not prove which column is the area: "
                + "it has lost rows, or is no area percent report. Add a row of headings, or give the whole .D folder."
        );
    }

    /// <summary>The peaks of a report as ChemStation wrote it; null where its columns are in doubt.</summary>
    public static List<VendorPeak>? TryReadPeaks(ReadOnlyMemory<byte> content) => ProvenPeaks([.. Rows(content)]);

    /// <summary>The cells of each row that has any.</summary>
    public static IEnumerable<string[]> Rows(ReadOnlyMemory<byte> content, char separator = ',')
    {
        var lines = new LineReader(TextDecoding.ToUtf8(content));
        while (lines.NextFilled() is { } line)
        {
            Limits.Check(lines.Number, Limits.Rows, "rows");
            if (Fields.Split(line, separator) is { Length: > 0 } cells)
                yield return cells;
        }
    }

    /// <summary>
    /// Where rows of a report's shape start, with no headings above them. A spreadsheet may have changed the separator.
    /// </summary>
    private static (int TitleLines, char Separator)? FindTable(ReadOnlyMemory<byte> text)
    {
        foreach (var separator in ";\t,")
        {
            var titleLines = 0;
            foreach (var row in Rows(text, separator))
            {
                if (
                    row.Length >= MinColumns
                    && Number(row, NumberColumn) is not null
                    && Number(row, CodeColumn) is null
                )
                    return (titleLines, separator);
                var mayBeHeadings = row.Length > AreaColumn;
                if (mayBeHeadings || ++titleLines > MaxTitleLines)
                    break;
            }
        }
        return null;
    }

    /// <summary>
    /// The peaks that were found; null unless a column of percentages proves the layout, and that no row is lost.
    /// </summary>
    private static List<VendorPeak>? ProvenPeaks(List<string[]> rows)
    {
        if (!rows.TrueForAll(IsPeakRow))
            return null;
        var hasHeights = HoldsPercentages(rows, HeightColumn + 1);
        if (!hasHeights && !HoldsPercentages(rows, AreaColumn + 1))
            return null;
        var nameColumn = (hasHeights ? HeightColumn : AreaColumn) + 2;
        var peaks = new List<VendorPeak>();
        // Without an area, it is a compound that was expected and not found.
        foreach (var row in rows.Where(row => Number(row, AreaColumn) != 0))
        {
            var height = hasHeights ? Number(row, HeightColumn) : null;
            var name = row.ElementAtOrDefault(nameColumn).Tidy();
            peaks.Add(
                new VendorPeak(Number(row, TimeColumn)!.Value, Number(row, AreaColumn), height, null)
                {
                    Name = name == "?" ? null : name,
                }
            );
        }
        return peaks;
    }

    private static Recording ToRecording(List<VendorPeak> peaks) =>
        new()
        {
            Format = "agilent-report",
            PeakTable =
            [
                .. peaks
                    .OrderBy(peak => peak.TimeMin)
                    .Select(peak => new Peak
                    {
                        TimeMin = peak.TimeMin,
                        Area = peak.Area,
                        Height = peak.Height,
                        Name = peak.Name,
                    }),
            ],
        };

    private static double? Number(string[] row, int column) => Numbers.Printed(row.ElementAtOrDefault(column));

    /// <summary>Two letters and perhaps some flags, such as <c>BV</c>, <c>BBA</c> or <c>VB S</c>.</summary>
    private static bool IsBaselineCode(string cell) =>
        cell is [var start, var end, ..] and { Length: <= 6 }
        && CodeLetters.Contains(start)
        && CodeLetters.Contains(end);

    private static bool IsPeakRow(string[] row) =>
        row.Length >= MinColumns
        && Number(row, NumberColumn) is not null
        && Number(row, TimeColumn) is >= 0 and < Traces.LargestValue
        && Number(row, CodeColumn) is null
        && Number(row, AreaColumn) is not null;

    private static bool HoldsPercentages(List<string[]> rows, int column)
    {
        var total = rows.Sum(row => Number(row, AreaColumn)!.Value);
        return rows.TrueForAll(row =>
            Number(row, column) is { } percent
            && Math.Abs(percent - 100 * Number(row, AreaColumn)!.Value / total) <= PercentTolerance
        );
    }
}
