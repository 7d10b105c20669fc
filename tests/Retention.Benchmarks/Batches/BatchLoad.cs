using System.Diagnostics;
using System.Text.Json;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Science;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Benchmarks.Batches;

/// <param name="Megabytes">The most that the worker's process held.</param>
internal sealed record BatchCost(int Runs, double Seconds, CpuSplit Cpu, double Megabytes)
{
    public double RunsPerSecond => Runs / Seconds;

    public double MsPerRun(double seconds) => 1000 * seconds / Runs;

    /// <summary>Of batches of one size; the memory is the most that any took.</summary>
    public static BatchCost Mean(List<BatchCost> batches) =>
        new(
            batches[0].Runs,
            batches.Average(one => one.Seconds),
            new CpuSplit(
                batches.Average(one => one.Cpu.Workers),
                batches.Average(one => one.Cpu.Database),
                batches.Average(one => one.Cpu.Broker),
                batches.Average(one => one.Cpu.S3),
                batches.Average(one => one.Cpu.Others)
            ),
            batches.Max(one => one.Megabytes)
        );
}

/// <summary>Fills a fleet with simulated runs, and measures batches and live runs on it.</summary>
internal sealed class BatchLoad(RunningFleet fleet, RunningS3? s3 = null)
{
    private const string Archive = "archive";
    private const string Live = "live";

    private readonly ApiCaller api = fleet.Admin;
    private RecipeRequest sample = new();
    private int stored;
    private int rounds;
    private int liveRuns;

    public async Task PrepareAsync()
    {
        sample = new()
        {
            Libraries =
            [
                await api.PostAsync<Contracts.Api.Reference>("attachments/libraries", SimulatedArchive.Library),
            ],
        };
        foreach (var instrument in new[] { Archive, Live })
            await SubmitAsync(
                instrument,
                "alkanes.csv",
                SimulatedArchive.Ladder(),
                new() { Method = new Method { Indexing = new() { FirstCarbon = 8 } } }
            );
    }

    /// <summary>Imports samples until the archive holds so many, and gives the runs a second.</summary>
    public async Task<double> FillAsync(int runs)
    {
        var clock = Stopwatch.StartNew();
        var count = runs - stored;
        var import = await api.PostAsync<BatchView>("imports", new BeginImport(Archive, "simulated"));
        var submission = JsonSerializer.Serialize(
            new Submission { Instrument = Archive, Recipe = sample },
            ResultJson.Options
        );
        await Parallel.ForAsync(
            stored + 1,
            runs + 1,
            new ParallelOptions { MaxDegreeOfParallelism = 4 },
            async (seed, _) =>
                (
                    await api.SendAsync(
                        HttpMethod.Post,
                        $"imports/{import.Id}/files",
                        new MultipartFormDataContent
                        {
                            { new ByteArrayContent(SimulatedArchive.Sample(seed)), "file", $"sample-{seed}.csv" },
                            { new StringContent(submission), "submission" },
                        }
                    )
                ).As<Receipt>()
        );
        var ended = await EndAsync(await api.PostAsync<BatchView>($"imports/{import.Id}/close", new { }));
        stored = ended.Done == count ? runs : throw new InvalidOperationException($"The import fell short: {ended}");
        return count / clock.Elapsed.TotalSeconds;
    }

    /// <summary>
    /// Leaves out another peak each time, so that every run is read and integrated again, and every result is new.
    /// </summary>
    public Task<BatchCost> ReintegrateAsync() => MeasureAsync(WithoutAnotherPeak());

    public async Task<BatchCost> RenameAsync()
    {
        var renamed = new Library
        {
            Name = "renamed",
            Entries = [.. SimulatedArchive.Library.Entries.Select(entry => entry with { Name = $"new {entry.Name}" })],
        };
        return await MeasureAsync(
            Request() with
            {
                Recipe = new()
                {
                    Libraries = [await api.PostAsync<Contracts.Api.Reference>("attachments/libraries", renamed)],
                },
            }
        );
    }

