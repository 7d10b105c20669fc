using System.Runtime.ExceptionServices;
using Retention.Formats.Tables;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Delimited;

/// <summary>Traces and peak tables in delimited text or a workbook, which may hold several.</summary>
internal sealed class DelimitedReader(SourceFile file, TimeUnit? timeUnit)
{
    // A time and one more known heading make a table, whose faults refuse the file. Less may be a cover sheet.
    private const int TellingHeadings = 2;

    // So many rows of times are data under any headings.
    private const int MinRowsOfData = 100;

    private readonly List<FilePart> parts = [];
    private readonly List<(TableLayout Table, InputException Refusal)> others = [];

    public static Recording Read(SourceFile file, IReadOnlyList<Grid> grids, TimeUnit? timeUnit)
    {
        var reader = new DelimitedReader(file, timeUnit);
        foreach (var first in Table.Layouts(grids, file, Headings.All))
            reader.ReadGrid(first);
        if (reader.parts.Count == 0)
            ExceptionDispatchInfo.Throw(reader.BestRefusal());
        return FileParts.Join(reader.parts, [.. reader.others.Select(other => other.Table)]);
    }

    private void ReadGrid(TableLayout first)
    {
        var title = first.Preamble;
        for (var table = first; table is not null; )
        {
            var rows = new ContinuedRows(table);
            try
            {
                parts.AddRange(
                    ReadTable(table, rows).Select(recording => new FilePart(recording, table, FileParts.TitleIn(title)))
                );
            }
            catch (InputException refusal) when (!HoldsData(table))
            {
                others.Add((table, refusal));
                rows.SkipRest();
            }
            title = rows.Trailing;
            table = rows.Next;
        }
    }

    private static bool HoldsData(TableLayout table)
    {
        var hasTimes = table.Columns.Any(column => column.IsNumeric && column.Meaning == PeakFields.Time.Meaning);
        return hasTimes && (table.KnownHeadings >= TellingHeadings || table.Head.Count >= MinRowsOfData);
    }

    private List<Recording> ReadTable(TableLayout table, ContinuedRows rows)
    {
        var isNamed = table.HasHeadings || table.Columns.Any(column => column.IsOverruled && !column.IsIgnored);
        var named = PeakFields.Time.Candidates(table.Columns).OrderBy(column => !column.IsOverruled).FirstOrDefault();
        var time = named ?? TraceColumns.GuessTime(table);
        if (time is not null && (isNamed || !HeadlessPeaks.IsLadder(table)))
        {
            time.Use(PeakFields.Time.Meaning, named is null ? "no heading names the time" : null);
            if (
                isNamed
                    ? TableKinds.IsTrace(table, time)
                    : table.Columns.Count(column => column.IsNumeric && !column.IsIgnored) > 1
            )
                return [TraceReader.Read(table, rows.Read(time), time, timeUnit)];
            time.Release(named is null ? PeakFields.Time.NoteOn(time) : null);
        }
        time = isNamed ? PeakFields.Time.Take(table) : HeadlessPeaks.Assign(table);
        var peaks = new Table(file.Name, table, rows.Read(time));
        if (time is not null)
            return PeakTableReader.Read(peaks, time, timeUnit);
        if (table.KnownHeadings == 0 && !table.Columns.Any(column => column.IsNumeric))
            throw HeadlessPeaks.Unknown();
        var likely = table.Columns.FirstOrDefault(column =>
            column.IsNumeric && !ColumnValues.Count(column.Values) && !column.Is(Headings.All)
        );
        var advice = likely is null
            ? ""
            : $" If {likely.Label} holds the peaks' times, give {likely.Overruling("time")}.";
        throw peaks.Lacks($"there is no column 'time'.{advice}");
    }

    private InputException BestRefusal()
    {
        var (table, refusal) = others.MaxBy(other => (other.Table.KnownHeadings, other.Table.Head.Count));
        return refusal.Place is null && table.Grid.Sheet is { } sheet
            ? new(refusal.Cause, refusal.File, $"sheet '{sheet}'")
            : refusal;
    }
}
