using Retention.Contracts.Runs;

namespace Retention.Contracts.Api;

/// <summary>The live runs that wait in one status.</summary>
/// <param name="OldestSeconds">How long the first of them has waited there.</param>
public sealed record StageBacklog(RunStatus Status, int Runs, double OldestSeconds);

/// <summary>
/// The work that the store says is still to do. Batches' runs are not counted: they are fed in as there is room.
/// </summary>
/// <param name="Outbox">Messages that have yet to reach the bus.</param>
public sealed record Backlog(IReadOnlyList<StageBacklog> Stages, int Parked, int Outbox, double OutboxOldestSeconds)
{
    public int Pending => Stages.Sum(stage => stage.Runs);
}

/// <param name="Messages">Those that no consumer has taken yet.</param>
public sealed record QueueDepth(string Name, long Messages, long Consumers);

public sealed record BrokerStatus(bool IsUp, IReadOnlyList<QueueDepth> Queues)
{
    /// <summary>Why RabbitMQ takes no messages, in its own words, such as "low on memory"; null if it does.</summary>
    public string? Alarm { get; init; }
}

/// <param name="Broker">Null for a server that needs none, as is the number of silos.</param>
public sealed record PlatformStatus(Backlog Backlog, BrokerStatus? Broker, int? Silos)
{
    /// <summary>The losses of events, in failovers and restores, that no administrator has accepted.</summary>
    public int OpenLosses { get; init; }

    /// <summary>The webhooks and e-mail addresses for alerts whose last message did not arrive.</summary>
    public int FailingDestinations { get; init; }
}
