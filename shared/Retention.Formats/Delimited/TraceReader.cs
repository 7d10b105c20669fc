using Retention.Formats.Tables;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Reads a table whose rows are points. It holds one row of text at a time.</summary>
internal sealed class TraceReader
{
    public const string Kind = "trace";

    private readonly TableLayout table;
    private readonly List<TraceColumns> groups;
    private readonly List<TableColumn> labels;
    private readonly OrderedDictionary<string, Points[]> byLabel = [];
    private long points;
    private int rows;

    // A row with a number but no time is a footer if no point follows it, and a fault if one does.
    private InputException? pendingFault;

    private TraceReader(TableLayout table, TableColumn time, TimeUnit? timeUnit)
    {
        this.table = table;
        groups = TraceColumns.Of(table, time, timeUnit);
        if (groups.Count == 0)
            throw HeadlessPeaks.Unknown();
        TraceAxis.Check(table, groups[0].Time);
        labels = [.. table.Columns.Where(column => column.IsFree && TableKinds.IsLabel(column))];
        labels = labels.FindAll(PartsTraces);
        foreach (
            var label in table.Columns.Where(column =>
                labels.Contains(column) || (column.IsOverruled && column.Is("sample"))
            )
        )
            label.Use(PeakFields.Sample.Meaning);
        Overrules.CheckUsed(table.Columns, Kind, ["time", TraceColumns.SignalMeaning, "sample"]);
    }

    /// <summary>Reads a table, and those that continue it under the same headings.</summary>
    public static Recording Read(TableLayout table, IEnumerable<GridRow> rows, TableColumn time, TimeUnit? timeUnit)
    {
        var reader = new TraceReader(table, time, timeUnit);
        foreach (var row in rows)
            reader.Take(row);
        return reader.ToRecording();
    }

    // Labels part traces only where time starts again or stands still as they change; else they mark stretches of one
    // trace.
    private bool PartsTraces(TableColumn label)
    {
        var time = groups[0].Time;
        double? before = null;
        string? labelBefore = null;
        foreach (var row in table.Peek())
        {
            if (time.Minutes(row[time.Column.Index]) is not { } now)
                continue;
            if (now <= before && row[label.Index] != labelBefore)
                return true;
            before = now;
            labelBefore = row[label.Index];
        }
        return false;
    }

    private void Take(GridRow row)
    {
        if (groups[0].Time.Minutes(row[groups[0].Time.Column.Index]) is null && PassesOver(row))
            return;
        if (pendingFault is not null)
            throw pendingFault;
        rows++;
        var traces = TracesOf(row);
        for (var i = 0; i < groups.Count; i++)
            Add(row, groups[i], traces[i]);
        Limits.Check(points, Limits.Points, "points");
    }

    private bool PassesOver(GridRow row)
    {
        var time = groups[0].Time.Column;
        var cell = row[time.Index];
        var isMistyped =
            cell is [>= '0' and <= '9' or '-' or '.', ..] && cell.Any(char.IsAsciiDigit) && !cell.Contains(' ');
        if (
            isMistyped
            || CellText.Fault(cell) is not null
            || groups.Exists(group => group.Time.Minutes(row[group.Time.Column.Index]) is not null)
        )
            return false;
        var hasSignal = groups[0].Signals.Exists(signal => Numbers.IsNumber(row[signal.Index]));
        if (hasSignal && (rows > 0 || cell.Any(char.IsDigit) || cell.ToUpperInvariant() is "NAN" or "INF"))
            pendingFault ??= NotANumber(row, time, "the time");
        else if (hasSignal)
            table.Warnings.Add(
                $"Above the points, {table.Grid.PlaceOf(row.Line)} has a number but no time, and was passed over."
            );
        table.PassOver(row, PeakRows.Note);
        return true;
    }

