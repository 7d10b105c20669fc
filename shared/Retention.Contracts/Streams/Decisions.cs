namespace Retention.Contracts.Streams;

/// <summary>What a rule gives when it allows a command.</summary>
public static class Decisions
{
    /// <summary>The events to append; none where there is nothing to do.</summary>
    public static OperationResult<DomainEvent[]> Events(params DomainEvent[] events) => events;
}
