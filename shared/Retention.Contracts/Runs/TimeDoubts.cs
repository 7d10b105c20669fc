namespace Retention.Contracts.Runs;

/// <summary>Why a time of acquisition may be wrong. The values are stored, in <see cref="RunLabels.TimeDoubt"/>.</summary>
public static class TimeDoubts
{
    public const string RepeatedHour = "repeated-hour";
    public const string SkippedHour = "skipped-hour";
    public const string UnreadableDate = "unreadable-date";
    public const string ClockOrUtc = "clock-or-utc";
    public const string AfterReceipt = "after-receipt";

    /// <summary>The doubt in words; null if the labels have none.</summary>
    /// <param name="stated">The time as the file spells it.</param>
    public static string? Explain(RunLabels labels, string? stated)
    {
        var cause = labels.TimeDoubt switch
        {
            null => null,
            RepeatedHour => $"The clocks of {labels.TimeZone} showed its time twice, as they were put back. "
                + "The first was taken.",
            SkippedHour => $"The clocks of {labels.TimeZone} skipped its time, as they were put forward. "
                + "It was taken for a clock that had not been changed.",
            UnreadableDate => $"The file's date '{stated}' is unreadable, or its day and month are ambiguous.",
            ClockOrUtc => "The file marks its time +0000, as many ANDI files do whose time is a local clock. "
                + $"It was read as the clock of {labels.TimeZone}.",
            AfterReceipt => "The file's time is later than its receipt, so the instrument's clock is wrong, "
                + "or the site's time zone is wrong or not set.",
            _ => "The time of acquisition may be wrong.",
        };
        return cause is null ? null : $"{cause} Correct or confirm the time of acquisition.";
    }
}
