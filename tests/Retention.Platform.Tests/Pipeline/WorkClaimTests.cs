using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging.Abstractions;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Hosting.Workers;
using Retention.Platform.Tests.Audit;
using Retention.ReadModels.Fleet;
using Retention.Store.Outbox;

namespace Retention.Platform.Tests.Pipeline;

/// <summary>Each <see cref="WorkClaims"/> stands for one process.</summary>
[Collection(OwnedServer.Collection)]
public sealed class WorkClaimTests(OwnedServer owned) : IAsyncLifetime
{
    private const string Lapse = "update work_claims set alive_until = now() - interval '1 s'";

    private OwnedStore store = null!;

    public async ValueTask InitializeAsync()
    {
        store = await owned.CopyAsync();
        await OwnerSql.RunAsync(store.Database, "delete from outbox");
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task Work_in_progress_is_not_begun_again_and_its_message_is_kept()
    {
        using var first = NewProcess();
        using var second = NewProcess();
        await using var claim = await ClaimAsync(first, "a");

        foreach (var process in new[] { first, second })
        {
            await OwnerSql.RunAsync(store.Database, "delete from outbox");
            Assert.Null(await ClaimAsync(process, "a"));
            Assert.Equal("a", await QueuedRunsAsync());
        }
    }

    [Fact]
    public async Task Copies_of_a_message_that_must_wait_become_one()
    {
        using var process = NewProcess();
        await using var claim = await ClaimAsync(process, "a");
        await using var other = await ClaimAsync(process, "b");
        await ClaimAsync(process, "a");
        await OwnerSql.RunAsync(store.Database, "update outbox set due = now() + interval '1 h'");

        await ClaimAsync(process, "a");
        await ClaimAsync(process, "b");

        Assert.Equal("a b", await QueuedRunsAsync());
    }

    [Fact]
    public async Task A_living_process_renews_its_claim()
    {
        using var process = NewProcess();
        await using var claim = await ClaimAsync(process, "a");

        await OwnerSql.RunAsync(store.Database, Lapse);

        await Until.TrueAsync(() =>
            OwnerSql.ScalarAsync<bool>(store.Database, "select alive_until > now() from work_claims")
        );
    }

    [Fact]
    public async Task Deaths_are_counted_until_the_work_is_finished_and_giving_up_a_claim_is_none()
    {
        Assert.Equal(0, await DieAtAsync("a"));
        Assert.Equal(1, await DieAtAsync("a"));
        using var interrupted = NewProcess();
        await (await ClaimAsync(interrupted, "a"))!.DisposeAsync();

        using var process = NewProcess();
        await using (var claim = await ClaimAsync(process, "a"))
        {
            Assert.Equal(2, claim!.Deaths);
            Assert.True(
                await claim.TryFinishAsync(store.EventStore.Begin("admin"), TestContext.Current.CancellationToken)
            );
        }
        Assert.Equal(0, await DieAtAsync("a"));
    }

    [Fact]
    public async Task A_process_takes_one_suspect_at_a_time_so_that_only_the_guilty_one_counts_further_deaths()
    {
        await DieAtAsync("guilty");
        await DieAtAsync("neighbour");
        using (var dying = NewProcess())
        {
            Assert.NotNull(await ClaimAsync(dying, "guilty"));
            Assert.Null(await ClaimAsync(dying, "neighbour"));
            await using var fresh = await ClaimAsync(dying, "fresh");
            Assert.NotNull(fresh);
        }
        await OwnerSql.RunAsync(store.Database, Lapse);

        using var process = NewProcess();
        await using (var neighbour = await ClaimAsync(process, "neighbour"))
            Assert.Equal(1, neighbour!.Deaths);
        await using var guilty = await ClaimAsync(process, "guilty");
        Assert.Equal(2, guilty!.Deaths);
    }

    [Fact]
    public async Task The_sweep_sends_lost_work_again_and_leaves_work_in_progress_alone()
    {
        foreach (var id in new[] { "abandoned", "lost", "slow" })
            await store.AppendAsync<Run>(id, "ana", new FileReceived("GC-1", "local", new("a.csv", id, 1), "0", new()));
        await OwnerSql.RunAsync(
            store.Database,
            "delete from outbox; update mt_doc_run set updated_at = now() - interval '1 h' where is_pending"
        );
        await DieAtAsync("abandoned");
        using var process = NewProcess();
        await using var claim = await ClaimAsync(process, "slow");

        using var sweep = new StalledRunJob(
            store.EventStore,
            process,
            TimeProvider.System,
            new ConfigurationBuilder().Build(),
            NullLogger<StalledRunJob>.Instance
        );
        await sweep.StartAsync(TestContext.Current.CancellationToken);

        Assert.Equal("abandoned lost", await Until.ValueAsync(QueuedRunsAsync, queued => queued != ""));
        await sweep.StopAsync(TestContext.Current.CancellationToken);
    }

    private static Task<WorkClaim?> ClaimAsync(WorkClaims process, string run) =>
        process.TryClaimAsync(run, new AcquireRun(run), default);

    private WorkClaims NewProcess() => new(store.Get<NpgsqlDataSource>(), store.Get<OutboxTable>());

    // Gives the deaths before this one.
    private async Task<int> DieAtAsync(string run)
    {
        int deaths;
        using (var process = NewProcess())
            deaths = (await ClaimAsync(process, run))!.Deaths;
        await OwnerSql.RunAsync(store.Database, Lapse);
        return deaths;
    }

    private Task<string> QueuedRunsAsync() =>
        OwnerSql.ScalarAsync<string>(
            store.Database,
            "select coalesce(string_agg(body::json ->> 'runId', ' ' order by body), '') from outbox"
        );
}
