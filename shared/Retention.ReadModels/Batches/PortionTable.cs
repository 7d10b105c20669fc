using Npgsql;
using Retention.Contracts.Instruments;
using Retention.ReadModels.Fleet;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Batches;

/// <summary>A batch's runs in portions, and which of those are out with the workers.</summary>
public sealed class PortionTable(NpgsqlDataSource database)
{
    /// <summary>What a worker claims a portion as.</summary>
    public static string IdOf(string batch, int number) => $"{batch}/{number}";

    /// <summary>The next of the runs that are in no portion yet.</summary>
    public Task<List<(string Run, bool IsLadder)>> UnlistedAsync(
        string batch,
        int most,
        CancellationToken cancellationToken
    ) =>
        database
            .Command(
                "select run, is_ladder from batch_runs where batch = $1 and not listed order by place limit $2",
                [batch, most]
            )
            .RowsAsync<(string Run, bool IsLadder)>(cancellationToken);

    /// <param name="stage">No portion is sent while one of a lower stage is unfinished.</param>
    public static void Add(UnitOfWork unitOfWork, string batch, int number, int stage, string[] runs) =>
        unitOfWork.Execute(
            """
            with portion as (insert into batch_portions (batch, number, stage, runs) values (?, ?, ?, ?)
                on conflict do nothing)
            update batch_runs set listed = true
            where ctid = any(array(select (select ctid from batch_runs where batch = ? and run = id) from unnest(?) id))
            """,
            batch,
            number,
            stage,
            runs,
            batch,
            runs
        );

    /// <summary>Marks as sent, and gives, as many portions as it takes to have so many waiting for a worker.</summary>
    public Task<List<int>> TopUpAsync(string batch, int waiting, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                with next as (
                    select number from batch_portions
                    where batch = $1 and finished is null and sent is null
                      and stage = (select min(stage) from batch_portions where batch = $1 and finished is null)
                    order by number
                    limit greatest(0, $2 - (select count(*) from batch_portions
                    where batch = $1 and finished is null and sent is not null and not taken))
                    for update skip locked)
                update batch_portions p set sent = now(), sendings = 1 from next
                where p.batch = $1 and p.number = next.number returning p.number
                """,
                [batch, waiting]
            )
            .RowsAsync<int>(cancellationToken);

    /// <summary>
    /// Marks as sent again, and gives, the portions that are overdue and that no living worker has. The timeout doubles
    /// each time, since one may just be waiting in the queue.
    /// </summary>
    public Task<List<int>> OverdueAsync(string batch, TimeSpan timeout, CancellationToken cancellationToken) =>
        database
            .Command(
                $"""
                update batch_portions set sent = now(), sendings = sendings + 1
                where batch = $1 and finished is null and sent < now() - $2 * 2 ^ least(sendings, 6)
                    and not {WorkClaims.IsClaimed("batch || '/' || number")}
                returning number
                """,
                [batch, timeout]
            )
            .RowsAsync<int>(cancellationToken);

    /// <summary>
    /// Notes that a worker has the portion, and gives those of its runs that have no outcome yet; null if it is
    /// finished.
    /// </summary>
    public async Task<string[]?> TakeAsync(string batch, int number, CancellationToken cancellationToken) =>
        (
            await database
                .Command(
                    """
                    update batch_portions p set taken = true, sent = now()
                    where batch = $1 and number = $2 and finished is null
                    returning array(select id from unnest(p.runs) id where (select outcome is null from batch_runs
                    where batch = $1 and run = id)),
                              set_config('synchronous_commit', 'off', true)
                    """,
                    [batch, number]
                )
                .RowsAsync<string[]>(cancellationToken)
        ).SingleOrDefault();

    /// <summary>Puts a portion back, for when its batch is resumed.</summary>
    public Task ReleaseAsync(string batch, int number, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                update batch_portions set taken = false, sent = null
                where batch = $1 and number = $2 and finished is null
                """,
                [batch, number]
            )
            .RowsAsync<string>(cancellationToken);

    /// <summary>Whether every run of the batch is in a portion, and every portion finished.</summary>
    public async Task<bool> IsFinishedAsync(string batch, CancellationToken cancellationToken) =>
        (
            await database
                .Command(
                    """
                    select not exists (select from batch_portions where batch = $1 and finished is null)
                       and not exists (select from batch_runs where batch = $1 and not listed)
                    """,
                    [batch]
                )
                .RowsAsync<bool>(cancellationToken)
        )[0];

    /// <summary>
    /// Counts the outcomes that the portion has after this commit, and finishes it if all its runs have one.
    /// </summary>
    public static void Count(UnitOfWork unitOfWork, string batch, int number) =>
        unitOfWork.Execute(
            """
            update batch_portions p set (done, failed, skipped, changed, held, finished) = (
                select count(*) filter (where outcome = 'Done'), count(*) filter (where outcome = 'Failed'),
                       count(*) filter (where outcome = 'Skipped'), count(size), count(*) filter (where r.held),
                       case when count(outcome) = count(*) then clock_timestamp() end
                from unnest(p.runs) id, lateral (select * from batch_runs
                where batch = p.batch and run = id offset 0) r)
            where batch = ? and number = ?
            """,
            batch,
            number
        );

    /// <summary>Makes the commit lose its race unless the batch is still running.</summary>
    public static void RequireRunning(UnitOfWork unitOfWork, string batch) =>
        unitOfWork.Execute("call require_running_batch(?)", batch);

    /// <summary>Makes the commit lose its race if the instrument's ladders or columns have changed since.</summary>
    public static void RequireSameLadders(UnitOfWork unitOfWork, Instrument seen) =>
        unitOfWork.Execute("call require_ladders_version(?, ?)", seen.Id, seen.LaddersVersion);
}
