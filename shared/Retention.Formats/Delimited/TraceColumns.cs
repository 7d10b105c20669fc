using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Which columns of a table are a trace's time and its signals.</summary>
internal sealed record TraceColumns(TableColumn Time, List<TableColumn> Signals)
{
    /// <summary>Null where the headings are those of a peak table, or no column can be a signal.</summary>
    public static TraceColumns? Of(IReadOnlyList<TableColumn> columns)
    {
        TableColumn? time = null;
        foreach (var name in Headings.Time)
        {
            foreach (var column in columns)
                time ??= column.Is(name) ? column : null;
        }
        // Beside a time that is named, a column with no heading to its left numbers the rows.
        var signals = new List<TableColumn>();
        var (namesSignal, measuresPeaks) = (false, false);
        foreach (var column in columns)
        {
            if (column.Is(Headings.OfPeaks))
                return null;
            namesSignal |= column.Is(Headings.Signal);
            measuresPeaks |= column.Index > 0 && (column.Is(Headings.Height) || column.Is(Headings.Index));
            time ??= column.Is(Headings.Counter) && columns.Count > 2 ? null : column;
            var counts = column.Is(Headings.Counter) || (column.Index < time?.Index && column.Name is "" or "#");
            if (
                column != time
                && !counts
                && !column.Is(Headings.Time)
                && (column.IsNumeric || column.Is(Headings.Signal))
            )
                signals.Add(column);
        }
        if (
            time is null
            || signals.Count == 0
            || (measuresPeaks && !namesSignal)
            || !(time.IsNumeric || time.Is(Headings.Time))
        )
            return null;
        return new TraceColumns(time, signals);
    }

    /// <summary>The unit that a column of times states, else the given one. A unit that we do not know is not taken for minutes.</summary>
    public static TimeUnit? UnitOf(TableColumn time, TimeUnit? given) =>
        time.TimeUnit
        ?? given
        ?? (
            time.Unit is null
                ? null
                : throw new InputException(
                    $"the unit of {time.Label} is not known. Use min, s or ms, or give --time-unit."
                )
        );

    /// <summary>Builds the recording from times in the file's unit, which become minutes in place.</summary>
    public Recording ToRecording(
        string format,
        Memory<double> times,
        Memory<double>[] signals,
        TimeUnit? given,
        List<string> warnings
    )
    {
        var unit = UnitOf(Time, given);
        if (unit?.PerMinute() is { } perMinute and not 1)
        {
            foreach (ref var time in times.Span)
                time /= perMinute;
        }
        var channels = new Channel[signals.Length];
        for (var i = 0; i < channels.Length; i++)
        {
            var name =
                Signals[i].Name.Length > 0 ? Signals[i].Name
                : channels.Length == 1 ? "Signal"
                : $"Signal {i + 1}";
            channels[i] = new Channel(name, Signals[i].Unit, Traces.Checked(times, signals[i], warnings));
        }
        return new Recording
        {
            Format = format,
            Channels = channels,
            TimeUnitAssumed = unit is null,
            Warnings = warnings,
        };
    }
}
