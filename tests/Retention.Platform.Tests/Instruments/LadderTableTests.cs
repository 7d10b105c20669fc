using Npgsql;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Platform.Tests.Audit;
using Retention.Platform.Tests.Rules;
using Retention.ReadModels.Instruments;
using Retention.Science;
using Retention.Store.Events;

namespace Retention.Platform.Tests.Instruments;

[Collection(OwnedServer.Collection)]
public sealed class LadderTableTests(OwnedServer owned) : IAsyncLifetime
{
    private const string Id = "gc-many";
    private const int Hours = 200;

    private static readonly Setup[] Setups =
    [
        .. Enumerable.Range(0, 4).Select(i => new Setup(Technique.GcProgrammed, "0", $"method-{i}", new())),
    ];

    private readonly Random random = new(23);
    private readonly Dictionary<string, LadderVersion> recorded = [];
    private OwnedStore store = null!;

    public async ValueTask InitializeAsync()
    {
        store = await owned.CopyAsync();
        await store.AppendAsync<Instrument>(Id, "ana", new InstrumentRegistered(Id, "local"));
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task A_thousand_changes_of_ladder_add_only_digits_to_the_instruments_document()
    {
        const string length = $"select length(data::text) from mt_doc_instrument where id = '{Id}'";
        await ChangeLaddersAsync(1);
        var before = await OwnerSql.ScalarAsync<int>(store.Database, length);

        await ChangeLaddersAsync(1000);

        Assert.InRange(await OwnerSql.ScalarAsync<int>(store.Database, length) - before, -12, 12);
    }

    [Fact]
    public async Task The_ladders_around_a_time_give_the_choice_that_all_ladders_give()
    {
        await ChangeLaddersAsync(600);
        foreach (var hour in new[] { 50, 53, 199 })
            await store.AppendAsync<Instrument>(Id, "ana", new ColumnInstalled($"column {hour}", At(hour), 0));
        var instrument = await LoadAsync();
        var all = InstrumentLadders.Of(instrument, [.. recorded.Values]);

        foreach (var time in Enumerable.Range(-2, Hours + 4).Select(At))
        {
            var near = await AroundAsync(LadderWindow.At(time));

            Assert.InRange(near.Versions.Count, 1, all.Versions.Count / 4);
            foreach (var setup in Setups)
            {
                Assert.Equal(LadderRules.ChooseByTime(all, setup, time), LadderRules.ChooseByTime(near, setup, time));
                Assert.Equal(all.UpTo(setup, time), near.UpTo(setup, time));
            }
        }
    }

    [Fact]
    public async Task A_window_adds_the_named_ladders_and_passes_over_those_left_out()
    {
        await ChangeLaddersAsync(300);
        var byTime = recorded.Values.OrderBy(ladder => ladder.AcquiredAt).ToList();
        var window = LadderWindow.Latest with { Named = [byTime[0].RunId], Without = [byTime[^1].RunId] };

        var known = await AroundAsync(window);

        Assert.Contains(byTime[0], known.Versions);
        Assert.DoesNotContain(byTime[1], known.Versions);
        Assert.DoesNotContain(byTime[^1], known.Versions);
    }

    [Fact]
    public async Task An_upgrade_fills_the_table_from_the_events()
    {
        await ChangeLaddersAsync(200);
        await store.TamperAsync("drop table ladders; delete from schema_state");

        await Schema.ApplyAsync(store.EventStore, store.Get<NpgsqlDataSource>(), TestContext.Current.CancellationToken);

        Assert.Equal(recorded.Values.ToHashSet(), (await AroundAsync(LadderWindow.AllTime)).Versions.ToHashSet());
    }

    // Finer than PostgreSQL's microseconds, and coarse enough for ladders to share a time.
    private static DateTimeOffset At(int hour) => Given.Noon.AddHours(hour).AddTicks(7);

    private async Task<Instrument> LoadAsync() => (await store.EventStore.LoadAsync<Instrument>(Id))!;

    private async Task<InstrumentLadders> AroundAsync(LadderWindow window) =>
        await store.Get<LadderTable>().AroundAsync(await LoadAsync(), window, default);

    // Ladders arrive in any order, and some are revised or withdrawn. The last setup has none.
    private async Task ChangeLaddersAsync(int count)
    {
        List<DomainEvent> events = [];
        for (var i = 0; i < count; i++)
        {
            var run = $"run-{random.Next(400)}";
            if (random.Next(4) == 0 && recorded.Remove(run))
            {
                events.Add(new CalibrationWithdrawn(run, "ladder.csv"));
                continue;
            }
            recorded[run] = new(run, i, "ladder.csv", $"hash-{i}", Setups[random.Next(3)], At(random.Next(Hours)));
            events.Add(new CalibrationRecorded(recorded[run]));
        }
        await store.AppendAsync<Instrument>(Id, "ana", [.. events]);
    }
}
