using Microsoft.Extensions.Logging;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Fleet;
using Retention.ReadModels.Instruments;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Reprocessing.Working;

/// <summary>
/// Does a portion's runs in one commit, which also records their outcomes. The runs' stream versions guard it, so
/// whoever else was given the same portion loses the race, looks again, and finds nothing left to do.
/// </summary>
/// <remarks>
/// Once a process has died at a portion, its runs are done one at a time, so that a further death shows the file.
/// </remarks>
internal sealed class BatchChunkWorker(
    EventStore eventStore,
    ContentStore contents,
    PortionTable portions,
    WorkClaims claims,
    LadderLookupLoader ladderLookups,
    LowPriorityScheduler scheduler,
    DatabaseThrottle throttle,
    ILogger<BatchChunkWorker> log
)
{
    // Raw bytes fetched at a time, so that memory does not grow with the files' size.
    private const long FetchBytes = 2 << 20;

    // A live run is done within moments. After so many looks the portion is left to the sweep, and the worker goes on.
    private const int MaxLooks = 20;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);

    private enum Progress
    {
        Finished,
        OneRunDone,
        LostRace,
        WaitsForLiveRuns,
    }

    public async Task WorkAsync(ProcessPortion message, CancellationToken cancellationToken)
    {
        var (batchId, number) = message;
        var looks = 0;
        while (looks++ < MaxLooks && await eventStore.LoadAsync<Batch>(batchId, cancellationToken) is { } batch)
        {
            if (batch.Status != BatchStatus.Running)
            {
                await portions.ReleaseAsync(batchId, number, cancellationToken);
                return;
            }
            await using var claim = await claims.TryClaimAsync(
                PortionTable.IdOf(batchId, number),
                message,
                cancellationToken
            );
            if (claim is null || await portions.TakeAsync(batchId, number, cancellationToken) is not { } ids)
                return;
            var runs = await throttle.ReadAsync(
                () => eventStore.LoadAsync<Run>(ids, cancellationToken),
                cancellationToken
            );
            // Another worker's commit may have come between the two readings. Its runs must not be taken for undone
            // ones.
            if (runs.Any(run => run.Revisions.Any(revision => revision.Order.Batch == batchId)))
                continue;
            switch (await TryAsync(claim, batch, number, ids, runs, cancellationToken))
            {
                case Progress.Finished:
                    return;
                case Progress.OneRunDone:
                    looks = 0;
                    break;
                case Progress.WaitsForLiveRuns:
                    await Task.Delay(BetweenLooks, cancellationToken);
                    break;
            }
        }
    }

    private async Task<Progress> TryAsync(
        WorkClaim claim,
        Batch batch,
        int number,
        string[] ids,
        IReadOnlyList<Run> runs,
        CancellationToken cancellationToken
    )
    {
        var unitOfWork = eventStore.Begin(ReprocessingService.Actor).InBulk();
        // A preview does all that reprocessing does, in a commit that is never saved.
        var draft = batch.Order.Kind == BatchKind.Preview ? eventStore.Begin(ReprocessingService.Actor) : unitOfWork;
        if (batch.Order.Ladder is { } brought && ids.Contains(brought.RunId) && runs.Count == 0)
            runs =
            [
                draft.StartFor<Run>(batch.Actor, batch.Reason, brought.RunId, brought.File with { Batch = batch.Id }),
            ];

        List<Decision> decisions = [.. runs.Select(run => Decision.For(batch, run))];
        var ladders = await ladderLookups.OpenAsync(batch, decisions.OfType<Plan>(), cancellationToken);
        using var fetched = new FetchedContent(contents);
        var reprocessor = new RunReprocessor(batch, unitOfWork, draft, fetched, ladders, log);
        List<RunRecord> records = [.. decisions.OfType<Leave>().Select(RunReprocessor.Leave)];
        List<Plan> plans = [.. decisions.OfType<Plan>().Where(plan => !ladders.IsComing(plan.Recipe))];
        var isAlone = claim.Deaths > 0 && plans.Count > 0;
        if (isAlone)
        {
            plans = [plans.MinBy(plan => plan.Run.Id, StringComparer.Ordinal)!];
            claim.KeepFirstDeathOnly(unitOfWork);
        }
        if (isAlone && claim.Deaths >= WorkClaims.MaxDeaths)
        {
            records.Add(reprocessor.GiveUp(plans[0]));
            plans = [];
        }
        foreach (var group in ByBytes(plans))
        {
            // A large file is not fetched ahead, since it is never held in memory.
            var hashes = group
                .Where(plan => plan.Run.File.Length < ContentSource.LargeBytes)
                .SelectMany(plan => new[] { plan.Input, plan.Run.Latest?.Outcome.Result })
                .OfType<string>();
            fetched.Ahead = await throttle.ReadAsync(
                () => contents.FindSoundAsync(hashes, cancellationToken),
                cancellationToken
            );
            records.AddRange(
                await scheduler.RunAsync(() => reprocessor.ReviseAsync(group, cancellationToken), cancellationToken)
            );
        }

        BatchTable.Record(unitOfWork, batch.Id, records);
        PortionTable.Count(unitOfWork, batch.Id, number);
        PortionTable.RequireRunning(unitOfWork, batch.Id);
        if (draft == unitOfWork)
            ladders.Guard(unitOfWork);
        ObservationWriter.Observe(unitOfWork, reprocessor.Observations);
        var isFinished = records.Count == ids.Length;
        var isSaved = await throttle.CommitAsync(
            () =>
                isFinished
                    ? claim.TryFinishAsync(unitOfWork, cancellationToken)
                    : unitOfWork.TrySaveAsync(cancellationToken),
            cancellationToken
        );
        if (!isSaved)
            return Progress.LostRace;
        if (isFinished)
            return Progress.Finished;
        return isAlone ? Progress.OneRunDone : Progress.WaitsForLiveRuns;
    }

    private static IEnumerable<List<Plan>> ByBytes(IEnumerable<Plan> plans)
    {
        var group = new List<Plan>();
        var bytes = 0L;
        foreach (var plan in plans)
        {
            group.Add(plan);
            bytes += plan.Request?.Kept is null ? plan.Run.File.Length : 0;
            if (bytes < FetchBytes)
                continue;
            yield return group;
            group = [];
            bytes = 0;
        }
        if (group.Count > 0)
            yield return group;
    }
}
