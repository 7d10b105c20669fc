using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Tables whose rows are peaks: a time, and perhaps a name, a carbon number, an area and more.</summary>
internal static class PeakTableReader
{
    public const string Kind = "peak table";

    /// <summary>One recording for each injection that the table lists.</summary>
    public static List<Recording> Read(Table table, TableColumn time, TimeUnit? timeUnit)
    {
        if (table.Columns.Count == 1 && table.Rows.Count > PeakFields.MaxCarbon && TableKinds.IsEven(time.Values))
            throw table.Lacks("these are the times of a trace, but there is no column of its signal.");
        var columns = new PeakColumns(table, time, timeUnit);
        var all = table.Rows.ToList();
        table.PassOver(new PeakRows(table, columns).ReasonToPassOver);
        if (table.Rows.Count == 0)
            throw all.Count == 0 ? table.LacksRows() : table.Lacks($"no row has a time in {time.Label}.");
        var peaks = table.Rows.ToDictionary(row => row, row => PeakOf(row, columns));
        var notes = all.FindAll(row => !peaks.ContainsKey(row) && !row.Cells.HasNumber);
        var blocks = SampleBlocks.Of(table, columns, notes);
        Overrules.CheckUsed(table.Columns, Kind, PeakFields.Meanings);
        WarnOfUnusedSizes(table, columns);
        var reading = table.Layout.ToReading(Kind, table.Rows.Count);
        return blocks.ConvertAll(block => new Recording
        {
            Format = reading.Format,
            PeakTable = [.. block.Rows.Select(row => peaks[row]).OrderBy(peak => peak.TimeMin)],
            Sample = block.Name,
            PeakUnit = columns.SignalUnit,
            TimeUnitAssumed =
                columns.Time.Unit is null && !block.Rows.TrueForAll(row => CellText.UnitOf(row[time]) is not null),
            Warnings = [.. table.Warnings, .. LackOfAreas(block.Rows.Select(row => peaks[row]).ToList())],
            Reading = reading with { Rows = block.Rows.Count },
        });
    }

    private static Peak PeakOf(TableRow row, PeakColumns columns)
    {
        var time = Minutes(row, columns.Time)
            ?? throw Numbers.NotANumber(row[columns.Time.Column], columns.Time.Column.Label, row.Place);
        if (time is not (>= 0 and < Traces.LargestValue))
            throw row.Refusal($"a peak cannot have the time {row[columns.Time.Column]}.");
        return new Peak
        {
            TimeMin = time,
            Name = PeakRows.NameOrNone(row.Text(columns.Name)),
            Carbon = CarbonColumn.Read(row, columns.Carbon),
            Area = OwnArea(row, columns.Area) * columns.AreaToSeconds,
            Height = row.Number(columns.Height),
            StartMin = Minutes(row, columns.Start),
            EndMin = Minutes(row, columns.End),
            WidthHalfMin = Minutes(row, columns.WidthHalf),
            AssignedIndex = row.Number(columns.Index),
        };
    }

    // One area that is merged over compounds that elute together must not count once for each.
    private static double? OwnArea(TableRow row, TableColumn? area) =>
        area is null || row.Cells.IsCopy(area.Index) ? null : row.Number(area);

    private static double? Minutes(TableRow row, TimeColumn? time)
    {
        if (time is null || row.Text(time.Column) is not { } cell || CellText.IsAbsent(cell))
            return null;
        return time.Minutes(cell) ?? throw Numbers.NotANumber(cell, time.Column.Label, row.Place);
    }

    private static void WarnOfUnusedSizes(Table table, PeakColumns columns)
    {
        if (columns is not { Area: null, Height: null, Carbon: null })
            return;
        var unknown = table.Columns.FirstOrDefault(column =>
            column is { IsFree: true, IsNumeric: true, Note: null } && !ColumnValues.Count(column.Values)
        );
        if (unknown is not null)
            table.Layout.Warnings.Add(
                "The peaks have no areas, since no heading says which they are. "
                    + $"If {unknown.Label} holds them, give {unknown.Overruling("area")}."
            );
    }

    private static IEnumerable<string> LackOfAreas(List<Peak> peaks)
    {
        var lacking = peaks.FindAll(peak => peak is { Area: null, Carbon: null });
        if (lacking is not [var first, ..] || !peaks.Exists(peak => peak.Area is not null))
            yield break;
        var others = lacking.Count > 1 ? $", nor for {lacking.Count - 1} more" : "";
        yield return string.Create(
            System.Globalization.CultureInfo.InvariantCulture,
            $"The table has no area for the peak at {first.TimeMin:0.###} min{others}. "
                + $"If such a compound was not found, remove its row."
        );
    }
}
