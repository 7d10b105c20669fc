using System.Text.RegularExpressions;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Tables;

/// <summary>
/// A column of times, with the unit that its heading, its cells, a line above the table or the user gives.
/// </summary>
internal sealed partial class TimeColumn
{
    // Nothing elutes first after so long, while a working day starts later.
    private const double EarliestTimeOfDayMin = 4 * 60;

    private readonly bool countsHours;

    /// <exception cref="InputException">
    /// The heading states a unit that is not known, which is never taken for minutes.
    /// </exception>
    public TimeColumn(TableColumn column, TableLayout? table, TimeUnit? given)
    {
        Column = column;
        countsHours = column.Unit?.ToLowerInvariant() is "hh:mm" or "h:mm";
        var clock = column.Cells.Select(CellText.ClockMinutes).FirstOrDefault(minutes => minutes is not null);
        if (clock >= EarliestTimeOfDayMin)
            throw new InputException($"{column.Label} holds times of day. Give the time since injection.");
        var isClock = clock is not null && column.Cells.All(cell => !Numbers.IsNumber(cell));
        Unit = isClock ? TimeUnit.Min : column.TimeUnit ?? InHeading(column) ?? Above(table) ?? given;
        if (Unit is null && column.Unit is not null)
            throw new InputException(
                $"the unit of {column.Label} is not known. Use min, s or ms, or give --time-unit."
            );
        column.UnitRead = isClock ? column.Unit ?? "mm:ss" : ResultJson.Spell(Unit ?? TimeUnit.Min);
    }

    public TableColumn Column { get; }

    /// <summary>The unit of plain numbers; null where nothing states one, so that they are taken for minutes.</summary>
    public TimeUnit? Unit { get; }

    /// <summary>The cell's time; null where it holds none.</summary>
    public double? Minutes(string cell)
    {
        if (Numbers.Parse(cell, Column.DecimalMark) is { } plain)
            return plain / (Unit ?? TimeUnit.Min).PerMinute();
        if (CellText.ClockMinutes(cell) is { } clock)
            return countsHours && cell.Count(c => c == ':') == 1 ? 60 * clock : clock;
        return Numbers.Parse(CellText.NumberPart(cell), Column.DecimalMark)
            / TimeUnits.Parse(CellText.UnitOf(cell) ?? "")?.PerMinute();
    }

    // As in "Time (s) UV" and "RT (sec, apex)".
    private static TimeUnit? InHeading(TableColumn column) =>
        HeadingParts
            .WordsOf(column.Title.Replace("MS", ""))
            .Select(TimeUnits.Parse)
            .FirstOrDefault(unit => unit is not null);

    private static TimeUnit? Above(TableLayout? table)
    {
        foreach (var row in table?.Preamble ?? [])
        {
            if (UnitStatement().Match(row.Text) is not { Success: true } statement)
                continue;
            table!.Assumptions.Add($"The unit of time is that of {table.Grid.PlaceOf(row.Line)}: '{statement.Value}'.");
            return TimeUnits.Parse(statement.Groups["unit"].Value);
        }
        return null;
    }

    // "Time unit: seconds", "times in s" and "X (min)", but not "Run time (s): 600" or "Time constant unit: s".
    [GeneratedRegex(
        @"((?<!(run|stop|delay|response|dwell|cycle)[ _-]?)\b(times?|rts?|zeit(en)?|x)([ _-]*(axis|values?|base|scale|units?|einheit|title|label))*|^\W*(units?|einheit)|\bunits? of time)"
            + @"([\s:=,(\[]|\b(is|are|in|given|time)\b)+(?<unit>(milli)?seconds?|m?secs?|sekunden|minute[sn]?|mins?|(?-i:m?s))\b(?![\s)\],:=]*[0-9]|/)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex UnitStatement();
}