    private Points[] TracesOf(GridRow row)
    {
        var label = labels.Count == 0 ? "" : string.Join(", ", labels.Select(column => row[column.Index]));
        if (byLabel.TryGetValue(label, out var traces))
            return traces;
        var signals = groups.Sum(group => group.Signals.Count);
        Limits.Check((byLabel.Count + 1L) * signals, Limits.Channels, "channels");
        // Shared out, so that many headings above many empty lines cannot multiply the memory claimed.
        var room = labels.Count == 0 ? table.Grid.Size / signals : 0;
        return byLabel[label] = [
            .. groups.Select(group => new Points(new(room), [.. group.Signals.Select(_ => new Values(room))])),
        ];
    }

    private void Add(GridRow row, TraceColumns group, Points trace)
    {
        var cell = row[group.Time.Column.Index];
        // Of traces side by side, one may end before the others.
        if (cell.Length == 0 && groups.Count > 1 && group.Signals.TrueForAll(signal => row[signal.Index].Length == 0))
            return;
        var time = group.Time.Minutes(cell) ?? throw NotANumber(row, group.Time.Column, "the time");
        if (trace.Times.Count > 0 && time < trace.Times.Last)
        {
            var perMinute = (group.Time.Unit ?? TimeUnit.Min).PerMinute();
            throw Traces.Backwards(trace.Times.Last * perMinute, time * perMinute, table.Grid.PlaceOf(row.Line));
        }
        trace.Times.Add(time);
        for (var i = 0; i < trace.Signals.Length; i++)
            trace.Signals[i].Add(SignalOf(row, group.Signals[i]));
        points += trace.Signals.Length;
    }

    private double SignalOf(GridRow row, TableColumn signal)
    {
        var cell = row[signal.Index];
        if (Numbers.Parse(cell, signal.DecimalMark) is { } plain)
            return plain;
        var hasOwnUnit = signal.Unit is not null && CellText.UnitOf(cell) == signal.Unit;
        return (hasOwnUnit ? signal.ValueOf(cell) : null) ?? throw NotANumber(row, signal, "the signal");
    }

    private InputException NotANumber(GridRow row, TableColumn column, string what)
    {
        var place = table.Grid.PlaceOf(row.Line);
        if (CellText.Fault(row[column.Index]) is { } fault)
            return new($"{what} ({column.Label}) is {fault}", place: place);
        return Numbers.NotANumber(row[column.Index], $"{what} ({column.Label})", place);
    }

    private Recording ToRecording()
    {
        if (rows == 0)
            throw new InputException("the table has headings but no rows.");
        if (labels.Count == 0 && TableKinds.LooksLikePeaks(groups[0].Time.Column))
            table.Warnings.Add(
                $"These {rows} unevenly spaced rows were read as a trace. If they are a table of peaks, "
                    + $"give {groups[0].Signals[0].Overruling("area")}."
            );
        var reading = table.ToReading(Kind, rows);
        var signals = groups.SelectMany(group => group.Signals).ToList();
        var channels = new List<Channel>();
        foreach (var (label, traces) in byLabel)
        {
            foreach (var (group, trace) in groups.Zip(traces))
            {
                foreach (var (signal, values) in group.Signals.Zip(trace.Signals))
                {
                    var name = NameOf(label, signal, signals);
                    var checkedTrace = Traces.Checked(trace.Times.Memory, values.Memory, table.Warnings);
                    channels.Add(new(name, signal.Unit, checkedTrace) { Reading = reading });
                }
            }
        }
        return new Recording
        {
            Format = reading.Format,
            Channels = channels,
            TimeUnitAssumed = groups[0].Time.Unit is null,
            Warnings = table.Warnings,
            Reading = reading,
        };
    }

    private static string NameOf(string label, TableColumn signal, List<TableColumn> signals)
    {
        var heading = signal.IsOverruled ? HeadingParts.Of(signal.Heading).Name : signal.Name;
        if (signals.Count == 1)
            return label.Tidy() ?? heading.Tidy() ?? "Signal";
        return $"{label} {heading.Tidy() ?? $"Signal {signals.IndexOf(signal) + 1}"}".Trim();
    }

    private sealed record Points(Values Times, Values[] Signals);
}
