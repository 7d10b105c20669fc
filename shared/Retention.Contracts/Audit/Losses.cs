using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Audit;

/// <summary>
/// Marks a checkpoint that lists lost heads: earlier checkpoints hold them, but the database, having been set back by a
/// failover or a restore, does not.
/// </summary>
/// <param name="Number">Names the loss: the number of the first checkpoint that lists its heads.</param>
/// <param name="After">The last checkpoint that the loss does not touch; 0 if it touches the first.</param>
/// <param name="Since">The time of that checkpoint, or else of the first.</param>
public sealed record CheckpointLoss(long Number, long After, DateTimeOffset Since);

/// <summary>In a checkpoint: an administrator's explanation of a loss.</summary>
/// <param name="Loss">Its <see cref="CheckpointLoss.Number"/>.</param>
public sealed record LossAcceptance(long Loss, string By, string Reason);

/// <param name="Number">See <see cref="CheckpointLoss.Number"/>.</param>
/// <param name="Streams">How many streams lost entries.</param>
/// <param name="Instruments">Those that get the alert, each as <see cref="TagOf"/> gives it.</param>
public sealed record LossRecorded(long Number, DateTimeOffset Since, int Streams, IReadOnlyList<string> Instruments)
    : DomainEvent
{
    private const int TagLength = 16;

    /// <summary>The start of the hash of an instrument's id. Every site's export holds this event.</summary>
    public static string TagOf(string instrumentId) => Sha.Of(instrumentId)[..TagLength];

    public override string Describe() => $"Recorded loss {Number}. {LossView.Summarise(Since, Streams)}";
}

public sealed record LossAccepted(long Number) : DomainEvent
{
    public override string Describe() => $"Accepted loss {Number}.";
}

/// <summary>A loss as the database knows it. Verification goes by the checkpoints alone.</summary>
/// <param name="Acceptance">Null while nobody has explained it.</param>
public sealed record KnownLoss(LossRecorded Loss, DateTimeOffset NoticedAt, Acknowledgement? Acceptance = null);

/// <param name="Since">Entries from before this were not lost.</param>
/// <param name="Streams">The first <see cref="MaxStreams"/> of the streams that lost entries.</param>
/// <param name="Acceptance">Null while nobody has explained it.</param>
public sealed record LossView(
    long Number,
    DateTimeOffset Since,
    DateTimeOffset NoticedAt,
    int StreamCount,
    IReadOnlyList<string> Streams,
    Acknowledgement? Acceptance
)
{
    public const int MaxStreams = 1000;

    public static string Summarise(DateTimeOffset since, int streams) =>
        $"The database was set back, as by a failover or a restore: {streams:N0} {(streams == 1 ? "stream" : "streams")} "
        + $"lost entries from after {since.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC.";
}

public sealed record LossList(IReadOnlyList<LossView> Losses);

/// <summary>An administrator's request to accept a loss.</summary>
public sealed record AcceptLoss(long Number, string Reason);
