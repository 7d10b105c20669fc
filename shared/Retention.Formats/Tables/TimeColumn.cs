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

    private const double MinutesPerHour = 60;

    private static readonly string[] OtherUnits =
    [
        "h",
        "hr",
        "hrs",
        "hour",
        "hours",
        "stunden",
        "days",
        "µs",
        "μs",
        "ns",
    ];

    private readonly bool countsHours;
    private readonly bool hasMinutesAsHours;

    /// <exception cref="InputException">
    /// The heading states a unit that is not known, which is never taken for minutes.
    /// </exception>
    public TimeColumn(TableColumn column, TableLayout? table, TimeUnit? given)
    {
        Column = column;
        countsHours = column.Unit?.ToLowerInvariant() is "hh:mm" or "h:mm";
        var clocks = column.Cells.Select(CellText.ClockMinutes).OfType<double>().ToList();
        var clock = clocks.Count > 0 ? clocks[0] : (double?)null;
        // A spreadsheet takes a typed 1:36 for an hour and 36 minutes, and saves it as 1:36:00.
        var mayBeTyped =
            clock >= MinutesPerHour
            && clocks.TrueForAll(double.IsInteger)
            && column.Cells.All(cell => cell.Count(c => c == ':') != 1);
        hasMinutesAsHours = mayBeTyped && column.Unit?.ToLowerInvariant() is "mm:ss" or "m:ss" or "min:sec" or "min:s";
        var advice = $"If they were typed as minutes and seconds, give {column.Overruling("time (mm:ss)")}.";
        if (clock >= EarliestTimeOfDayMin && !hasMinutesAsHours)
            throw new InputException(
                $"{column.Label} holds times of day. Give the time since injection.{(mayBeTyped ? " " + advice : "")}"
            );
        if (mayBeTyped && !hasMinutesAsHours && !countsHours)
            table?.Warnings.Add($"The times in {column.Label} were read as hours and minutes. {advice}");
        var isClock = clock is not null && column.Cells.All(cell => !Numbers.IsNumber(cell));
        var stated = isClock ? TimeUnit.Min : column.TimeUnit ?? InHeading(column);
        // A width has no table, and its h may stand for half height.
        if (stated is null && table is not null && StatesOtherUnit(column))
            throw new InputException(
                $"the unit of {column.Label} is not known. Convert the times to min, s or ms. "
                    + $"If they are minutes already, give {column.Overruling("time (min)")}."
            );
        Unit = stated ?? Above(table) ?? given;
        if (Unit is null && column.EndsInMs)
            throw new InputException(
                $"in {column.Label}, MS may be a detector or milliseconds. "
                    + $"Give {column.Overruling("time (min)")}, or the same with (s) or (ms)."
            );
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
            return FromClock(clock, cell);
        return Numbers.Parse(CellText.NumberPart(cell), Column.DecimalMark)
            / TimeUnits.Parse(CellText.UnitOf(cell) ?? "")?.PerMinute();
    }

    private double FromClock(double minutes, string cell)
    {
        if (hasMinutesAsHours)
            return minutes / MinutesPerHour;
        return countsHours && cell.Count(c => c == ':') == 1 ? MinutesPerHour * minutes : minutes;
    }

    // As in "Time (h)" and "time_hours". A unit given for files that state none must not replace these.
    private static bool StatesOtherUnit(TableColumn column) =>
        HeadingParts.WordsOf(column.Title) is [.., var last] && OtherUnits.Contains(last);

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
