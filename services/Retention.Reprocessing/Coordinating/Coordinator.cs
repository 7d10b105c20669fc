using Retention.Contracts.Batches;
using Retention.Store.Batches;
using Retention.Store.Journaling;

namespace Retention.Reprocessing.Coordinating;

/// <summary>
/// Lists a batch's runs in its stream, feeds them to the workers a few portions at a time, and sums up. It decides from the store
/// alone, so any number may act at once, and any may die.
/// </summary>
internal sealed class Coordinator(Journal journal, PortionTable portions, BatchTable outcomes)
{
    // One commit and one message then cost little beside the computing, and a pause wastes a fraction of a second.
    private const int LargestPortion = 50;

    // Portions that wait in the broker. Those in work do not count, so the number that is out grows with the workers.
    private const int WaitingPortions = 8;

    // Run ids in one event: about 100 kB.
    private const int SelectionPage = 5000;

    private const int FailuresInEvent = 1000;

    /// <param name="patience">Given by the sweep: how long a portion may be out before it counts as lost.</param>
    public async Task AdvanceAsync(string id, CancellationToken cancellation, TimeSpan? patience = null)
    {
        while (await journal.LoadAsync<Batch>(id, cancellation) is { IsOpen: true } batch)
        {
            // An import's files trickle in, and are gathered into full portions unless the sweep comes first.
            var least = batch.TakesFiles && patience is null ? WaitingPortions * LargestPortion : 1;
            if (await portions.UnlistedAsync(id, SelectionPage, cancellation) is var page && page.Count >= least)
            {
                await ListAsync(batch, page, cancellation);
                if (!batch.TakesFiles || page.Count == SelectionPage)
                    continue;
            }
            if (
                batch.Status == BatchStatus.Paused
                || (batch.Status == BatchStatus.Running && await FeedAsync(batch, patience, cancellation))
            )
                return;
            if (await TryEndAsync(batch, cancellation))
                return;
        }
    }

    private async Task ListAsync(Batch batch, List<(string Run, bool IsLadder)> page, CancellationToken cancellation)
    {
        var commit = journal.Begin(ReprocessingService.Actor);
        commit.Append(batch, new RunsSelected([.. page.Select(row => row.Run)]));
        // A small batch is spread too.
        var size = Math.Clamp(page.Count / WaitingPortions, 1, LargestPortion);
        var number = batch.Selected;
        foreach (var stage in page.GroupBy(row => row.IsLadder ? 0 : 1, row => row.Run))
        {
            foreach (var runs in stage.Chunk(size))
                PortionTable.Add(commit, batch.Id, ++number, stage.Key, runs);
        }
        await commit.TrySaveAsync(cancellation);
    }

    /// <summary>False when there is nothing left to do or to wait for.</summary>
    private async Task<bool> FeedAsync(Batch batch, TimeSpan? patience, CancellationToken cancellation)
    {
        var due = await portions.TopUpAsync(batch.Id, WaitingPortions, cancellation);
        if (patience is { } time)
            due.AddRange(await portions.OverdueAsync(batch.Id, time, cancellation));
        if (due.Count == 0)
            return batch.TakesFiles || !await portions.IsFinishedAsync(batch.Id, cancellation);
        var commit = journal.Begin(ReprocessingService.Actor);
        foreach (var number in due.Order())
            commit.Send(new ProcessPortion(batch.Id, number));
        await commit.TrySaveAsync(cancellation);
        return true;
    }

    private async Task<bool> TryEndAsync(Batch batch, CancellationToken cancellation)
    {
        var tally = (await outcomes.ProgressAsync(batch.Id, batch.RunningSince, cancellation)).Tally;
        var undone = await outcomes.UndoneAsync(batch.Id, null, FailuresInEvent, cancellation);
        var commit = journal.Begin(ReprocessingService.Actor);
        commit.Append(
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
            RecheckQueue.Add(commit, batch.Id);
        return await commit.TrySaveAsync(cancellation);
    }
}
