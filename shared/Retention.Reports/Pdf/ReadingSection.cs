using Retention.Science.Analysis;

namespace Retention.Reports.Pdf;

/// <summary>How a run's file was understood: its columns, the rows passed over, and what was assumed.</summary>
internal static class ReadingSection
{
    public static void Reading(this Pages pages, FileReading reading)
    {
        pages.Heading("How the file was read");
        pages.Text($"Read as {reading.Summary()}.");
        pages.Table(
            reading.Columns,
            new("Column", column => $"{column.Position}"),
            new("Heading", column => column.Heading),
            new("Meaning", column => column.Meaning ?? "not used"),
            new("Unit", column => column.Unit),
            new("Note", column => column.Note)
        );
        if (reading.PassedOver.Count > 0)
            pages.Gap();
        pages.Table(
            reading.PassedOver,
            new("Passed over", row => row.Place),
            new("Why", row => row.Reason),
            new("Text", row => row.Text)
        );
        if (reading.RowsPassedOver > reading.PassedOver.Count)
            pages.Text($"{reading.RowsPassedOver - reading.PassedOver.Count} more rows were passed over.");
        foreach (var assumption in reading.Assumptions)
            pages.Text(assumption);
    }
}
