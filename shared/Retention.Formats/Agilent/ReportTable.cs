using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Peaks;

namespace Retention.Formats.Agilent;

/// <summary>
/// ChemStation's <c>REPORTnn.CSV</c>, a peak table with no headings. An area percent report has the columns number, time,
/// baseline code, width and area, then height and percent, or percent and name.
/// </summary>
internal static partial class ReportTable
{
    private const int NumberColumn = 0;
    private const int TimeColumn = 1;
    private const int CodeColumn = 2;
    private const int AreaColumn = 4;
    private const int HeightColumn = 5;
    private const int MinColumns = 6;

    // Allows for percentages that a spreadsheet has rounded to two decimals.
    private const double PercentTolerance = 0.011;

    /// <summary>Whether the first row starts with a peak's number, a time and a baseline code such as <c>BV</c>.</summary>
    public static bool Matches(string start) =>
        start.AsSpan().TrimStart('"') is [>= '0' and <= '9', ..]
        && start.AsSpan().ContainsAnyInRange('A', 'Z')
        && FirstRow().IsMatch(start);

    /// <summary>The file as the peaks of a run.</summary>
    public static Recording Read(ReadOnlyMemory<byte> text)
    {
        var peaks = TryReadPeaks(text)
            ?? throw new InputException(
                "this is a ChemStation peak report with no headings, and its percentages do not prove which column is the "
                    + "area: it is cut off, or no area percent report. Add a row of headings, or give the whole .D folder."
            );
        if (peaks.Count == 0)
            throw new InputException("this ChemStation report lists no peak that was found.");
        return new Recording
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
    }

    /// <summary>The peaks that were found; null unless a column of percentages proves the layout, and that no row is lost.</summary>
    public static List<VendorPeak>? TryReadPeaks(ReadOnlyMemory<byte> content)
    {
        var rows = Rows(content).ToList();
        if (!rows.TrueForAll(IsPeakRow))
            return null;
        var hasHeights = HoldsPercentages(rows, HeightColumn + 1);
        if (!hasHeights && !HoldsPercentages(rows, AreaColumn + 1))
            return null;
        var nameColumn = (hasHeights ? HeightColumn : AreaColumn) + 2;
        return
        [
            .. rows.Where(row => Number(row, AreaColumn) != 0)
                .Select(row => new VendorPeak(
                    Number(row, TimeColumn)!.Value,
                    Number(row, AreaColumn),
                    hasHeights ? Number(row, HeightColumn) : null,
                    null
                )
                {
                    Name = row.ElementAtOrDefault(nameColumn).Tidy() is not "?" and var name ? name : null,
                }),
        ];
    }

    /// <summary>The cells of each row. A spreadsheet may have saved them with semicolons or tabs.</summary>
    public static IEnumerable<string[]> Rows(ReadOnlyMemory<byte> content)
    {
        var lines = new LineReader(TextDecoding.ToUtf8(content));
        char? separator = null;
        while (lines.NextFilled() is { } line)
        {
            Limits.Check(lines.Number, Limits.Rows, "rows");
            separator ??= line.AsSpan().IndexOfAny(',', ';', '\t') is >= 0 and var first ? line[first] : ',';
            var cells = Fields.Split(line, separator.Value);
            if (Array.Exists(cells, cell => cell.Length > 0))
                yield return cells;
        }
    }

    private static double? Number(string[] row, int column) => Numbers.Printed(row.ElementAtOrDefault(column));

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

    // A compound that was expected and not found has a blank code.
    [GeneratedRegex(
        """^"?[0-9]{1,4}"?(?<s>[,;\t]) *"?[0-9]+([.,][0-9]+)?"?\k<s> *("?[BVPMFH]{2}[ A-Z+]{0,4}"?|" *")(\k<s>[^\r\n]*?){3}"""
    )]
    private static partial Regex FirstRow();
}
