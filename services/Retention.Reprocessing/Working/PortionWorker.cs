using Microsoft.Extensions.Logging;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Store.Batches;
using Retention.Store.Content;
using Retention.Store.Journaling;

namespace Retention.Reprocessing.Working;

/// <summary>
/// Does a portion's runs in one commit, which also records their outcomes. The runs' stream versions guard it, so whoever
/// else was given the same portion loses the race, looks again, and finds nothing left to do.
/// </summary>
internal sealed class PortionWorker(
    Journal journal,
    ContentStore contents,
    PortionTable portions,
    LadderBooks books,
    PoliteThreads threads,
    DatabaseTurns turns,
    ILogger<PortionWorker> log
)
{
    // Raw bytes fetched at a time, so that memory does not grow with the files' size.
    private const long FetchBytes = 2 << 20;

    // A live run is done within moments. After so many looks the portion is left to the sweep, and the worker goes on.
    private const int MostLooks = 20;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);

    public async Task WorkAsync(string batchId, int number, CancellationToken cancellation)
    {
        for (
            var look = 0;
            look < MostLooks && await journal.LoadAsync<Batch>(batchId, cancellation) is { } batch;
            look++
        )
        {
            if (batch.Status != BatchStatus.Running)
            {
                await portions.ReleaseAsync(batchId, number, cancellation);
                return;
            }
            if (await portions.TakeAsync(batchId, number, cancellation) is not { } ids)
                return;
            var runs = await turns.RunAsync(() => journal.LoadAsync<Run>(ids, cancellation), cancellation);
            // Another worker's commit may have come between the two readings. Its runs must not be taken for undone ones.
            if (runs.Any(run => run.Revisions.Any(revision => revision.Order.Batch == batchId)))
                continue;
            var (saved, isFinished) = await TryAsync(batch, number, ids, runs, cancellation);
            if (saved && isFinished)
                return;
            if (!isFinished)
                await Task.Delay(BetweenLooks, cancellation);
        }
    }

    private async Task<(bool Saved, bool IsFinished)> TryAsync(
        Batch batch,
        int number,
        string[] ids,
        IReadOnlyList<Run> runs,
        CancellationToken cancellation
    )
    {
        var commit = journal.Begin(ReprocessingService.Actor).InBulk();
        // A preview does all that reprocessing does, in a commit that is never saved.
        var draft = batch.Order.Kind == BatchKind.Preview ? journal.Begin(ReprocessingService.Actor) : commit;
        if (batch.Order.Ladder is { } brought && ids.Contains(brought.RunId) && runs.Count == 0)
            runs =
            [
                draft.StartFor<Run>(batch.Actor, batch.Reason, brought.RunId, brought.File with { Batch = batch.Id }),
            ];

        List<Decision> decisions = [.. runs.Select(run => Decision.For(batch, run))];
        var ladders = await books.OpenAsync(batch, decisions.OfType<Plan>(), cancellation);
        using var fetched = new FetchedContent(contents);
        var reviser = new Reviser(batch, commit, draft, fetched, ladders, log);
        List<RunRecord> records = [.. decisions.OfType<Leave>().Select(Reviser.Leave)];
        foreach (var group in ByBytes(decisions.OfType<Plan>().Where(plan => !ladders.IsComing(plan.Recipe))))
        {
            var hashes = group
                .SelectMany(plan => new[] { plan.Input, plan.Run.Latest?.Outcome.Result })
                .OfType<string>();
            fetched.Ahead = await turns.RunAsync(() => contents.FindAsync(hashes, cancellation), cancellation);
            records.AddRange(await threads.RunAsync(() => reviser.ReviseAsync(group, cancellation), cancellation));
        }

        BatchTable.Record(commit, batch.Id, records);
        PortionTable.Count(commit, batch.Id, number);
        PortionTable.RequireRunning(commit, batch.Id);
        if (draft == commit)
            ladders.Guard(commit);
        return (
            await turns.RunAsync(() => commit.TrySaveAsync(cancellation), cancellation),
            records.Count == ids.Length
        );
    }

    private static IEnumerable<List<Plan>> ByBytes(IEnumerable<Plan> plans)
    {
        var (group, bytes) = (new List<Plan>(), 0L);
        foreach (var plan in plans)
        {
            group.Add(plan);
            bytes += plan.Request?.Kept is null ? plan.Run.File.Length : 0;
            if (bytes < FetchBytes)
                continue;
            yield return group;
            (group, bytes) = ([], 0);
        }
        if (group.Count > 0)
            yield return group;
    }
}
