using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Traces and peak tables in delimited text or a workbook.</summary>
internal static class DelimitedReader
{
    public const string TextFormat = "text";
    public const string WorkbookFormat = "xlsx";

    public static Recording Read(string fileName, Grid grid, TimeUnit? timeUnit)
    {
        var layout = new TableLayout(grid, Headings.All);
        var format = grid.Separator is null ? WorkbookFormat : TextFormat;
        return TraceColumns.Of(layout.Columns) is { } columns && !PeakTableReader.IsBareLadder(layout)
            ? ReadTrace(format, layout, columns, timeUnit)
            : PeakTableReader.Read(format, new Table(fileName, layout), timeUnit);
    }

    private static Recording ReadTrace(string format, TableLayout layout, TraceColumns columns, TimeUnit? timeUnit)
    {
        var times = new Values(layout.Grid.Size);
        // Shared out, so that many headings above many empty lines cannot multiply the memory claimed.
        var signals = columns.Signals.Select(_ => new Values(layout.Grid.Size / columns.Signals.Count)).ToArray();
        foreach (var row in layout.Body)
        {
            var time = Cell(row, columns.Time, "the time");
            if (times.Count > 0 && time < times.Last)
                throw Traces.Backwards(times.Last, time, layout.Grid.PlaceOf(row.Line));
            times.Add(time);
            for (var i = 0; i < signals.Length; i++)
                signals[i].Add(Cell(row, columns.Signals[i], "the signal"));
            Limits.Check((long)times.Count * signals.Length, Limits.Points, "points");
        }
        return columns.ToRecording(
            format,
            times.Memory,
            [.. signals.Select(signal => signal.Memory)],
            timeUnit,
            layout.Warnings
        );

        double Cell(GridRow row, TableColumn column, string what) =>
            Numbers.Parse(row[column.Index], column.DecimalMark)
            ?? throw Numbers.NotANumber(row[column.Index], $"{what} ({column.Label})", layout.Grid.PlaceOf(row.Line));
    }
}
