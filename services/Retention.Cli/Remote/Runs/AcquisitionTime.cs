using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Formats;
using Retention.Formats.Methods;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Cli.Remote.Runs;

/// <summary>How an instrument writes a date such as 03/04/2026.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>Finds a time of acquisition for a file whose own date the server cannot read.</summary>
internal static class AcquisitionTime
{
    // More than any zone is ahead of UTC. The wrong order of day and month moves a date by 27 days or more.
    private static readonly TimeSpan ZoneAllowance = TimeSpan.FromDays(1);

    public static Choice<DateOrder> OrderOption() =>
        new("--date-order", "How the files write a date such as 03/04/2026. Without it, such a run is flagged.");

    /// <summary>What a file says of the injection of the method's channel; null for a file that cannot be read.</summary>
    public static Injection? InjectionOf(SourceFile file, Method method)
    {
        try
        {
            return ChannelChoice.Select(Recording.ReadWith(file, method), method.Channel)?.Injection ?? new();
        }
        catch (InputException)
        {
            // It is sent all the same: the platform keeps it, and its run says what is wrong.
            return null;
        }
    }

    /// <summary>
    /// Where neither the submission nor the file has a time, adds the file's date in the given order, or else the time
    /// of writing.
    /// </summary>
    /// <param name="writtenAt">When the file was last written; null if that is not to stand in.</param>
    public static Submission Supply(
        Submission submission,
        Injection? injection,
        DateOrder? order,
        DateTimeOffset? writtenAt
    )
    {
        var labels = submission.Labels ?? new();
        if ((labels.AcquiredAt ?? injection?.AcquiredAt) is not null)
            return submission;
        var text = injection?.AcquiredText;
        var stated = order is null ? null : Dates.Parse(text, order == DateOrder.DayFirst);
        // A run is not acquired after its file was written, so such a date shows that the order is wrong.
        if (stated <= (writtenAt ?? DateTimeOffset.UtcNow) + ZoneAllowance)
            return submission with
            {
                Labels = labels with { AcquiredAt = stated },
                IsClockTime = !Dates.StatesZone(text),
            };
        if (writtenAt is null)
            return submission;
        return submission with { Labels = labels with { AcquiredAt = writtenAt }, IsDateUnreadable = text is not null };
    }
}
