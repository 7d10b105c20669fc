using Retention.Contracts.Batches;
using Retention.ReadModels.Batches;
using Retention.Store.Events;

namespace Retention.Reprocessing.Coordinating;

/// <summary>
/// Lists a batch's runs in its stream, feeds them to the workers a few portions at a time, and sums up. It decides from
/// the store alone, so any number may act at once, and any may die.
/// </summary>
internal sealed class Coordinator(EventStore eventStore, PortionTable portions, BatchTable outcomes)
{
    // One commit and one message then cost little beside the computing, and a pause wastes a fraction of a second.
    private const int MaxPortionRuns = 50;

    // Portions that wait in the broker. Those in work do not count, so the number that is out grows with the workers.
    private const int WaitingPortions = 8;

    // Run ids in one event: about 100 kB.
    private const int SelectionPage = 5000;

    private const int FailuresInEvent = 1000;

    /// <param name="timeout">Given by the sweep: how long a portion may be out before it counts as lost.</param>
    public async Task AdvanceAsync(string id, CancellationToken cancellationToken, TimeSpan? timeout = null)
    {
        while (await eventStore.LoadAsync<Batch>(id, cancellationToken) is { IsOpen: true } batch)
        {
            // An import's files trickle in, and are gathered into full portions unless the sweep comes first.
            var least = batch.TakesFiles && timeout is null ? WaitingPortions * MaxPortionRuns : 1;
            if (await portions.UnlistedAsync(id, SelectionPage, cancellationToken) is var page && page.Count >= least)
            {
                await ListAsync(batch, page, cancellationToken);
                if (!batch.TakesFiles || page.Count == SelectionPage)
                    continue;
            }
            if (
                batch.Status == BatchStatus.Paused
                || (batch.Status == BatchStatus.Running && await FeedAsync(batch, timeout, cancellationToken))
            )
                return;
            if (await TryEndAsync(batch, cancellationToken))
                return;
        }
    }

    private async Task ListAsync(
        Batch batch,
        List<(string Run, bool IsLadder)> page,
        CancellationToken cancellationToken
    )
    {
        var unitOfWork = eventStore.Begin(ReprocessingService.Actor);
        unitOfWork.Append(batch, new RunsSelected([.. page.Select(row => row.Run)]));
        // A small batch is spread too.
        var size = Math.Clamp(page.Count / WaitingPortions, 1, MaxPortionRuns);
        var number = batch.Selected;
        foreach (var stage in page.GroupBy(row => row.IsLadder ? 0 : 1, row => row.Run))
        {
            foreach (var runs in stage.Chunk(size))
                PortionTable.Add(unitOfWork, batch.Id, ++number, stage.Key, runs);
        }
        await unitOfWork.TrySaveAsync(cancellationToken);
    }

    /// <summary>False when there is nothing left to do or to wait for.</summary>
    private async Task<bool> FeedAsync(Batch batch, TimeSpan? timeout, CancellationToken cancellationToken)
    {
        var due = await portions.TopUpAsync(batch.Id, WaitingPortions, cancellationToken);
        if (timeout is { } time)
            due.AddRange(await portions.OverdueAsync(batch.Id, time, cancellationToken));
        if (due.Count == 0)
            return batch.TakesFiles || !await portions.IsFinishedAsync(batch.Id, cancellationToken);
        var unitOfWork = eventStore.Begin(ReprocessingService.Actor);
        foreach (var number in due.Order())
            unitOfWork.Send(new ProcessPortion(batch.Id, number));
        await unitOfWork.TrySaveAsync(cancellationToken);
        return true;
    }

    private async Task<bool> TryEndAsync(Batch batch, CancellationToken cancellationToken)
    {
        var tally = (await outcomes.ProgressAsync(batch.Id, batch.RunningSince, cancellationToken)).Tally;
        var undone = await outcomes.UndoneAsync(batch.Id, null, FailuresInEvent, cancellationToken);
        var unitOfWork = eventStore.Begin(ReprocessingService.Actor);
        unitOfWork.Append(
            batch,
            new BatchEnded(
                tally,
                [
                    .. undone
                        .Runs.Where(run => run.Outcome == RunOutcome.Failed)
                        .Select(run => new RunFailure(run.Run, run.Cause!)),
                ]
            )
        );
        // The batch's ladders left their samples to the batch. Those that it did not revise must still hear of them.
        if (batch.Order.Kind != BatchKind.Preview && tally.Done < batch.Selected)
            RecheckQueue.Add(unitOfWork, batch.Id);
        return await unitOfWork.TrySaveAsync(cancellationToken);
    }
}
