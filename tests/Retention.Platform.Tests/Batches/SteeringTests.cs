using System.Net;
using System.Text;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Hosting.Database;
using Retention.Platform.Tests.Studies;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Platform.Tests.Batches;

/// <summary>Batches that are caught in the middle.</summary>
public sealed class SteeringTests(SharedServer shared)
{
    private readonly string instrument = SharedServer.Unique("gc");

    [Fact]
    public async Task A_paused_batch_changes_no_run_until_it_is_resumed()
    {
        var api = await shared.AdminAsync();
        var (_, samples) = await api.StockAsync(instrument, 20);
        BatchView paused;
        await using (var held = await HoldAsync(samples[0]))
        {
            var batch = await api.PostAsync<BatchView>(
                "batches",
                BatchCalls.Setting(instrument, "integration.leastHeight", 1)
            );
            await held.ReachedAsync();
            Assert.True(
                (await api.BatchAsync(batch.Id, seen => seen.Done > 1)) is { RunsPerSecond: > 0, SecondsLeft: > 0 }
            );
            paused = await api.PostAsync<BatchView>($"batches/{batch.Id}/pause", new BatchCommand());
        }

        // This waits for the lock that the held commit now has.
        await (await HoldAsync(samples[0])).DisposeAsync();
        Assert.Single((await api.SettledAsync(samples[0])).Revisions);
        Assert.Equal(paused.Done, (await api.GetAsync<BatchView>($"batches/{paused.Id}")).Done);
        Assert.Contains(
            "Cancel it first",
            (await api.PostAsync($"batches/{paused.Id}/revert", new BatchCommand("No"))).Refused(
                HttpStatusCode.Conflict
            )
        );

        Assert.Equal(21, (await api.EndedAsync($"batches/{paused.Id}/resume", new BatchCommand())).Done);
        Assert.All(await api.SettledAsync(samples), run => Assert.Equal(2, run.Revisions.Count));
    }

    [Fact]
    public async Task The_samples_that_a_cancelled_batch_leaves_behind_still_follow_the_ladder_that_it_changed()
    {
        var api = await shared.AdminAsync();
        var (ladder, samples) = await api.StockAsync(instrument, 4);
        await using (var held = await HoldAsync(samples[0]))
        {
            var batch = await api.PostAsync<BatchView>(
                "batches",
                BatchCalls.Setting(instrument, "indexing.firstCarbon", 9)
            );
            await held.ReachedAsync();
            await api.SettledAsync(ladder, 2);
            var cancelled = await api.EndedAsync($"batches/{batch.Id}/cancel", new BatchCommand("Wrong instrument"));
            Assert.True(cancelled is { Status: BatchStatus.Cancelled, Done: < 5 });
        }

        Assert.Equal(RevisionCause.Calibration, (await api.SettledAsync(samples[0], 2)).Revisions[^1].Cause);
        Assert.Equal(950, (await api.ResultAsync(samples[0])).Peaks[0].Index!.Value, 0.1);
    }

    [Fact]
    public async Task A_study_is_refitted_once_for_a_whole_batch()
    {
        var api = await shared.AdminAsync();
        var runs = await Task.WhenAll(
            new[] { 40, 60, 80, 100 }.Select(celsius =>
                api.SettledAsync(
                    api.SubmitAsync(
                        instrument,
                        $"{celsius}.csv",
                        Encoding.UTF8.GetBytes(
                            $"compound,time_min\nphenol,{1 + Math.Exp((30_000 / (celsius + 273.15) - 80) / 8.314462618)}\n"
                        ),
                        new()
                        {
                            Method = new Method
                            {
                                Technique = Technique.GcIsothermal,
                                Conditions = new() { TemperatureC = celsius },
                                Indexing = new() { HoldUpTimeMin = 0.8 },
                            },
                        }
                    )
                )
            )
        );
        var study = instrument;
        var witness = $"{instrument}-witness";
        await api.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(study, "vant-hoff", new RunFilter { Instrument = instrument })
        );
        await api.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(witness, "vant-hoff", new RunFilter { Instrument = witness })
        );
        var before = await api.FittedAsync(study);

        await using (await HoldAsync(runs[0].Run.Id))
        {
            var batch = await api.PostAsync<BatchView>(
                "batches",
                BatchCalls.Setting(instrument, "indexing.holdUpTimeMin", 1)
            );
            await api.BatchAsync(batch.Id, seen => seen.Done == 3);
            // Once another study has taken in two runs one after the other, a whole round of refitting has passed in
            // mid-batch.
            foreach (var time in new[] { 2, 3 })
            {
                await api.SettledAsync(
                    api.SubmitAsync(witness, "other.csv", Encoding.UTF8.GetBytes($"compound,time_min\nphenol,{time}\n"))
                );
                await api.FittedAsync(witness);
            }
        }
        await api.SettledAsync(runs[0].Run.Id, 2);

        var after = await api.FittedAsync(study);
        Assert.Equal(before.Fit + 1, after.Fit);
        Assert.Equal(-30, after.Result.Fits[0]["enthalpyKjMol"].Value!.Value, 1e-6);
    }

    private async Task<HeldRun> HoldAsync(string id)
    {
        var held = new HeldRun(PrivatePostgres.Running((await shared.GetAsync()).Data)!);
        await held.HoldAsync(id);
        return held;
    }
}
