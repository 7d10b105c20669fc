using System.Net;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Store.Content;

namespace Retention.Platform.Tests.Audit;

[Collection(OwnedServer.Collection)]
public sealed class DamagedContentTests(OwnedServer owned)
{
    private const string Swap = "update contents set bytes = @0 where hash = @1";

    [Fact]
    public async Task A_changed_raw_file_stops_its_own_work_is_named_and_raises_an_alert_until_it_is_restored()
    {
        var admin = owned.Server.Admin;
        var instrument = SharedServer.Unique("gc");
        var original = Traces.Sample(5001);
        var run = await admin.SettledAsync(admin.SubmitAsync(instrument, "changed.csv", original));
        await admin.SettledAsync(admin.SubmitAsync(instrument, "sound.csv", Traces.Sample(5002)));
        Task<InstrumentDetail> UntilAsync(Func<Alert, bool> holds) =>
            Until.ValueAsync(
                () => admin.GetAsync<InstrumentDetail>($"instruments/{instrument}"),
                detail => detail.Alerts.Any(holds)
            );

        await OwnerSql.RunAsync(owned.Database, OwnerSql.Unguarded + Swap, Traces.Sample(5003), run.Raw.Hash);
        try
        {
            var order = new Reprocess
            {
                Filter = new() { Instrument = instrument },
                Reintegrate = true,
                Reason = "A check.",
            };
            var id = (await admin.PostAsync<BatchView>("batches", order)).Id;
            var batch = await Until.ValueAsync(() => admin.GetAsync<BatchView>($"batches/{id}"), view => !view.IsBusy);

            Assert.Equal((1, 1), (batch.Done, batch.Failed));
            Assert.Single((await admin.SettledAsync(run.Run.Id)).Revisions);
            foreach (var path in (string[])["raw", "result.pdf"])
            {
                var refusal = (await admin.SendAsync(HttpMethod.Get, $"runs/{run.Run.Id}/{path}")).Refused(
                    HttpStatusCode.UnprocessableEntity
                );
                Assert.StartsWith($"changed.csv: The stored content {run.Raw.Hash} has been changed", refusal);
            }
            var alert = Assert.Single((await UntilAsync(_ => true)).Alerts);
            Assert.Equal((Alert.DamagedContent, run.Run.Id), (alert.Category, alert.RunId));
            Assert.Contains("changed.csv", alert.Message);
            Assert.Equal([Alert.DamagedContent], (await UntilAsync(_ => true)).Instrument.OpenAlertCategories);
        }
        finally
        {
            await OwnerSql.RunAsync(owned.Database, OwnerSql.Unguarded + Swap, original, run.Raw.Hash);
        }

        Assert.True((await UntilAsync(alert => alert.ClearedAt is not null)).Alerts[0].IsOpen);
    }

    [Fact]
    public async Task No_way_of_reading_hands_out_changed_bytes()
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        await using var store = await owned.CopyAsync();
        var contents = store.Get<ContentStore>();
        var changed = Sha.Of(Traces.Sample(1));
        var sound = Sha.Of(Traces.Sample(2));
        await store.TamperAsync(Swap, "{}"u8.ToArray(), changed);

        await Assert.ThrowsAsync<InputException>(() => contents.BytesAsync(changed, cancellationToken));
        await Assert.ThrowsAsync<InputException>(() => contents.SharedAsync<object>(changed, cancellationToken));
        await Assert.ThrowsAsync<InputException>(() => contents.FindAsync([sound, changed], cancellationToken));
        Assert.Equal([sound], (await contents.FindSoundAsync([sound, changed], cancellationToken)).Keys);
    }
}
