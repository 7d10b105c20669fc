using Retention.Cli.Terminal;
using Retention.Science.Analysis;

namespace Retention.Cli.Local.Inspect;

/// <summary>How a file was read, for a person.</summary>
internal static class ReadingText
{
    /// <summary>Every column with its meaning and unit, the rows passed over, and what was assumed.</summary>
    public static void Show(FileReading reading)
    {
        Print.Line($"\nRead as {reading.Summary()}");
        Print.Table(
            reading.Columns,
            new("Column", column => column.Position, "F0"),
            new("Heading", column => column.Heading),
            new("Meaning", column => column.Meaning ?? "not used"),
            new("Unit", column => column.Unit),
            new("Note", column => column.Note)
        );
        if (reading.PassedOver.Count > 0)
        {
            Print.Line();
            Print.Table(
                reading.PassedOver,
                new("Passed over", row => row.Place),
                new("Why", row => row.Reason),
                new("Text", row => row.Text)
            );
        }
        if (reading.RowsPassedOver > reading.PassedOver.Count)
            Print.Line($"and {reading.RowsPassedOver - reading.PassedOver.Count} more");
        ShowAssumptions(reading);
    }

    /// <summary>Only what the headings do not say by themselves; nothing for a clean file.</summary>
    public static void ShowBriefly(FileReading reading)
    {
        var decided = reading.Columns.Where(column => column is { Meaning: not null, Note: not null }).ToList();
        if (reading.RowsPassedOver > 0 || decided.Count > 0)
            Print.Line($"Read as {reading.Summary()}. 'retention inspect' shows how.".ReplaceLineEndings(" "));
        foreach (var column in decided)
            Print.Line($"Column {column.Position} gave the {column.Meaning}: {column.Note}.".ReplaceLineEndings(" "));
        ShowAssumptions(reading);
    }

    private static void ShowAssumptions(FileReading reading)
    {
        foreach (var assumption in reading.Assumptions)
            Print.Line(assumption.ReplaceLineEndings(" "));
    }
}
