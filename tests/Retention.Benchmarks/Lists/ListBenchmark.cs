using System.Diagnostics;
using MathNet.Numerics.Statistics;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Hosting.Database;
using Retention.Processing;
using Retention.ReadModels.Runs;

namespace Retention.Benchmarks.Lists;

/// <summary>
/// How long lists and searches take in a store of 100,000 runs, against one of 10,000. The two take turns, so that they
/// share the machine's state.
/// </summary>
internal static class ListBenchmark
{
    private const int SmallStore = 10_000;
    private const int LargeStore = 100_000;
    private const int Requests = 31;
    private const int WarmUps = 10;
    private const double MaxRatio = 2;
    private const string Rare = CopiedRuns.Rare;

    private static readonly string[] RunFilters =
    [
        "",
        $"after={new DateTimeOffset(2020, 1, 1, 8, 0, 0, TimeSpan.Zero).UtcTicks}-0",
        "from=2020-01-02T00:00:00Z&to=2020-01-03T00:00:00Z",
        "instrument=gc-1",
        $"instrument={Rare}",
        "site=local",
        $"site={Rare}",
        "method=method-1",
        $"method={Rare}",
        "sample=check",
        $"sample={Rare}",
        "status=complete",
        "status=void",
        "olderIntegrator=true",
        "search=lot",
        "search=lot-7777-",
        $"search={Rare}",
        "search=lot&instrument=gc-1",
        "search=c4ca4238",
    ];

    private static readonly string[] TrailFilters =
    [
        "",
        "instrument=gc-1",
        $"instrument={Rare}",
        $"site={Rare}",
        $"person={Rare}",
        "kind=peaks-integrated",
        "kind=site",
        "run=c4ca4238a0b923820dcc",
        "to=2020-01-02T00:00:00Z",
    ];

    public static async Task<int> RunAsync()
    {
        await using var small = new RunningServer();
        await using var large = new RunningServer();
        await Task.WhenAll(FillAsync(small, SmallStore), FillAsync(large, LargeStore));
        await using var smallStore = Open(small);
        await using var largeStore = Open(large);

        Console.WriteLine($"Median milliseconds with {SmallStore:N0} and with {LargeStore:N0} runs");
        List<bool> met = [];
        foreach (var path in RunFilters.Select(filter => $"runs?{filter}"))
            met.Add(
                await CompareAsync(path, small, large, async server =>
                    (await server.Admin.GetAsync<RunPage>(path)).Runs.Count
                )
            );
        foreach (var path in TrailFilters.Select(filter => $"audit/events?{filter}"))
            met.Add(
                await CompareAsync(path, small, large, async server =>
                    (await server.Admin.GetAsync<TrailPage>(path)).Events.Count
                )
            );
        // Only a page shows these two, so their query is timed alone.
        met.Add(
            await CompareAsync("awaiting review", smallStore, largeStore, store => ReviewAsync(store, unsigned: false))
        );
        met.Add(
            await CompareAsync("not yet signed", smallStore, largeStore, store => ReviewAsync(store, unsigned: true))
        );
        return met.Contains(false) ? 1 : 0;
    }

    private static async Task FillAsync(RunningServer server, int runs) =>
        await CopiedRuns.FillAsync(await server.StartAsync(), runs);

    private static ServiceProvider Open(RunningServer server) =>
        new ServiceCollection()
            .AddProcessing(PrivatePostgres.Running(server.Data)!)
            .AddSingleton<ReviewQueue>()
            .BuildServiceProvider();

    private static async Task<int> ReviewAsync(ServiceProvider store, bool unsigned) =>
        (await store.GetRequiredService<ReviewQueue>().FindAsync(unsigned, new(), null, null, 50, default)).Count;

    /// <param name="list">Gives the number of rows, which must be the same in both stores.</param>
    private static async Task<bool> CompareAsync<T>(string name, T small, T large, Func<T, Task<int>> list)
    {
        List<double> smallMs = [];
        List<double> largeMs = [];
        HashSet<int> rows = [];
        for (var request = 0; request < WarmUps + Requests; request++)
        {
            foreach (var (store, times) in new[] { (small, smallMs), (large, largeMs) })
            {
                var started = Stopwatch.GetTimestamp();
                rows.Add(await list(store));
                times.Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }
        }
        if (rows.Count > 1 || rows.Contains(0))
            throw new InvalidOperationException($"{name} gave {string.Join(" and ", rows)} rows.");
        var smallMedian = smallMs[WarmUps..].Median();
        var largeMedian = largeMs[WarmUps..].Median();
        var label = name.Length > 44 ? name[..44] : name;
        return Bars.AtMost(
            $"{label, -46}{smallMedian, 7:0.0}{largeMedian, 7:0.0}",
            largeMedian / smallMedian,
            MaxRatio
        );
    }
}
