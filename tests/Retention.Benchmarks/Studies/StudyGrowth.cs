using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Retention.Benchmarks.Studies;

/// <summary>
/// What a study of 1,000 runs costs to build against one of 100. Each ratio must stay at or under 12.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class StudyGrowth : IAsyncDisposable
{
    private StudyBench? bench;

    private StudyBench Bench => bench!;

    [GlobalSetup]
    public async Task StartAsync()
    {
        bench = new();
        await bench.StartAsync();
    }

    [GlobalSetup(Targets = [nameof(Stored100Async), nameof(Stored1000Async)])]
    public async Task StartWithRunsAsync()
    {
        await StartAsync();
        await BurstAsync("stored-100", 100);
        await BurstAsync("stored-1000", 1000);
    }

    [GlobalCleanup]
    public Task StopAsync() => DisposeAsync().AsTask();

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return Bench.DisposeAsync();
    }

    [Benchmark(Baseline = true), BenchmarkCategory("burst")]
    public Task Burst100Async() => BurstAsync(Guid.NewGuid().ToString("N"), 100);

    [Benchmark, BenchmarkCategory("burst")]
    public Task Burst1000Async() => BurstAsync(Guid.NewGuid().ToString("N"), 1000);

    // Gathering, fitting and storing alone: no wait for a lull makes the smaller study look dear.
    [Benchmark(Baseline = true), BenchmarkCategory("stored")]
    public Task Stored100Async() => StoredAsync(100);

    [Benchmark, BenchmarkCategory("stored")]
    public Task Stored1000Async() => StoredAsync(1000);

    private async Task BurstAsync(string instrument, int runs)
    {
        var study = await Bench.CreateStudyAsync(instrument);
        var empty = await Bench.FittedAsync(study, 0);
        await Bench.AddRunsAsync(instrument, runs);
        Console.WriteLine($"// {runs} runs: {await Bench.FittedAsync(study, runs) - empty} refits");
        await Bench.CloseAsync(study);
    }

    private async Task StoredAsync(int runs)
    {
        var study = await Bench.CreateStudyAsync($"stored-{runs}");
        await Bench.FittedAsync(study, runs);
        await Bench.CloseAsync(study);
    }
}
