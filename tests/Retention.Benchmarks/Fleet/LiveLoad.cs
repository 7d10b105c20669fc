using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Npgsql;
using Retention.Benchmarks.Batches;
using Retention.Contracts.Api;
using Retention.Science.Methods;

namespace Retention.Benchmarks.Fleet;

/// <summary>The milliseconds from submission to result, in the order of submission.</summary>
internal sealed record Latencies(IReadOnlyList<double> Ms)
{
    // Above the capacity the backlog grows for as long as the load lasts, so the last runs wait longest.
    private const double SteadyMs = 1000;

    public double P95 => Ms.Percentile(95);

    /// <summary>Shows whether the slow runs came in one spell, or more and more often.</summary>
    public string P95ByTenths =>
        string.Join(", ", Ms.Chunk((Ms.Count + 9) / 10).Select(tenth => $"{tenth.Percentile(95):0}"));

    public bool IsSteady => Ms.Skip(2 * Ms.Count / 3).Median() <= SteadyMs;

    public override string ToString() => $"{Ms.Count} runs, median {Ms.Median():0} ms, 95th percentile {P95:0} ms";
}

/// <summary>
/// Fifty simulated instruments that submit runs of 18,000 points and 30 named peaks. Every tenth is a check sample.
/// </summary>
internal sealed class LiveLoad(RunningFleet fleet) : IAsyncDisposable
{
    private const int Instruments = 50;

    private readonly ApiCaller api = fleet.Admin;
    private readonly NpgsqlDataSource database = NpgsqlDataSource.Create(fleet.Database.ConnectionString);
    private readonly Random random = new(8);
    private readonly SampleStock files = new();
    private RecipeRequest sample = new();

    public async Task PrepareAsync()
    {
        sample = new()
        {
            Libraries = [await api.PostAsync<Reference>("attachments/libraries", SimulatedArchive.Library)],
        };
        var ladder = new RecipeRequest { Method = new Method { Indexing = new() { FirstCarbon = 8 } } };
        for (var i = 0; i < Instruments; i++)
            (
                await api.UploadAsync(
                    "alkanes.csv",
                    SimulatedArchive.Ladder(),
                    new Submission { Instrument = $"gc-{i}", Recipe = ladder }
                )
            ).As<Receipt>();
        await QuietAsync();
    }

    /// <summary>Sends runs as fast as they are taken, and gives the results a second.</summary>
    public async Task<double> FloodAsync(int runs)
    {
        var started = DateTimeOffset.UtcNow;
        await Parallel.ForAsync(0, runs, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (_, _) =>
            await SendAsync(files.Next(), started)
        );
        await QuietAsync();
        return runs
            / (
                (DateTime)(await ScalarAsync("select max(updated_at) from mt_doc_run"))! - started.UtcDateTime
            ).TotalSeconds;
    }

    /// <summary>One run at a time, each on a system with nothing else to do.</summary>
    public async Task<Latencies> IdleAsync(int runs)
    {
        var sent = new List<(string, DateTimeOffset)>();
        while (sent.Count < runs)
        {
            sent.Add(await SendAsync(files.Next(), DateTimeOffset.UtcNow));
            await Task.Delay(TimeSpan.FromMilliseconds(250));
            await api.GetAsync<RunDetail>($"runs/{sent[^1].Item1}?wait=true");
        }
        return await LatenciesAsync(sent);
    }

    /// <summary>
    /// Runs arrive at random, as from independent instruments, whether or not earlier ones are done. Each is timed from
    /// when it was due, so a server that holds the sender up is not flattered by it.
    /// </summary>
    public async Task<Latencies> SteadyAsync(double runsPerSecond, TimeSpan span)
    {
        var sending = new List<Task<(string, DateTimeOffset)>>();
        var end = DateTimeOffset.UtcNow + span;
        for (
            var due = DateTimeOffset.UtcNow;
            due < end;
            due += TimeSpan.FromSeconds(Exponential.Sample(random, runsPerSecond))
        )
        {
            var file = files.Next();
            if (due - DateTimeOffset.UtcNow is { Ticks: > 0 } early)
                await Task.Delay(early);
            sending.Add(SendAsync(file, due));
        }
        return await LatenciesAsync(await Task.WhenAll(sending));
    }

    public async Task<double> NumberAsync(string sql) =>
        Convert.ToDouble(await ScalarAsync(sql), System.Globalization.CultureInfo.InvariantCulture);

    public ValueTask DisposeAsync() => database.DisposeAsync();

    private async Task<(string Id, DateTimeOffset Due)> SendAsync((int Number, byte[] Content) file, DateTimeOffset due)
    {
        var name = $"{(file.Number / Instruments % 10 == 0 ? "check" : "sample")}-{file.Number}.csv";
        var reply = await Until.ValueAsync(
            () =>
                api.UploadAsync(
                    name,
                    file.Content,
                    new Submission { Instrument = $"gc-{file.Number % Instruments}", Recipe = sample }
                ),
            answer => (int)answer.Status is not (429 or 503)
        );
        return (reply.As<Receipt>().Run.Id, due);
    }

    // The store says when each result came, since asking for every run as it goes would itself be a load.
    private async Task<Latencies> LatenciesAsync(IReadOnlyList<(string Id, DateTimeOffset Due)> sent)
    {
        await QuietAsync();
        await using var command = database.CreateCommand(
            "select id, updated_at from mt_doc_run where id = any($1) and status = 'Complete'"
        );
        command.Parameters.AddWithValue(sent.Select(run => run.Id).ToArray());
        await using var rows = await command.ExecuteReaderAsync();
        var done = new Dictionary<string, DateTimeOffset>();
        while (await rows.ReadAsync())
            done[rows.GetString(0)] = rows.GetFieldValue<DateTimeOffset>(1);
        return done.Count == sent.Count
            ? new([.. sent.Select(run => (done[run.Id] - run.Due).TotalMilliseconds)])
            : throw new InvalidOperationException($"Only {done.Count} of {sent.Count} runs completed.");
    }

    private Task QuietAsync() =>
        Until.TrueAsync(async () =>
            await ScalarAsync(
                "select not exists (select from mt_doc_run where is_pending) and not exists (select from unobserved)"
            )
                is true
        );

    private async Task<object?> ScalarAsync(string sql)
    {
        await using var command = database.CreateCommand(sql);
        return await command.ExecuteScalarAsync();
    }
}
