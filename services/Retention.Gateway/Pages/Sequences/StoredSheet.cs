using System.Globalization;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Formats.Sequences;

namespace Retention.Gateway.Pages.Sequences;

/// <summary>A stored sequence's table as cells to edit.</summary>
/// <remarks>
/// A row stores a time with no zone as if it were +00:00, and only its run records how that was read. Shown with that
/// offset, it would be taken for UTC when the row gets another file.
/// </remarks>
internal static class StoredSheet
{
    private const string TimeColumn = "acquired";
    private const string ClockFormat = "yyyy-MM-dd HH:mm:ss.FFFFFFF";

    /// <param name="runs">At least the plan's runs, by id.</param>
    public static SequenceSheet Of(SequencePlan plan, IReadOnlyDictionary<string, Run> runs)
    {
        var sheet = SequenceSheet.Of([.. plan.Injections.Select(one => one.Row)]);
        var column = sheet.IndexOf(TimeColumn);
        var rows = sheet.Rows.Select(cells => cells.ToArray()).ToList();
        foreach (var (i, (row, runId)) in plan.Injections.Index())
        {
            if (row.AcquiredAt is { } time && IsClockTime(time, runs[runId]))
                rows[i][column] = time.ToString(ClockFormat, CultureInfo.InvariantCulture);
        }
        return sheet with { Rows = rows };
    }

    // Tables seldom state UTC, so a time counts as UTC only where its run converted it to another offset.
    private static bool IsClockTime(DateTimeOffset stated, Run run)
    {
        if (stated.Offset != TimeSpan.Zero)
            return false;
        var submitted = run.LabelCorrections is [var first, ..] ? first.Before : run.Labels;
        var wasConverted =
            submitted.ShownTime() is { } recorded && recorded == stated && recorded.Offset != TimeSpan.Zero;
        return !wasConverted;
    }
}