    /// <summary>
    /// The milliseconds from sending each of some live runs, one after another, to having its result.
    /// </summary>
    public async Task<double[]> LatenciesAsync(int count, bool duringBatch)
    {
        var times = new List<double>();
        var batch = duringBatch ? await StartWorkingAsync() : null;
        while (times.Count < count)
        {
            var name = $"live-{++liveRuns}.csv";
            var trace = SimulatedArchive.Sample(-liveRuns);
            var clock = Stopwatch.StartNew();
            await SubmitAsync(Live, name, trace, sample);
            var time = clock.Elapsed.TotalMilliseconds;
            // Only a run that had the batch beside it from start to end counts.
            if (batch is null || (await api.GetAsync<BatchView>($"batches/{batch.Id}")).IsBusy)
                times.Add(time);
            else
                batch = await StartWorkingAsync();
        }
        if (batch is not null)
        {
            await api.PostAsync($"batches/{batch.Id}/cancel", new BatchCommand("Measured"));
            await EndAsync(batch);
        }
        return [.. times.Order()];
    }

    /// <summary>
    /// Waits until the instruments' charts have taken in every result, which is the last work that a batch causes.
    /// </summary>
    public Task QuietAsync() => Until.TrueAsync(() => SqlAsync<bool>("select not exists (select from unobserved)"));

    public Task<long> DatabaseBytesAsync() => SqlAsync<long>("select pg_database_size(current_database())");

    private static Reprocess Request() =>
        new()
        {
            Filter = new RunFilter { Instrument = Archive, Search = "sample-" },
            Reason = "Benchmark",
        };

    private Reprocess WithoutAnotherPeak()
    {
        var time = SimulatedArchive.TimeOf(++rounds % 30);
        var widening = 0.001 * rounds;
        TimeWindow[] windows = [new(time - 0.2 - widening, time + 0.2)];
        return Request() with
        {
            Settings = new Dictionary<string, JsonElement>
            {
                ["integration.ignore"] = JsonSerializer.SerializeToElement(windows, ResultJson.Options),
            },
        };
    }

    private async Task<BatchView> StartWorkingAsync()
    {
        var batch = await api.PostAsync<BatchView>("batches", WithoutAnotherPeak());
        return await Until.ValueAsync(() => api.GetAsync<BatchView>($"batches/{batch.Id}"), seen => seen.Done > 0);
    }

    private async Task<BatchCost> MeasureAsync(Reprocess request)
    {
        await SettleDatabaseAsync();
        await SqlAsync<object>("analyze");
        var before = ProcessMeter.Read(fleet, s3);
        var clock = Stopwatch.StartNew();
        var megabytes = 0.0;
        var ended = await EndAsync(await api.PostAsync<BatchView>("batches", request), () =>
            megabytes = Math.Max(megabytes, ProcessMeter.OwnMegabytes(fleet[BatchFleet.Worker].Process.Id))
        );
        var seconds = clock.Elapsed.TotalSeconds;
        await SettleDatabaseAsync();
        return (ended.Done, ended.Changed) == (stored, stored)
            ? new BatchCost(stored, seconds, ProcessMeter.Read(fleet, s3) - before, megabytes)
            : throw new InvalidOperationException($"Not every run got a new result: {ended}");
    }

    // PostgreSQL puts this work off. Done before and after, it counts for the batch that caused it, and for no other.
    private async Task SettleDatabaseAsync()
    {
        await QuietAsync();
        await SqlAsync<object>("vacuum");
        await SqlAsync<object>("checkpoint");
    }

    private async Task<T?> SqlAsync<T>(string sql)
    {
        await using var connection = new NpgsqlConnection(fleet.Database.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection) { CommandTimeout = 0 };
        return (T?)await command.ExecuteScalarAsync();
    }

    private async Task<BatchView> EndAsync(BatchView batch, Action? meanwhile = null)
    {
        while (batch.IsBusy)
        {
            batch = await api.GetAsync<BatchView>($"batches/{batch.Id}?wait=true");
            meanwhile?.Invoke();
        }
        return batch;
    }

    private async Task SubmitAsync(string instrument, string name, byte[] trace, RecipeRequest recipe)
    {
        var run = (await api.UploadAsync(name, trace, new Submission { Instrument = instrument, Recipe = recipe }))
            .As<Receipt>()
            .Run;
        while (run.IsPending)
            run = (await api.GetAsync<RunDetail>($"runs/{run.Id}?wait=true")).Run;
        if (run.Status != RunStatus.Complete)
            throw new InvalidOperationException($"{name} is {run.Status}: {run.Problem}");
    }
}
