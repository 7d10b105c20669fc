using Npgsql;
using Retention.Contracts.Runs;
using Retention.Platform.Tests.Audit;
using Retention.ReadModels.Runs;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Pipeline;

[Collection(OwnedServer.Collection)]
public sealed class RunSearchTests(OwnedServer owned)
{
    private static readonly (string Id, string File, string? Sample)[] Runs =
    [
        ("0123456789abcdef0123", "a_b.csv", "MÜLLER 100%"),
        ("1123456789abcdef0123", "axb.csv", "緑茶抽出物"),
        ("2123456789abcdef0123", @"c\d.csv", null),
        ("3123456789abcdef0123", "lot-347.csv", new string('x', 5000)),
    ];

    // The UTF-8 of 緑 begins with the byte 347, in the octal that the index holds.
    private static readonly (string Search, int? Found)[] Searches =
    [
        ("A_B", 0),
        ("müller", 0),
        ("0%", 0),
        ("茶抽", 1),
        (@"c\d", 2),
        ("347", 3),
        ("212345", 2),
        ("212", null),
        ("csvmü", null),
    ];

    [Theory]
    [InlineData("enable_indexscan")]
    [InlineData("enable_bitmapscan")]
    public async Task A_search_takes_its_text_literally_and_in_any_case_with_its_index_or_without(string switchedOff)
    {
        await using var store = await owned.CopyAsync();
        var name = new NpgsqlConnectionStringBuilder(store.Database).Database;
        await OwnerSql.RunAsync(
            store.Database,
            $"alter database \"{name}\" set enable_seqscan = off; alter database \"{name}\" set {switchedOff} = off"
        );
        store.Get<NpgsqlDataSource>().Clear();
        await AddRunsAsync(store);

        await AssertSearchesAsync(store);
    }

    [Fact]
    public async Task An_account_that_may_not_add_pg_trgm_upgrades_its_store_and_finds_the_earlier_runs()
    {
        var database = await owned.NewDatabaseAsync("no_extensions");
        await OwnerSql.RunAsync(database, "create role no_extensions; grant create on schema public to no_extensions");
        var plain = new NpgsqlConnectionStringBuilder(database) { Options = "-c role=no_extensions" };
        using var folder = new TempFolder();
        await using var store = new OwnedStore(folder.Root, plain.ConnectionString);
        Task ApplySchemaAsync() => Schema.ApplyAsync(store.EventStore, store.Get<NpgsqlDataSource>(), default);
        await ApplySchemaAsync();
        await AddRunsAsync(store);
        await OwnerSql.RunAsync(database, "alter table mt_doc_run drop search_text; delete from schema_state");

        await ApplySchemaAsync();

        Assert.True(await OwnerSql.ScalarAsync<bool>(database, "select to_regclass('runs_by_name') is null"));
        await AssertSearchesAsync(store);
    }

    private static async Task AddRunsAsync(OwnedStore store)
    {
        foreach (var (id, file, sample) in Runs)
        {
            var received = new FileReceived("GC-s", "local", new(file, id, 1), "0", new()) { Labels = new(sample) };
            await store.AppendAsync<Run>(id, "ana", received);
        }
    }

    private static async Task AssertSearchesAsync(OwnedStore store)
    {
        foreach (var (search, found) in Searches)
        {
            string[] expected = found is { } i ? [Runs[i].Id] : [];
            Assert.Equal(expected, await FindAsync(store, new() { Search = search }));
        }
        Assert.Equal([Runs[3].Id], await FindAsync(store, new() { Sample = new string('X', 5000) }));
    }

    private static async Task<List<string>> FindAsync(OwnedStore store, RunFilter filter) =>
        [.. (await store.Get<RunSearch>().FindAsync(filter, null, null, 10)).Select(run => run.Id)];
}
