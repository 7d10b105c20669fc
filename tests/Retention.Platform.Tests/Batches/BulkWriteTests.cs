using Retention.Contracts.Runs;
using Retention.Hosting.Database;
using Retention.Platform.Tests.Audit;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Batches;

[Collection(OwnedServer.Collection)]
public sealed class BulkWriteTests(OwnedServer owned, SharedServer shared) : IAsyncLifetime
{
    private static readonly FileReceived Received = new("GC-1", "local", new("Öl \"1\".csv", "hash", 1), "0", new())
    {
        Labels = new("試料\0", AcquiredAt: new DateTimeOffset(2026, 3, 2, 12, 0, 0, TimeSpan.FromHours(9)).AddTicks(7)),
    };

    private OwnedStore store = null!;

    public async ValueTask InitializeAsync() => store = await owned.CopyAsync();

    public ValueTask DisposeAsync() => store.DisposeAsync();

    // What is left out differs between any two streams or commits.
    [Theory]
    [InlineData("to_jsonb(t) - '{id,timestamp,created}'::text[]", "mt_streams t where id = 'run/' || @0")]
    [InlineData(
        "to_jsonb(t) - '{id,seq_id,stream_id,timestamp}'::text[] || jsonb_build_object('headers', headers - '{envelope,hash,at}'::text[])",
        "mt_events t where stream_id = 'run/' || @0"
    )]
    [InlineData(
        "to_jsonb(t) - '{id,mt_version,mt_last_modified,updated_at}'::text[] #- '{data,order,at}' #- '{data,id}' #- '{data,head}' #- '{data,createdAt}' #- '{data,updatedAt}'",
        "mt_doc_run t where id = @0"
    )]
    public async Task A_bulk_commit_writes_the_rows_that_Marten_would(string row, string source)
    {
        foreach (var isBulk in new[] { false, true })
        {
            var first = Begin(isBulk);
            var run = first.Start<Run>($"{isBulk}", Received);
            Assert.True(await SaveAsync(first));
            var second = Begin(isBulk);
            second.Append(run, new RunAcquired("csv", "FID", "pA", 9, new(), null), new RunFailed("It is empty."));
            Assert.True(await SaveAsync(second));
        }

        var rows = $"select string_agg(found::text, ' ' order by found) from (select {row} from {source}) s (found)";
        Assert.Equal(
            await OwnerSql.ScalarAsync<string>(store.Database, rows, $"{false}"),
            await OwnerSql.ScalarAsync<string>(store.Database, rows, $"{true}")
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_commit_loses_to_a_stream_that_exists_has_moved_on_or_has_another_head(bool isBulk)
    {
        await store.AppendAsync<Run>("a", "ana", Received);
        var stale = (await store.EventStore.LoadAsync<Run>("a", TestContext.Current.CancellationToken))!;
        await store.AppendAsync<Run>("a", "ana", new RunRetried());
        var present = (await store.EventStore.LoadAsync<Run>("a", TestContext.Current.CancellationToken))!;

        var again = Begin(isBulk);
        again.Start<Run>("a", Received);
        Assert.False(await SaveAsync(again));
        foreach (var state in new[] { stale, present with { Head = "other" }, present with { Id = "gone" } })
        {
            var unitOfWork = Begin(isBulk);
            unitOfWork.Start<Run>("beside", Received);
            unitOfWork.Append(state, new RunVoided());
            Assert.False(await SaveAsync(unitOfWork));
        }
        Assert.Null(await store.EventStore.LoadAsync<Run>("beside", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task A_batch_observes_its_runs_as_reading_them_again_would()
    {
        var api = await shared.AdminAsync();
        var instrument = SharedServer.Unique("gc");
        await api.StockAsync(instrument, 16);
        object[] compounds = [new { name = "probe", index = 850 }];
        await api.EndedAsync("batches", BatchCalls.Setting(instrument, "identification.compounds", compounds));
        var written = await ObservedAsync(instrument);

        await OwnerSql.RunAsync(
            await SharedDatabaseAsync(),
            "with gone as (delete from observations where instrument = @0 returning run) insert into unobserved (run) table gone",
            instrument
        );

        Assert.Contains("probe", written);
        Assert.Equal(written, await ObservedAsync(instrument));
    }

    [Theory]
    [InlineData("check*", "CHECK 1|check|checkered flag of some length")]
    [InlineData("*1", "CHECK 1|Prüf_1|QC-1")]
    [InlineData("Prüf_*", "Prüf_1")]
    [InlineData("checkered flag*", "checkered flag of some length")]
    [InlineData("qc-1", "QC-1")]
    public async Task Check_runs_are_found_whatever_their_pattern_begins_with(string pattern, string expected)
    {
        await OwnerSql.RunAsync(
            store.Database,
            """
            insert into observations (run, version, instrument, acquired, received, injection, sample, setup, ladder, readings, marked)
            select name, 1, 'x', now(), now(), '', name, name, false, '{}', false
            from unnest(array['CHECK 1', 'check', 'checkered flag of some length', 'chec', 'Prüf_1', 'Prüfung', 'QC-1']) name
            """
        );

        var found = await store
            .Get<CheckRuns>()
            .BetweenAsync(
                "x",
                pattern,
                DateTimeOffset.MinValue,
                DateTimeOffset.MaxValue,
                TestContext.Current.CancellationToken
            );

        Assert.Equal(expected.Split('|').ToHashSet(), found.Select(check => check.Setup).ToHashSet());
    }

    private static Task<bool> SaveAsync(UnitOfWork unitOfWork) => unitOfWork.TrySaveAsync();

    private UnitOfWork Begin(bool isBulk) =>
        isBulk ? store.EventStore.Begin("ana").InBulk() : store.EventStore.Begin("ana");

    private async Task<string> SharedDatabaseAsync() => PrivatePostgres.Running((await shared.GetAsync()).Data)!;

    private async Task<string> ObservedAsync(string instrument)
    {
        await Until.TrueAsync(async () =>
            await OwnerSql.ScalarAsync<bool>(
                await SharedDatabaseAsync(),
                "select not exists (select from mt_doc_run where instrument_id = @0 "
                    + "and (is_pending or id in (select run from unobserved)))",
                instrument
            )
        );
        return await OwnerSql.ScalarAsync<string>(
            await SharedDatabaseAsync(),
            "select string_agg(o::text, ' ' order by run) from observations o where instrument = @0",
            instrument
        );
    }
}
