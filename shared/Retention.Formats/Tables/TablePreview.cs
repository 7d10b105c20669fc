using Retention.Formats.Archives;
using Retention.Formats.Libraries;
using Retention.Formats.Sequences;
using Retention.Formats.Studies;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Signals;
using Retention.Science.Studies;

namespace Retention.Formats.Tables;

/// <summary>How a file would be read, for the user to see before anything is computed from it.</summary>
/// <param name="Readings">
/// One for each table in the file. For a refused table, its columns without meanings; none for a refused file of
/// another kind.
/// </param>
/// <param name="Warnings">What was doubtful.</param>
/// <param name="Refusal">Why the file cannot be used; null where it can.</param>
public sealed record TablePreview(IReadOnlyList<FileReading> Readings, IReadOnlyList<string> Warnings, string? Refusal)
{
    /// <summary>The use of a trace or a peak table.</summary>
    public const string Run = "run";

    /// <summary>What a file can be read as: <c>run</c>, <c>sequence</c>, <c>library</c>, or a kind of study.</summary>
    public static IReadOnlyList<string> Uses { get; } =
    [Run, "sequence", "library", .. StudyKind.All.Where(kind => kind.TakesTable).Select(kind => kind.Name)];

    /// <summary>Reads a file for one of the <see cref="Uses"/>. A sequence is not checked against a method.</summary>
    public static TablePreview Of(SourceFile file, string use, TimeUnit? timeUnit = null)
    {
        try
        {
            return use switch
            {
                Run => Of(Recording.Read(file, timeUnit)),
                "sequence" => OfSequence(file),
                "library" => OfLibrary(file),
                _ => OfStudy(StudyTable.Read(file, StudyKind.Named(use))),
            };
        }
        catch (InputException refusal)
        {
            return new(Unread(file), [], refusal.In(file.Name).Message);
        }
    }

    /// <summary>The readings of a recording, one for each of its tables.</summary>
    public static TablePreview Of(Recording recording)
    {
        var runs = recording.Parts.DefaultIfEmpty(recording).ToList();
        var readings = runs.SelectMany(run => run.Channels.Select(channel => channel.Reading).Prepend(run.Reading));
        // The samples of one table share its columns.
        var tables = readings
            .OfType<FileReading>()
            .Distinct()
            .GroupBy(reading => reading.Columns)
            .Select(same =>
                same.Count() == 1
                    ? same.First()
                    : same.First() with
                    {
                        Part = $"{same.Count()} samples",
                        Rows = same.Sum(one => one.Rows),
                    }
            );
        return new([.. tables], [.. runs.SelectMany(run => run.Warnings).Distinct()], null);
    }

    private static TablePreview OfSequence(SourceFile file)
    {
        var (table, _) = SequenceTable.Open(file);
        return new([table.Layout.ToReading(SequenceColumns.Kind, table.Rows.Count)], table.Warnings, null);
    }

    private static TablePreview OfLibrary(SourceFile file)
    {
        var readings = new List<FileReading>();
        var library = LibraryFile.Read(file, readings.Add);
        return new(readings, library.Warnings, null);
    }

    private static TablePreview OfStudy(StudyTable table) => new([table.Reading!], table.Warnings, null);

    private static List<FileReading> Unread(SourceFile file)
    {
        try
        {
            var sheets = Table.Layouts(
                Grid.Of(file.Unpacked().Content),
                file,
                [.. Delimited.Headings.All, .. SequenceColumns.Expected]
            );
            return [sheets.MaxBy(sheet => sheet.KnownHeadings)!.ToReading("table", 0) with { Rows = null }];
        }
        catch (InputException)
        {
            // It is no table, and the first refusal says why.
            return [];
        }
    }
}
