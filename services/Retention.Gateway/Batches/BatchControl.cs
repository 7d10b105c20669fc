using System.Security.Cryptography;
using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store.Journaling;

namespace Retention.Gateway.Batches;

/// <summary>Starts a batch and steers it. Once a pause or a cancellation is answered, the batch changes no more runs.</summary>
internal sealed class BatchControl(Journal journal, BatchReader batches, TimeProvider clock)
{
    private static readonly Refusal Ended = Refusal.Conflict("The batch has ended.");

    /// <param name="prepare">Adds to the commit what else the new batch, given by its id, needs.</param>
    public async Task<Answer<BatchView>> StartAsync(
        Caller caller,
        BatchOrdered order,
        string? reason,
        Action<Commit, string>? prepare,
        CancellationToken cancellation
    )
    {
        var commit = journal.Begin(caller.Actor, reason);
        // Ids sort by time, so that a list of batches needs no other key.
        var batch = commit.Start<Batch>(
            $"{clock.GetUtcNow().ToUnixTimeMilliseconds():x11}{RandomNumberGenerator.GetHexString(5, lowercase: true)}",
            order
        );
        prepare?.Invoke(commit, batch.Id);
        return await commit.TrySaveAsync(cancellation)
            ? await batches.ViewAsync(batch, cancellation)
            : Refusal.Overtaken;
    }

    public Task<Answer<BatchView>> PauseAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            command,
            batch =>
                batch.Status switch
                {
                    BatchStatus.Running => Events(new BatchPaused()),
                    BatchStatus.Paused => Events(),
                    _ => Ended,
                },
            cancellation
        );

    public Task<Answer<BatchView>> ResumeAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            command,
            batch =>
                batch.Status switch
                {
                    BatchStatus.Paused => Events(new BatchResumed()),
                    BatchStatus.Running => Events(),
                    _ => Ended,
                },
            cancellation
        );

    /// <summary>A received file must not stay unread, so to cancel an import is to close it.</summary>
    public Task<Answer<BatchView>> CancelAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            command,
            batch =>
                batch switch
                {
                    { Status: not (BatchStatus.Running or BatchStatus.Paused) } => Ended,
                    { TakesFiles: true } => Events(new ImportClosed()),
                    { Order.Kind: BatchKind.Import } => Refusal.Conflict(
                        "The import has all its files, and every received file is processed. It can be paused."
                    ),
                    { Order.Kind: not BatchKind.Preview }
                        when Refusal.UnlessExplained(command.Reason) is { } unexplained => unexplained,
                    _ => Events(new BatchCancelled()),
                },
            cancellation
        );

    /// <summary>Says that an import has all its files, so that it can end.</summary>
    public Task<Answer<BatchView>> CloseAsync(Caller caller, string id, CancellationToken cancellation) =>
        ChangeAsync(caller, id, new(), batch => batch.TakesFiles ? Events(new ImportClosed()) : Events(), cancellation);

    private static Answer<DomainEvent[]> Events(params DomainEvent[] events) => events;

    private async Task<Answer<BatchView>> ChangeAsync(
        Caller caller,
        string id,
        BatchCommand command,
        Func<Batch, Answer<DomainEvent[]>> decide,
        CancellationToken cancellation
    )
    {
        while (true)
        {
            var found = await batches.FindAsync(caller, id, Permission.Change, cancellation);
            var events = found.IsRefused ? found.Refusal : decide(found.Value);
            if (events.IsRefused)
                return events.Refusal;
            var commit = journal.Begin(caller.Actor, command.Reason);
            var batch = commit.Append(found.Value!, events.Value);
            commit.Send(new AdvanceBatch(batch.Id));
            if (await commit.TrySaveAsync(cancellation))
                return await batches.ViewAsync(batch, cancellation);
        }
    }
}
