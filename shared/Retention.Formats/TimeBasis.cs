namespace Retention.Formats;

/// <summary>What a file's time of acquisition stands for.</summary>
public enum TimeBasis
{
    /// <summary>An instant: the file holds UTC, or states its offset.</summary>
    Instant,

    /// <summary>What the instrument's clock showed. Only its time zone makes that an instant.</summary>
    LocalClock,

    /// <summary>Marked as UTC, in a format whose writers put that mark on a local clock too.</summary>
    LocalClockOrUtc,
}
