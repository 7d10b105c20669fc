using Retention.Formats.Tables;

namespace Retention.Formats.Delimited;

/// <summary>The peaks of one injection in a table that may list several.</summary>
/// <param name="Name">What the table calls the injection; null where it does not say.</param>
/// <param name="Rows">Its rows.</param>
internal sealed record SampleBlock(string? Name, List<TableRow> Rows);

/// <summary>Parts a peak table into injections, since pooled peaks would make every share of the area wrong.</summary>
internal static class SampleBlocks
{
    // One compound's time varies less than this share between injections.
    private const double SameCompoundSpread = 0.05;

    /// <param name="table">The table, whose rows are all peaks.</param>
    /// <param name="columns">Its columns.</param>
    /// <param name="notes">The rows without a time, which may be the titles of samples.</param>
    public static List<SampleBlock> Of(Table table, PeakColumns columns, List<TableRow> notes)
    {
        var labels = PeakFields
            .Sample.Candidates(table.Columns)
            .FindAll(column => table.Rows.Any(row => row[column].Length > 0));
        var blocks = ByLabels(table, labels);
        if (blocks.Count == 1 || AreInjections(blocks, columns) || labels.Exists(label => label.IsOverruled))
        {
            labels.ForEach(label => label.Use(PeakFields.Sample.Meaning));
            return blocks.Count > 1 ? blocks : WhereCompoundsRecur(table, columns, notes, blocks[0].Name);
        }
        // A ladder whose members were injected one by one.
        labels.ForEach(label => label.Note = "each row has its own, and the rows were read as one run");
        return [new(null, [.. table.Rows])];
    }

    // A label that stands once, at the top of its block, holds for the rows below.
    private static List<SampleBlock> ByLabels(Table table, List<TableColumn> labels)
    {
        var current = new string?[labels.Count];
        var keyed = new List<(string?[] Key, TableRow Row)>();
        foreach (var row in table.Rows)
        {
            current = [.. labels.Select((label, i) => row.Text(label) ?? current[i])];
            keyed.Add((current, row));
        }
        var groups = keyed.GroupBy(pair => string.Join('\n', pair.Key)).ToList();
        var telling = Enumerable
            .Range(0, labels.Count)
            .Where(i => keyed.Exists(pair => pair.Key[i] != keyed[0].Key[i]))
            .ToList();
        var firstSuffices = telling.Count > 0 && keyed.DistinctBy(pair => pair.Key[telling[0]]).Count() == groups.Count;
        string? NameOf(string?[] key)
        {
            if (telling.Count == 0)
                return labels is [var label, ..] && label.Is("sample", "samplename") ? key[0] : null;
            return firstSuffices ? key[telling[0]] : string.Join(", ", telling.Select(i => key[i]));
        }
        return groups.ConvertAll(group => new SampleBlock(
            NameOf(group.First().Key),
            [.. group.Select(pair => pair.Row)]
        ));
    }

    private static bool AreInjections(List<SampleBlock> blocks, PeakColumns columns)
    {
        if (blocks.Exists(block => block.Rows.Count > 1))
            return true;
        var times = blocks.ConvertAll(block => MinutesOf(block.Rows[0], columns));
        var names = blocks.Select(block => block.Rows[0][columns.Name]).Where(name => name.Length > 0).ToList();
        if (names.Count > 0)
            return names.Distinct().Count() < names.Count;
        return times.Max() - times.Min() <= SameCompoundSpread * times.Max();
    }

    // With no column to say so, a new injection shows where time starts again and the same compounds come round.
    private static List<SampleBlock> WhereCompoundsRecur(
        Table table,
        PeakColumns columns,
        List<TableRow> notes,
        string? name
    )
    {
        var runs = new List<List<TableRow>>();
        foreach (var row in table.Rows)
        {
            if (runs.Count == 0 || MinutesOf(row, columns) < MinutesOf(runs[^1][^1], columns))
                runs.Add([]);
            runs[^1].Add(row);
        }
        List<SampleBlock> whole = [new(name, [.. table.Rows])];
        if (
            runs.Count == 1
            || runs.Exists(run => run.Count == 1)
            || !runs.Skip(1).All(run => Repeats(run, runs[0], columns))
        )
        {
            WarnOfPooling(table, columns);
            return whole;
        }
        var titled = runs.Select((run, i) => new SampleBlock(TitleOf(run, i == 0 ? 0 : runs[i - 1][^1].Line), run))
            .ToList();
        table.Layout.Warnings.Add(
            $"The same peaks are listed again from {runs[1][0].Place}, "
                + $"so the table was read as {runs.Count} samples. A column 'sample' would settle it."
        );
        return titled;

        string? TitleOf(List<TableRow> run, int afterLine) =>
            notes.FindLast(note => note.Line > afterLine && note.Line < run[0].Line)?.Cells.Text;
    }

    // A table sorted by compound, whose column of samples has a heading that is not known.
    private static void WarnOfPooling(Table table, PeakColumns columns)
    {
        var compounds = table
            .Rows.Where(row => PeakRows.NameOrNone(row.Text(columns.Name)) is not null)
            .GroupBy(row => row[columns.Name], row => MinutesOf(row, columns))
            .ToList();
        var repeated = compounds.FindAll(times =>
            times.Count() > 1 && times.Max() - times.Min() <= SameCompoundSpread * times.Max()
        );
        if (2 * repeated.Count <= compounds.Count || columns.Area is null)
            return;
        table.Layout.Warnings.Add(
            $"'{repeated[0].Key}' is listed {repeated[0].Count()} times, and all rows were read as one run. "
                + "If a column tells samples apart, give --read-as \"HEADING=sample\"."
        );
    }

    private static bool Repeats(List<TableRow> run, List<TableRow> first, PeakColumns columns)
    {
        var names = first.Select(row => PeakRows.NameOrNone(row.Text(columns.Name))).OfType<string>().ToHashSet();
        if (names.Count > 0)
            return 2 * run.Count(row => names.Contains(row.Text(columns.Name) ?? ""))
                > Math.Min(run.Count, names.Count);
        const double sameTime = 0.01;
        var times = first.Take(TableLayout.HeadRows).Select(row => MinutesOf(row, columns)).ToList();
        return 2 * run.Count(row => times.Exists(time => Math.Abs(time - MinutesOf(row, columns)) <= sameTime * time))
            > run.Count;
    }

    private static double MinutesOf(TableRow row, PeakColumns columns) =>
        columns.Time.Minutes(row[columns.Time.Column]) ?? 0;
}
