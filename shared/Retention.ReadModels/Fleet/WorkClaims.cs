using System.Collections.Concurrent;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store;
using Retention.Store.Events;
using Retention.Store.Outbox;

namespace Retention.ReadModels.Fleet;

/// <summary>
/// Records which process is working on a run's step or a batch's portion. A living process renews its claims, so the
/// sweeps leave that work alone. A claim that lapses shows that its process died at the work, and these deaths are
/// counted.
/// </summary>
/// <remarks>
/// A claim only saves work: the streams' versions still guard every commit. Work that has seen a death is suspect, and
/// a process does one suspect at a time, so that a file which kills it does not get its neighbours parked too.
/// </remarks>
public sealed class WorkClaims : IDisposable
{
    /// <summary>One death may be chance. After this many, a file is not tried again until a person asks.</summary>
    public const int MaxDeaths = 3;

    // Several renewals may be late, and the work of a dead process is still taken up within seconds.
    private const string Lease = "interval '5 s'";
    private static readonly TimeSpan RenewalPeriod = TimeSpan.FromSeconds(1);

    private readonly NpgsqlDataSource database;
    private readonly OutboxTable outbox;
    private readonly Guid worker = Guid.NewGuid();
    private readonly ConcurrentDictionary<(string Subject, string Step), DateTime> held = [];
    private readonly ManualResetEventSlim stopping = new();
    private readonly Thread renewer;
    private int suspectsInHand;

    public WorkClaims(NpgsqlDataSource database, OutboxTable outbox)
    {
        this.database = database;
        this.outbox = outbox;
        // Not on the thread pool, which long computations can fill.
        renewer = new Thread(RenewUntilStopped) { IsBackground = true, Name = nameof(WorkClaims) };
        renewer.Start();
    }

    /// <summary>The condition that a living process works on a subject, which is given in SQL.</summary>
    public static string IsClaimed(string subject) =>
        $"""exists (select from work_claims where subject = ({subject}) collate "C" and alive_until > now())""";

    /// <summary>
    /// Claims the work that a message asks for. Null if it must wait for other work; the message then comes again.
    /// </summary>
    /// <param name="subject">A run's id, or a portion's.</param>
    public async Task<WorkClaim?> TryClaimAsync(string subject, Message message, CancellationToken cancellationToken)
    {
        var key = (subject, message.GetType().Name);
        if (held.TryAdd(key, DateTime.UtcNow))
        {
            WorkClaim? claim = null;
            try
            {
                claim = await ClaimAsync(key, false, cancellationToken)
                    ?? await ClaimSuspectAsync(key, cancellationToken);
            }
            finally
            {
                if (claim is null)
                    held.TryRemove(key, out _);
            }
            if (claim is not null)
                return claim;
        }
        await outbox.PostponeAsync(message, cancellationToken);
        return null;
    }

    /// <summary>Removes the claims of work that was ended in another way, as by voiding its run.</summary>
    public Task ForgetOldAsync(CancellationToken cancellationToken) =>
        database
            .Command("delete from work_claims where alive_until < now() - interval '1 day'", [])
            .RunAsync(cancellationToken);

    public void Dispose()
    {
        stopping.Set();
        // A renewal that hangs on the network must not hold up the process's end.
        if (renewer.Join(RenewalPeriod))
            stopping.Dispose();
    }

    /// <summary>Gives up a claim. Unless a commit has removed its row, the row keeps the deaths so far.</summary>
    internal async Task ReleaseAsync(WorkClaim claim)
    {
        try
        {
            if (claim.IsRemoved)
                return;
            await database
                .Command(
                    """
                    update work_claims set worker = null, alive_until = now()
                    where subject = $1 and step = $2 and worker = $3
                    returning set_config('synchronous_commit', 'off', true)
                    """,
                    [claim.Subject, claim.Step, worker]
                )
                .RunAsync(CancellationToken.None);
        }
        catch (NpgsqlException)
        {
            // The claim lapses. That counts as a death only if another process takes the work up.
        }
        finally
        {
            if (claim.Deaths > 0)
                Volatile.Write(ref suspectsInHand, 0);
            held.TryRemove((claim.Subject, claim.Step), out _);
        }
    }

    private async Task<WorkClaim?> ClaimSuspectAsync((string, string) key, CancellationToken cancellationToken)
    {
        if (Interlocked.Exchange(ref suspectsInHand, 1) == 1)
            return null;
        WorkClaim? claim = null;
        try
        {
            return claim = await ClaimAsync(key, true, cancellationToken);
        }
        finally
        {
            if (claim is not { Deaths: > 0 })
                Volatile.Write(ref suspectsInHand, 0);
        }
    }

    // The claim must outlive this process, not the database, so it need not wait for the disk.
    private async Task<WorkClaim?> ClaimAsync(
        (string Subject, string Step) key,
        bool takesSuspect,
        CancellationToken cancellationToken
    )
    {
        var deaths = await database
            .Command(
                $"""
                insert into work_claims as c (subject, step, worker, alive_until) values ($1, $2, $3, now() + {Lease})
                on conflict (subject, step) do update set worker = $3, alive_until = excluded.alive_until,
                    deaths = c.deaths + (coalesce(c.worker, $3) <> $3)::int
                where case when coalesce(c.worker, $3) = $3 then c.deaths = 0 or $4 else c.alive_until < now() and $4 end
                returning deaths, set_config('synchronous_commit', 'off', true)
                """,
                [key.Subject, key.Step, worker, takesSuspect]
            )
            .ValueAsync<int?>(cancellationToken);
        return deaths is null ? null : new WorkClaim(this, key.Subject, key.Step, deaths.Value);
    }

    private void RenewUntilStopped()
    {
        while (!stopping.Wait(RenewalPeriod))
        {
            // Most work is over within one period, and so costs no renewal.
            var due = held.Where(claim => DateTime.UtcNow - claim.Value > RenewalPeriod)
                .Select(claim => claim.Key)
                .ToList();
            if (due.Count > 0)
                Renew(due);
        }
    }

    private void Renew(List<(string Subject, string Step)> claims)
    {
        try
        {
            // A locked row is being removed by its work's commit.
            using var command = database.Command(
                $"""
                update work_claims set alive_until = now() + {Lease} where ctid = any(array(
                    select ctid from work_claims where worker = $1 and (subject, step) in (select * from unnest($2, $3))
                    for update skip locked))
                returning set_config('synchronous_commit', 'off', true)
                """,
                [worker, claims.Select(claim => claim.Subject).ToArray(), claims.Select(claim => claim.Step).ToArray()]
            );
            command.ExecuteNonQuery();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The database is away, and the work itself reports that. The next renewal tries again.
        }
    }

    internal sealed class Table : SchemaPart
    {
        // Nearly every row dies within moments, so the table is vacuumed by count and not by share.
        public override string Sql =>
            """
                create table if not exists work_claims (subject text collate "C", step text collate "C", worker uuid,
                    alive_until timestamptz not null, deaths int not null default 0, primary key (subject, step))
                    with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000)
                """;
    }
}
