using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Platform.Tests.Batches;
using Retention.ReadModels.Fleet;

namespace Retention.Platform.Tests.Pipeline;

public sealed class ParkingTests
{
    // A batch of so many has two runs in each portion.
    private const int Samples = 16;

    /// <summary>The third death is real. The first two are written into the claims, which saves two starts.</summary>
    [Fact]
    public async Task Work_at_which_three_processes_died_is_set_aside_and_the_rest_is_done()
    {
        await using var postgres = await new RunningDatabase().StartAsync();
        var database = postgres.ConnectionString;
        await using var server = new RunningServer { Variables = { ["RETENTION_DATABASE"] = database } };
        var api = (await server.StartAsync()).Admin;
        var (ladder, _) = await api.StockAsync("gc", Samples);
        var afterLadder = (await api.SettledAsync(ladder)).Run.AcquiredAt.AddMilliseconds(1);

        BatchView batch;
        RunSummary run;
        // Indexing reads this table, so the lock keeps a live run and a batch's first portions in their workers' hands.
        await using (var holder = await OwnerSql.OpenAsync(database))
        {
            await using var hold = new NpgsqlCommand("begin; lock table observations", holder);
            await hold.ExecuteNonQueryAsync(TestContext.Current.CancellationToken);
            batch = await api.PostAsync<BatchView>(
                "batches",
                BatchCalls.Setting("gc", "integration.leastHeight", 1) with
                {
                    Filter = new() { Instrument = "gc", From = afterLadder },
                }
            );
            run = await api.SubmitAsync("gc", "deadly.csv", Traces.Sample(99));
            await Until.TrueAsync(() =>
                OwnerSql.ScalarAsync<bool>(
                    database,
                    "select count(*) = 2 from work_claims where worker is not null "
                        + $"and (subject, step) in (('{run.Id}', 'IndexRun'), ('{batch.Id}/1', 'ProcessPortion'))"
                )
            );
            await server.Process.CrashAsync();
            await OwnerSql.RunAsync(
                database,
                $"update work_claims set deaths = {WorkClaims.MaxDeaths - 1} where subject in ('{run.Id}', '{batch.Id}/1')"
            );
        }
        await server.StartAsync();

        var parked = (await api.SettledAsync(run.Id)).Run;
        Assert.Equal(RunStatus.Parked, parked.Status);
        Assert.Contains("process ended 3 times", parked.Problem);
        batch = await api.BatchAsync(batch.Id, seen => seen.EndedAt is not null);
        Assert.Equal((Samples - 1, 1), (batch.Done, batch.Failed));
        var failed = await api.GetAsync<BatchRunPage>($"batches/{batch.Id}/problems");
        Assert.Contains("process ended 3 times", Assert.Single(failed.Runs).Cause);

        await api.PostAsync<RunDetail>(
            $"runs/{run.Id}/retry",
            new RunChange(parked.Version, "The worker has more memory.")
        );
        Assert.Equal(RunStatus.Complete, (await api.SettledAsync(run.Id, revisions: 1)).Run.Status);
    }
}
