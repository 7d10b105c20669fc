using System.Security.Cryptography;
using Retention.Contracts.Batches;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Store.Events;
using static Retention.Contracts.Streams.Decisions;

namespace Retention.Gateway.Operations.Batches;

/// <summary>
/// Starts a batch and steers it. Once a pause or a cancellation is answered, the batch changes no more runs.
/// </summary>
internal sealed class BatchControl(EventStore eventStore, BatchReader batches, TimeProvider clock)
{
    private static readonly Refusal Ended = Refusal.Conflict("The batch has ended.");

    /// <param name="prepare">Adds to the commit what else the new batch, given by its id, needs.</param>
    public async Task<OperationResult<BatchView>> StartAsync(
        Caller caller,
        BatchOrdered order,
        string? reason,
        Action<UnitOfWork, string>? prepare,
        CancellationToken cancellationToken
    )
    {
        var unitOfWork = eventStore.Begin(caller.Actor, reason);
        // Ids sort by time, so that a list of batches needs no other key.
        var batch = unitOfWork.Start<Batch>(
            $"{clock.GetUtcNow().ToUnixTimeMilliseconds():x11}{RandomNumberGenerator.GetHexString(5, lowercase: true)}",
            order
        );
        prepare?.Invoke(unitOfWork, batch.Id);
        return await unitOfWork.TrySaveAsync(cancellationToken)
            ? await batches.ViewAsync(batch, cancellationToken)
            : Refusal.Overtaken;
    }

    public Task<OperationResult<BatchView>> PauseAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellationToken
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
            cancellationToken
        );

    public Task<OperationResult<BatchView>> ResumeAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellationToken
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
            cancellationToken
        );

    /// <summary>A received file must not stay unread, so to cancel an import is to close it.</summary>
    public Task<OperationResult<BatchView>> CancelAsync(
        Caller caller,
        string id,
        BatchCommand command,
        CancellationToken cancellationToken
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
            cancellationToken
        );

    /// <summary>Says that an import has all its files, so that it can end.</summary>
    public Task<OperationResult<BatchView>> CloseAsync(Caller caller, string id, CancellationToken cancellationToken) =>
        ChangeAsync(
            caller,
            id,
            new(),
            batch => batch.TakesFiles ? Events(new ImportClosed()) : Events(),
            cancellationToken
        );

    private async Task<OperationResult<BatchView>> ChangeAsync(
        Caller caller,
        string id,
        BatchCommand command,
        Func<Batch, OperationResult<DomainEvent[]>> decide,
        CancellationToken cancellationToken
    )
    {
        while (true)
        {
            var found = await batches.FindAsync(caller, id, Permission.Change, cancellationToken);
            var events = found.IsRefused ? found.Refusal : decide(found.Value);
            if (events.IsRefused)
                return events.Refusal;
            var unitOfWork = eventStore.Begin(caller.Actor, command.Reason);
            var batch = unitOfWork.Append(found.Value!, events.Value);
            unitOfWork.Send(new AdvanceBatch(batch.Id));
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return await batches.ViewAsync(batch, cancellationToken);
        }
    }
}
