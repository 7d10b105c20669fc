using Npgsql;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.ReadModels.Runs;
using Retention.Store.Events;

namespace Retention.ReadModels.Batches;

/// <summary>
/// Which runs a batch takes. They are chosen inside the database, in the transaction that orders the batch, so the
/// selection is one instant's and never sits in memory.
/// </summary>
public sealed class BatchSelection
{
    private readonly string condition;
    private readonly List<object> values;

    /// <param name="sites">The sites to look in; null for all.</param>
    /// <param name="channel">A position or a name; null for every channel.</param>
    public BatchSelection(RunFilter filter, IReadOnlyList<string>? sites, string? channel)
    {
        (condition, values) = RunSearch.Where(filter, sites);
        condition += " and status <> 'Void' and not awaits_import";
        if (string.IsNullOrWhiteSpace(channel))
            return;
        condition += " and lower(?) in (data ->> 'channel', lower(data -> 'acquisition' ->> 'channelName'))";
        values.Add(channel.Trim().Replace('\0', '\uFFFD'));
    }

    /// <summary>Takes the runs of an earlier batch: all of them, or only those that it revised.</summary>
    public static void Copy(UnitOfWork unitOfWork, string batch, Batch earlier, bool onlyDone) =>
        unitOfWork.Execute(
            """
            insert into batch_runs (batch, run, is_ladder)
            select ?, run, is_ladder or instrument is not null from batch_runs
            where batch = ? and run <> ? and (outcome = 'Done' or not ?) order by place
            """,
            batch,
            earlier.Id,
            earlier.Order.Ladder?.RunId ?? "",
            onlyDone
        );

    /// <summary>Gives a batch the ladder that it brings, as portion 0, which goes first and is not counted.</summary>
    public static void Bring(UnitOfWork unitOfWork, string batch, string ladderRun)
    {
        unitOfWork.Execute(
            "insert into batch_runs (batch, run, is_ladder, listed) values (?, ?, true, true)",
            batch,
            ladderRun
        );
        unitOfWork.Execute(
            "insert into batch_portions (batch, number, stage, runs) values (?, 0, 0, ?)",
            batch,
            new[] { ladderRun }
        );
    }

    /// <summary>
    /// Adds a received file to its import. Saving throws if the import is closed by then: see
    /// <see cref="IsImportClosed"/>.
    /// </summary>
    public static void Enlist(UnitOfWork unitOfWork, string batch, Run run)
    {
        unitOfWork.Execute("call require_open_import(?)", batch);
        unitOfWork.Execute(
            "insert into batch_runs (batch, run, is_ladder) values (?, ?, ?)",
            batch,
            run.Id,
            run.IsLadder
        );
    }

    public static bool IsImportClosed(Exception? fault) =>
        fault is not null
        && (fault is PostgresException { SqlState: BatchSchema.ImportClosed } || IsImportClosed(fault.InnerException));

    /// <summary>The latest few of the runs, samples before ladders.</summary>
    public async Task<IReadOnlyList<Run>> SampleAsync(
        EventStore eventStore,
        int most,
        CancellationToken cancellationToken
    )
    {
        await using var query = eventStore.Query();
        var runs = await query.QueryAsync<Run>(
            $"where {condition} order by acquired_at desc, id desc limit {most}",
            cancellationToken,
            [.. values]
        );
        return [.. runs.OrderBy(run => run.IsLadder)];
    }

    /// <summary>Whether any of the runs belongs to another site than this.</summary>
    public async Task<bool> LeavesAsync(EventStore eventStore, string site, CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        return (
                await query.QueryAsync<Run>(
                    $"where {condition} and site <> ? limit 1",
                    cancellationToken,
                    [.. values, site]
                )
            ).Count > 0;
    }

    /// <summary>
    /// Takes the runs. The table of ladders says which are ladders, which saves unpacking every run's state.
    /// </summary>
    public void Freeze(UnitOfWork unitOfWork, string batch, BatchOrdered order) =>
        unitOfWork.Execute(
            $"""
            insert into batch_runs (batch, run, is_ladder)
            select ?, id, id = ? or exists (select from ladders where run = id collate "C")
                or (status <> 'Complete' and (data ->> 'isLadder')::boolean)
            from mt_doc_run where {condition} and id <> ? order by instrument_id, acquired_at, id
            """,
            [batch, order.Change.LadderRun ?? "", .. values, order.Ladder?.RunId ?? ""]
        );
}
