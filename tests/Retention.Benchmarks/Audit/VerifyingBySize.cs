using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;

namespace Retention.Benchmarks.Audit;

/// <summary>
/// Time for each event, and the most memory held, in verifying a store. Both should stay level as it grows tenfold.
/// </summary>
[Config(typeof(PerEvent))]
public class VerifyingBySize
{
    private const int WarmingEvents = 60_000;

    private static readonly Dictionary<int, (double ProcessorMicroseconds, double HeldMegabytes)> Measured = [];

    private SimulatedStore store = null!;
    private TimeSpan processorTimeBefore;

    [Params(10_000, 30_000, 100_000)]
    public int Events { get; set; }

    [GlobalSetup]
    public async Task PrepareAsync()
    {
        store = await SimulatedStore.StartAsync(Events);
        // The first case would otherwise pay for compiling the code.
        for (var verified = 0; Measured.Count == 0 && verified < WarmingEvents; verified += Events)
            await VerifyAsync();
        Measured[Events] = (double.MaxValue, await MostHeldAsync() / 1e6);
    }

    [IterationSetup]
    public void StartClock() => processorTimeBefore = Environment.CpuUsage.TotalTime;

    /// <summary>
    /// Keeps the least processor time, which other work on the machine disturbs far less than it does the clock.
    /// </summary>
    [IterationCleanup]
    public void ReadClock() =>
        Measured[Events] = Measured[Events] with
        {
            ProcessorMicroseconds = Math.Min(
                Measured[Events].ProcessorMicroseconds,
                (Environment.CpuUsage.TotalTime - processorTimeBefore).TotalMicroseconds / Events
            ),
        };

    [GlobalCleanup]
    public async Task StopAsync() => await store.DisposeAsync();

    [Benchmark]
    public async Task<Contracts.Audit.Verification> VerifyAsync() =>
        await store.VerifyAsync() is { Intact: true, EventsSinceCheckpoint: 0 } outcome && outcome.Events >= Events
            ? outcome
            : throw new InvalidOperationException("The simulated store does not verify.");

    // What is alive after a full collection, and so cannot be garbage that a lazy collector has left.
    private async Task<long> MostHeldAsync()
    {
        var verifying = Task.Run(VerifyAsync);
        var most = 0L;
        while (await Task.WhenAny(verifying, Task.Delay(100)) != verifying)
        {
            GC.Collect();
            most = Math.Max(most, GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes);
        }
        await verifying;
        return most;
    }

    private sealed class PerEvent : ManualConfig
    {
        public PerEvent()
        {
            AddJob(Job.Default.WithStrategy(RunStrategy.Monitoring));
            AddColumn(
                new Figure("µs/event", (summary, run) => summary[run]?.ResultStatistics?.Median / 1000 / EventsOf(run)),
                new Figure("own CPU µs/event", (_, run) =>
                    Measured.GetValueOrDefault(EventsOf(run)).ProcessorMicroseconds
                ),
                new Figure("most MB held", (_, run) => Measured.GetValueOrDefault(EventsOf(run)).HeldMegabytes)
            );
        }

        private static int EventsOf(BenchmarkCase run) => (int)run.Parameters[nameof(Events)];
    }
}
