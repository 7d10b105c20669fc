using Retention.Formats.Tables;
using Retention.Formats.Text;

namespace Retention.Formats.Delimited;

/// <summary>What one table of a file, or one sample of that table, gave.</summary>
/// <param name="Recording">Its traces or peaks.</param>
/// <param name="Table">The table.</param>
/// <param name="Title">The line above the table, if there is one.</param>
internal sealed record FilePart(Recording Recording, TableLayout Table, string? Title)
{
    /// <summary>The name by which the user picks it; null where the file gives it none.</summary>
    public string? Name => Recording.Sample ?? Table.Grid.Sheet ?? Title;

    public string Place => Table.Grid.Sheet is { } sheet ? $"the sheet '{sheet}'" : $"the table at {Table.Place}";
}

/// <summary>Joins the tables of one file: traces become channels, and peak tables become parts.</summary>
internal static class FileParts
{
    // Fewer rows of numbers beside a table of peaks are more likely settings than a trace.
    private const int MinPoints = 30;

    /// <param name="parts">The tables that were read; at least one.</param>
    /// <param name="unread">The tables and sheets that hold neither a trace nor peaks.</param>
    public static Recording Join(List<FilePart> parts, List<TableLayout> unread)
    {
        if (parts is [{ Recording: var only }] && unread.Count == 0)
            return only;
        var model = parts.MaxBy(part => (part.Table.KnownHeadings > 0, Richness(part)))!;
        var alike = parts.FindAll(part =>
            IsAlike(part, model, part.Table == parts[0].Table && part.Table.Grid.Sheet is not null)
        );
        List<string> warnings =
        [
            .. parts
                .Except(alike)
                .Select(part =>
                    $"The file also holds {part.Place}, which is of another kind than {model.Place} and was not read."
                ),
        ];
        List<string> assumptions = [];
        foreach (var table in unread.Where(table => table.Head.Count > 0))
        {
            var place = table.Grid.Sheet is { } sheet ? $"The sheet '{sheet}'" : $"The table at {table.Place}";
            var mayBeData = table.KnownHeadings > 0 && table.Columns.Any(column => column.IsNumeric);
            (mayBeData ? warnings : assumptions).Add(
                $"{place} could not be read as a trace or a table of peaks, and was passed over."
            );
        }
        var recordings = alike.Select((part, i) => Named(part, i, alike.Count, warnings, assumptions)).ToList();
        if (model.Recording.PeakTable is not null)
            return recordings.Count == 1 ? recordings[0] : recordings[0] with { Parts = recordings };
        return recordings[0] with
        {
            Channels = [.. recordings.SelectMany(recording => recording.Channels)],
            TimeUnitAssumed = recordings.Exists(recording => recording.TimeUnitAssumed),
            Warnings = [.. recordings.SelectMany(recording => recording.Warnings)],
        };
    }

    /// <summary>
    /// The title among the rows above a table: a section's name in brackets, else a sample's name, else the last row.
    /// </summary>
    public static string? TitleIn(List<GridRow> rows)
    {
        var texts = rows.ConvertAll(row => row.Text);
        var title = texts.FindLast(text => text is ['[', .., ']'])
            ?? texts.FindLast(text => text.StartsWith("sample", StringComparison.OrdinalIgnoreCase))
            ?? texts.LastOrDefault();
        return title?.Trim('[', ']', '#', '"', ' ').Tidy();
    }

    // Traces outrank peaks, which software derives from them; and areas outrank their percentages.
    private static int Richness(FilePart part)
    {
        if (part.Recording.PeakTable is null)
            return part.Table.Head.Count >= MinPoints ? 3 : 0;
        return part.Table.Columns.Any(column => column is { Meaning: "area", UnitRead: not "%" }) ? 2 : 1;
    }

    // A table without the others' areas is another view of a sample, such as its library hits or its ladder.
    private static bool IsAlike(FilePart part, FilePart model, bool isFirstSheet) =>
        part.Recording.Reading!.Kind == model.Recording.Reading!.Kind
        && (part.Table.KnownHeadings > 0) == (model.Table.KnownHeadings > 0)
        && (part.Recording.PeakTable is null || isFirstSheet || Richness(part) == Richness(model));

    private static Recording Named(
        FilePart part,
        int position,
        int count,
        List<string> warnings,
        List<string> assumptions
    )
    {
        var recording = part.Recording;
        var name = part.Name ?? $"table {position + 1}";
        var sample = recording.Sample is null ? null : $"sample '{recording.Sample}'";
        var place = string.Join(", ", new[] { recording.Reading!.Part, sample }.OfType<string>()).Tidy();
        var reading = recording.Reading with
        {
            Part = place ?? $"table at {part.Table.Place}",
            Assumptions = [.. recording.Reading.Assumptions, .. assumptions],
        };
        string NameOf(Channel channel) => recording.Channels.Count == 1 ? name : $"{name} {channel.Name}";
        return recording with
        {
            Sample = count > 1 && recording.PeakTable is not null ? name : recording.Sample,
            Reading = reading,
            Warnings = [.. recording.Warnings, .. warnings],
            Channels =
            [
                .. recording.Channels.Select(channel =>
                    channel with
                    {
                        Name = count > 1 ? NameOf(channel) : channel.Name,
                        Reading = reading,
                    }
                ),
            ],
        };
    }
}
