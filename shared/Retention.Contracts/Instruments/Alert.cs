using Retention.Contracts.Streams;

namespace Retention.Contracts.Instruments;

public enum AlertKind
{
    Drift,
    CalibrationExpired,
    Silence,
    Unsuitable,
    ColumnWorn,
}

/// <param name="Number">Counts the instrument's alerts, from 1.</param>
/// <param name="Subject">What it is about. While an alert holds, none of the same kind and subject is raised.</param>
/// <param name="RunId">The run that showed it, if one did.</param>
public sealed record AlertRaised(int Number, AlertKind Kind, string Subject, string Message, string? RunId)
    : DomainEvent
{
    public override string Describe() => $"Raised alert {Number}: {Message}";
}

public sealed record AlertAcknowledged(int Number) : DomainEvent
{
    public override string Describe() => $"Acknowledged alert {Number}.";
}

public sealed record AlertCleared(int Number) : DomainEvent
{
    public override string Describe() => $"The cause of alert {Number} has gone.";
}

public sealed record Acknowledgement(string Actor, DateTimeOffset At, string? Reason);

public sealed record Alert(
    int Number,
    AlertKind Kind,
    string Subject,
    string Message,
    string? RunId,
    DateTimeOffset RaisedAt
)
{
    /// <summary>The <see cref="Category"/> of an alert about stored bytes that do not have their hash.</summary>
    public const string DamagedContent = "damaged-content";

    /// <summary>The <see cref="Category"/> of an alert about events that a failover or a restore has lost.</summary>
    public const string LostEvents = "lost-events";

    /// <summary>The <see cref="Category"/> of an alert about a ladder whose time may be far out.</summary>
    public const string LadderTime = "ladder-time";

    /// <summary>What it is, where <see cref="Kind"/> has no value for that; otherwise null.</summary>
    public string? Category =>
        Subject.Split(' ') is [(DamagedContent or LostEvents or LadderTime) and var category, _] ? category : null;

    public Acknowledgement? Acknowledgement { get; init; }

    /// <summary>When its cause went; null while that holds.</summary>
    public DateTimeOffset? ClearedAt { get; init; }

    /// <summary>
    /// Whether it still needs attention. An alert that casts doubt on results stays open until a person has seen it,
    /// even if its cause has gone; a silence that has ended does not.
    /// </summary>
    public bool IsOpen =>
        ClearedAt is null || (Acknowledgement is null && Kind is AlertKind.Drift or AlertKind.Unsuitable);
}
