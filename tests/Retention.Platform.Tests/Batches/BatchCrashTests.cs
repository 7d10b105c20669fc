using Retention.Contracts.Batches;

namespace Retention.Platform.Tests.Batches;

public sealed class BatchCrashTests
{
    [Fact]
    public async Task A_worker_and_the_coordinator_are_killed_in_mid_batch_and_each_run_gets_exactly_one_revision()
    {
        await using var fleet = new RunningFleet { Variables = { ["RETENTION_SWEEP_SECONDS"] = "1" } };
        await fleet.StartAsync(
            string.Join(' ', (await RunningFleet.RolesAsync()).Except(["reprocessing"])),
            "reprocessing",
            "reprocessing"
        );
        var api = fleet.Admin;
        var workers = fleet.Members.Skip(1).ToList();
        var (ladder, samples) = await api.StockAsync("gc", 40);

        BatchView batch;
        await using (var held = new HeldRun(fleet.Database.ConnectionString))
        {
            await held.HoldAsync(samples[0]);
            batch = await api.PostAsync<BatchView>("batches", BatchCalls.Setting("gc", "indexing.firstCarbon", 9));
            await held.ReachedAsync();
            await workers[0].Process.CrashAsync();
            // The survivor is now the only one that can coordinate.
            await api.BatchAsync(batch.Id, seen => seen.Done > 1);
            await workers[1].Process.CrashAsync();
            Assert.InRange((await api.GetAsync<BatchView>($"batches/{batch.Id}")).Done, 2, 40);
            await workers[0].StartAsync();
            // A live run passes while the batch is stuck.
            Assert.NotNull(
                (await api.SettledAsync(api.SubmitAsync("other", "live.csv", Traces.Sample()))).Run.Revision
            );
        }

        batch = await api.BatchAsync(batch.Id, seen => seen.EndedAt is not null);
        Assert.Equal((BatchStatus.Complete, 41, 0, 41), (batch.Status, batch.Done, batch.Failed, batch.Changed));
        await api.SettledAsync(ladder);
        Assert.All(await api.SettledAsync([ladder, .. samples]), run => Assert.Equal(2, run.Revisions.Count));
        foreach (var id in samples)
            Assert.Equal(950, (await api.ResultAsync(id)).Peaks[0].Index!.Value, 0.1);
        Assert.True((bool)(await fleet.RunAsync("audit", "verify", "--json")).Json()["intact"]!);
    }
}
