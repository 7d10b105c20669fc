using Retention.Formats.Tables;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>A column of times, and the signals that were measured at them.</summary>
internal sealed record TraceColumns(TimeColumn Time, List<TableColumn> Signals)
{
    public const string SignalMeaning = "signal";

    private const int MinPointsOfClock = 20;
    private const double MinEvenness = 0.99;

    /// <summary>
    /// The groups of columns, from the left. Traces that stand side by side each have their own times.
    /// </summary>
    public static List<TraceColumns> Of(TableLayout table, TableColumn first, TimeUnit? given)
    {
        List<TraceColumns> groups = [new(new(first, table, given), [])];
        var signals = table
            .Columns.Where(column =>
                column != first && !column.IsIgnored && (column.IsNumeric || column.Is(Headings.Signal))
            )
            .ToList();
        foreach (var column in signals)
        {
            if (IsTime(column, first, table))
            {
                if (groups[^1].Signals.Count > 0 && column != signals[^1] && column.Index > first.Index)
                    groups.Add(new(new(column.Use(PeakFields.Time.Meaning), null, groups[0].Time.Unit), []));
                else
                    column.Note = $"{groups[^1].Time.Column.Label} gives the time";
            }
            else if (Objection(column, first, isAlone: signals.Count == 1) is { } objection)
                column.Note = objection;
            else
                groups[^1].Signals.Add(column.Use(SignalMeaning));
        }
        return groups.FindAll(group => group.Signals.Count > 0);
    }

    /// <summary>
    /// The times of a table in which no heading names them: the first column that does not number the rows.
    /// </summary>
    public static TableColumn? GuessTime(TableLayout table)
    {
        var columns = table.Columns.Where(column => column.IsFree && !column.IsOverruled).ToList();
        if (columns is not [var first, ..])
            return null;
        var counts = first.Is(Headings.Counter) || ColumnValues.Count(first.Values);
        var time =
            counts
            && table.Columns.Count > 2
            && columns is [_, var second, ..]
            && (first.Is(Headings.Counter) || IsClock(second))
                ? second
                : first;
        return time.IsNumeric ? time : null;
    }

    private static bool IsTime(TableColumn column, TableColumn first, TableLayout table)
    {
        if (column.IsOverruled)
            return column.Is(Headings.Time);
        // "T (°C)" and "X" may be signals.
        if (column.Is(Headings.Time) || column.Parts.Words.Any(PeakFields.Time.Words.Contains))
            return ColumnValues.NeverFall(column.Values)
                && (column.Unit is null || column.TimeUnit is not null || column.EndsInMs || column.Unit == first.Unit);
        var isPaired = table.Columns.Count % 2 == 0 && column.Index % 2 == 0 && first.Index == 0;
        return isPaired && column.Unit == first.Unit && IsClock(column);
    }

    private static string? Objection(TableColumn column, TableColumn time, bool isAlone)
    {
        if (column.IsOverruled)
            return column.Is(Headings.Signal) ? null : "it is no signal";
        if (isAlone || column.Is(Headings.Signal))
            return null;
        var isUnnamed = column.Index < time.Index && column.Name is "" or "#";
        if (isUnnamed || column.Is(Headings.Counter) || ColumnValues.Count(column.Values))
            return "it numbers the rows";
        if (TableKinds.IsLabel(column) || column.Is("mz"))
            return "it labels the rows";
        // Chromeleon's second column, whose first cell is "n.a.".
        var isStep = column.Is("step") || (column.Cells is ["n.a.", _, ..] && column.Index == time.Index + 1);
        return isStep ? "it holds the steps of time" : null;
    }

    private static bool IsClock(TableColumn column) =>
        column.Values.Count >= MinPointsOfClock
        && ColumnValues.Rise(column.Values)
        && ColumnValues.Evenness(column.Values) >= MinEvenness;
}
