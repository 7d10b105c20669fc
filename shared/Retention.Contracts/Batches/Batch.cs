using Retention.Contracts.Streams;

namespace Retention.Contracts.Batches;

public enum BatchStatus
{
    Running,
    Paused,

    /// <summary>Cancelled, and about to be summed up. It changes no more runs.</summary>
    Cancelling,
    Cancelled,
    Complete,
}

/// <summary>One piece of work on many runs: who asked for what, on which runs, and how it ended.</summary>
public sealed record Batch : StreamState, IStream<Batch>
{
    public static string Kind => "batch";

    public required BatchOrdered Order { get; init; }

    public required string Actor { get; init; }

    public string? Reason { get; init; }

    public BatchStatus Status { get; init; }

    /// <summary>How many runs its stream lists so far.</summary>
    public int Selected { get; init; }

    /// <summary>Whether it is an import that still takes files.</summary>
    public bool TakesFiles { get; init; }

    /// <summary>When it was started or last resumed.</summary>
    public DateTimeOffset RunningSince { get; init; }

    public DateTimeOffset? EndedAt { get; init; }

    /// <summary>Whether it has yet to end.</summary>
    public bool IsOpen => EndedAt is null;

    public static Batch Evolve(Batch? state, Entry entry) =>
        (state, entry.Event) switch
        {
            (null, BatchOrdered order) => new Batch
            {
                Site = order.Site,
                InstrumentId = string.IsNullOrWhiteSpace(order.Filter.Instrument)
                    ? null
                    : Names.IdOf(order.Filter.Instrument),
                Order = order,
                Actor = entry.Actor,
                Reason = entry.Reason,
                TakesFiles = order.Kind == BatchKind.Import,
                RunningSince = entry.At,
            },
            ({ } batch, RunsSelected page) => batch with { Selected = batch.Selected + page.Runs.Count },
            ({ } batch, BatchPaused) => batch with { Status = BatchStatus.Paused },
            ({ } batch, BatchResumed) => batch with { Status = BatchStatus.Running, RunningSince = entry.At },
            ({ } batch, BatchCancelled) => batch with { Status = BatchStatus.Cancelling },
            ({ } batch, ImportClosed) => batch with { TakesFiles = false },
            ({ } batch, BatchEnded) => batch with
            {
                Status = batch.Status == BatchStatus.Cancelling ? BatchStatus.Cancelled : BatchStatus.Complete,
                EndedAt = entry.At,
            },
            _ => throw new InvalidOperationException($"{entry.Type} does not belong in {entry.Stream}."),
        };

    public override IEnumerable<Message> Messages() =>
        Order.Kind == BatchKind.Preview || Status is BatchStatus.Running or BatchStatus.Cancelling
            ? []
            : [new BatchSettled(Id)];

    public override object Changeable() => new { Status, TakesFiles };
}
