using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Runs;

/// <summary>What people know of an injection.</summary>
public sealed record RunLabels(string? Sample = null, string? Operator = null, DateTimeOffset? AcquiredAt = null)
{
    /// <summary>The site's zone when the time was recorded, whose offset the time then has. The server sets it.</summary>
    /// <remarks>Null if the site had none. The time may then be a local clock that was taken for UTC.</remarks>
    public string? TimeZone { get; init; }

    /// <summary>One of <see cref="TimeDoubts"/>; null if there is none. The server sets it.</summary>
    public string? TimeDoubt { get; init; }

    /// <summary>These, filled up from others. A time brings its own zone and doubt.</summary>
    public RunLabels Or(RunLabels others)
    {
        var timed = AcquiredAt is null ? others : this;
        return timed with
        {
            Sample = Sample ?? others.Sample,
            Operator = Operator ?? others.Operator,
            TimeZone = timed.TimeZone ?? TimeZone,
        };
    }

    /// <summary>These, as a site with the given zone records them.</summary>
    /// <param name="isClockTime">Whether the time is a reading of the site's clock, whose offset means nothing.</param>
    public RunLabels InZone(string? zone, bool isClockTime)
    {
        var labels = this with { TimeZone = zone, TimeDoubt = null };
        if (AcquiredAt is not { } time || zone is null)
            return labels;
        if (!isClockTime)
            return labels with { AcquiredAt = SiteClock.ToZone(time, zone) };
        var reading = SiteClock.Read(time.DateTime, zone);
        return labels with { AcquiredAt = reading.At, TimeDoubt = reading.Doubt };
    }

    /// <summary>The time as it is shown: with its recorded offset, or in UTC if it has no zone.</summary>
    public DateTimeOffset? ShownTime() => TimeZone is null ? AcquiredAt?.ToUniversalTime() : AcquiredAt;

    /// <summary>Such as <c>2026-03-01 14:30:00 UTC+09:00 (Asia/Tokyo)</c>; null if there is no time.</summary>
    public string? DescribeTime()
    {
        if (ShownTime() is not { } time)
            return null;
        return TimeZone is null ? SiteClock.Format(time) : $"{SiteClock.Format(time)} ({TimeZone})";
    }

    /// <summary>How later labels differ from these, in words.</summary>
    public string DescribeChange(RunLabels later) => string.Join("; ", Difference.Between(this, later));
}
