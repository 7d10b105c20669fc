using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Platform.Tests.Audit;
using Retention.Store.Outbox;

namespace Retention.Platform.Tests.Pipeline;

[Collection(OwnedServer.Collection)]
public sealed class OutboxTests(OwnedServer owned) : IAsyncLifetime
{
    private static readonly Message[] Sent =
    [
        new AcquireRun("first"),
        new AcquireRun("second"),
        new AcquireRun("third"),
    ];

    private OwnedStore store = null!;

    public async ValueTask InitializeAsync()
    {
        store = await owned.CopyAsync();
        await OwnerSql.RunAsync(store.Database, "delete from outbox");
        var unitOfWork = store.EventStore.Begin("admin");
        Array.ForEach(Sent, unitOfWork.Send);
        Assert.True(await unitOfWork.TrySaveAsync(TestContext.Current.CancellationToken));
    }

    public ValueTask DisposeAsync() => store.DisposeAsync();

    [Fact]
    public async Task A_message_that_is_refused_comes_again_and_blocks_no_other()
    {
        Assert.Equal(Sent, await DrainAsync(10, message => Task.FromResult(message != Sent[0])));

        Assert.Equal(
            "1",
            await OwnerSql.ScalarAsync<string>(
                store.Database,
                "select string_agg(attempts::text, ',') from outbox where due > created"
            )
        );
        Assert.Equal([Sent[0]], await Until.ValueAsync(() => DrainAsync(10), again => again.Count > 0));
        Assert.Equal(0, await OwnerSql.ScalarAsync<long>(store.Database, "select count(*) from outbox"));
    }

    [Fact]
    public async Task A_relay_that_fails_in_the_middle_loses_nothing()
    {
        await Assert.ThrowsAsync<IOException>(() =>
            DrainAsync(10, message => message == Sent[1] ? throw new IOException() : Task.FromResult(true))
        );

        Assert.Equal(Sent, await DrainAsync(10));
    }

    [Fact]
    public async Task Another_relay_passes_over_what_one_has_in_hand()
    {
        List<Message> meanwhile = [];
        var first = await DrainAsync(1, async _ =>
        {
            meanwhile = await DrainAsync(10);
            return true;
        });

        Assert.Equal(Sent[..1], first);
        Assert.Equal(Sent[1..], meanwhile);
    }

    [Theory]
    [InlineData(false, 3, 1)]
    [InlineData(true, 1, 0)]
    public void A_relay_that_gathers_is_woken_once_for_steps_and_not_for_news(
        bool gathers,
        int forThreeSteps,
        int forNews
    )
    {
        int WakeUps(params Message[] messages)
        {
            var signal = new OutboxSignal { Gathers = gathers };
            signal.Wake(messages);
            return Enumerable
                .Range(0, 5)
                .Count(_ => signal.WaitAsync(Lane.Live, Timeout.InfiniteTimeSpan, CancellationToken.None).IsCompleted);
        }

        Assert.Equal((forThreeSteps, forNews), (WakeUps(Sent), WakeUps(new RunSettled("first"))));
    }

    private async Task<List<Message>> DrainAsync(int most, Func<Message, Task<bool>>? deliver = null)
    {
        List<Message> offered = [];
        await store
            .Get<OutboxTable>()
            .DrainAsync(
                Lane.Live,
                most,
                (message, _) =>
                {
                    offered.Add(message);
                    return deliver?.Invoke(message) ?? Task.FromResult(true);
                },
                TestContext.Current.CancellationToken
            );
        return offered;
    }
}
