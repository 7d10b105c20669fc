using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>What each column of a peak table is.</summary>
internal sealed class PeakColumns
{
    private readonly Table table;

    /// <param name="table">The table.</param>
    /// <param name="time">Its times.</param>
    /// <param name="given">The unit of time, for a table that states none.</param>
    public PeakColumns(Table table, TableColumn time, TimeUnit? given)
    {
        this.table = table;
        Time = new(time, table.Layout, given);
        Area = table.Take(PeakFields.Area);
        Height = table.Take(PeakFields.Height);
        Start = TakeTime(PeakFields.Start, (own, apex) => own <= apex);
        End = TakeTime(PeakFields.End, (own, apex) => own >= apex);
        WidthHalf = TakeTime(PeakFields.WidthHalf, (_, _) => true);
        Index = table.Take(PeakFields.Index);
        Carbon = table.Columns.FirstOrDefault(column => column.Meaning == PeakFields.Carbon.Meaning)
            ?? table.Take(PeakFields.Carbon)
            ?? GuessCarbon();
        Name = table.Take(PeakFields.Name) ?? NameColumn.Guess(table);
        Area ??= TakeShares() ?? TakeByWord(PeakFields.Area, "response");
        Height ??= TakeByWord(PeakFields.Height, "intensity", "abundance");
        foreach (var size in new[] { Area, Height }.Where(column => Units.HasFactor(column?.Title ?? "")))
            throw new InputException(
                $"{size!.Label} holds a factor. Multiply its values out, "
                    + $"or give {size.Overruling(size.Meaning!)} to read them as they are."
            );

        var (signal, seconds) = Area is { Unit: { } unit } ? Units.OfArea(unit) : (null, null);
        AreaToSeconds = seconds ?? 1;
        if (AreaToSeconds != 1)
            table.Layout.Assumptions.Add(
                $"Areas were converted from {Area!.Unit} to {signal ?? "signal"} times seconds."
            );
        SignalUnit = CommonUnit(signal, Height?.Unit);
    }

    public TimeColumn Time { get; }

    public TableColumn? Name { get; }

    public TableColumn? Carbon { get; }

    public TableColumn? Area { get; }

    public TableColumn? Height { get; }

    public TimeColumn? Start { get; }

    public TimeColumn? End { get; }

    public TimeColumn? WidthHalf { get; }

    public TableColumn? Index { get; }

    /// <summary>The factor to our areas, which are in signal times seconds.</summary>
    public double AreaToSeconds { get; }

    /// <summary>
    /// The detector's unit; null where the table states none, or states different ones for areas and heights.
    /// </summary>
    public string? SignalUnit { get; }

    private static string? CommonUnit(string? ofArea, string? ofHeight)
    {
        var units = new[] { ofArea, ofHeight }.OfType<string>().Where(Units.IsOfSignal).ToList();
        return units.TrueForAll(unit => Units.AreSame(unit, units[0])) ? units.FirstOrDefault() : null;
    }

    private TimeColumn? TakeTime(Field field, Func<double, double, bool> fitsApex)
    {
        if (table.Take(field) is not { } column)
            return null;
        var own = new TimeColumn(column, null, Time.Unit ?? TimeUnit.Min);
        var pairs = table
            .Layout.Head.Select(row =>
                (Own: own.Minutes(row[column.Index]), Apex: Time.Minutes(row[Time.Column.Index]))
            )
            .Where(pair => pair is { Own: not null, Apex: not null })
            .ToList();
        if (column.IsOverruled || 2 * pairs.Count(pair => fitsApex(pair.Own!.Value, pair.Apex!.Value)) >= pairs.Count)
            return own;
        column.Release("its values do not lie around the peaks' times");
        return null;
    }

    private TableColumn? GuessCarbon()
    {
        if (CarbonColumn.Guess(table.Layout, Time.Column) is not { } column)
            return null;
        if (!column.Is(Headings.ShortCarbon))
            table.Layout.Warnings.Add(
                $"The heading {column.Label} is not known. Its rising whole numbers were read as carbon numbers."
            );
        return column.Use(PeakFields.Carbon.Meaning, "whole numbers that rise with time");
    }

    private TableColumn? TakeShares()
    {
        var shares = table
            .Columns.Where(column => column.IsFree && column.IsNumeric && PeakFields.IsShare(column))
            .ToList();
        if (
            (shares.Find(PeakFields.IsAreaShare) ?? shares.Find(column => column.Is("%", "percent", "pcttotal")))
            is not { } found
        )
            return null;
        table.Layout.Warnings.Add(
            $"The table has only percentages, so {found.Label} was read as the areas. They cannot give amounts."
        );
        found.UnitRead = "%";
        return found.Use(PeakFields.Area.Meaning, "the table has no absolute areas");
    }

    private TableColumn? TakeByWord(Field field, params string[] headings) =>
        table
            .Columns.FirstOrDefault(column =>
                column.IsFree && column.IsNumeric && column.Is(headings) && !PeakFields.IsShare(column)
            )
            ?.Use(field.Meaning, $"no column is headed {field.Meaning}");
}
