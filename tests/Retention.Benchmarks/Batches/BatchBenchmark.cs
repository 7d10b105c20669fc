using Retention.Benchmarks.SciPy;

namespace Retention.Benchmarks.Batches;

/// <summary>
/// Measures reprocessing in the fleet's topology beside a SciPy script, and holds the ratios against their bars.
/// </summary>
internal static class BatchBenchmark
{
    private const int BaselineRuns = 400;
    private const int Rounds = 3;
    private const int LiveRuns = 200;
    private const double MinSpeedUp = 4;

    /// <param name="arguments">The number of runs, and optionally another script's path.</param>
    public static async Task<int> RunAsync(string[] arguments)
    {
        if (
            arguments is not [var count, .. var script]
            || !int.TryParse(count, out var runs)
            || runs < 100
            || script.Length > 1
        )
        {
            await Console.Error.WriteLineAsync("Usage: batches RUNS [BASELINE.py], with at least 100 runs");
            return 2;
        }
        Say(
            $"{Environment.ProcessorCount} cores; load average "
                + $"{File.ReadAllText("/proc/loadavg").Split(' ')[0]}. "
                + "Other work on this machine spoils the figures."
        );
        var (small, large, baseline, idle, busy) = await MeasureAsync(runs, script.FirstOrDefault() ?? Baseline.Script);
        Say($"{"The script", -34}{baseline.Runs, 7:N0}{baseline.RunsPerSecond, 8:0}{baseline.CpuMsPerRun, 9:0.00}");

        Say(
            $"\nA live run takes {Percentile(idle, 50):0} ms (95th percentile {Percentile(idle, 95):0}) when idle, "
                + $"and {Percentile(busy, 50):0} ms ({Percentile(busy, 95):0}) during a batch."
        );
        Say(
            $"With all content in it, a core of PostgreSQL serves {1000 / large.MsPerRun(large.Cpu.Database):N0} runs a second, "
                + $"and so feeds {large.Cpu.WorkerCoresFed:0.0} cores of workers.\n"
        );
        bool[] met =
        [
            Bars.AtLeast("Runs a second, over the script's", large.RunsPerSecond / baseline.RunsPerSecond, MinSpeedUp),
            Bars.AtLeast(
                "The script's CPU time for a run, over ours",
                baseline.CpuMsPerRun / large.MsPerRun(large.Cpu.Total),
                MinSpeedUp
            ),
            Bars.AtMost(
                $"CPU time for a run, {large.Runs:N0} over {small.Runs:N0}",
                large.MsPerRun(large.Cpu.Total) / small.MsPerRun(small.Cpu.Total),
                1.2
            ),
            Bars.AtMost(
                $"Elapsed time for a run, {large.Runs:N0} over {small.Runs:N0}",
                small.RunsPerSecond / large.RunsPerSecond,
                1.2
            ),
            Bars.AtMost(
                $"The worker's peak memory, {large.Runs:N0} over {small.Runs:N0}",
                large.Megabytes / small.Megabytes,
                1.2
            ),
            Bars.AtMost(
                "A live run's 95th percentile, in a batch over idle",
                Percentile(busy, 95) / Percentile(idle, 95),
                3
            ),
        ];
        return met.Contains(false) ? 1 : 0;
    }

    private static async Task<(
        BatchCost Small,
        BatchCost Large,
        Baseline Script,
        double[] Idle,
        double[] Busy
    )> MeasureAsync(int runs, string script)
    {
        await using var fleet = new RunningFleet();
        await BatchFleet.StartAsync(fleet, isSeparate: true);
        var load = new BatchLoad(fleet);
        await load.PrepareAsync();
        Say(
            $"Started {fleet.Members.Count} services, PostgreSQL and RabbitMQ. Importing {runs / 10:N0} simulated runs."
        );
        await load.FillAsync(runs / 10);
        // Twice, since compiling the hot paths would make the small batch look dear, and so flatter the large one.
        await load.ReintegrateAsync();
        await load.ReintegrateAsync();
        var small = await load.ReintegrateAsync();

        Say($"Importing the rest of {runs:N0}.");
        Say($"Imported {await load.FillAsync(runs):0} runs a second, while also simulating them.\n");
        CostTable.Heading();
        CostTable.Row("Integrating again", small);
        // The script and the batches take turns, so that a machine whose speed drifts treats both alike.
        Task<Baseline> TimeScriptAsync() =>
            Baseline.MeasureAsync(script, Math.Min(runs, BaselineRuns), () => ProcessMeter.Read(fleet).Total);
        List<Baseline> scripts = [await TimeScriptAsync()];
        List<BatchCost> batches = [];
        for (var round = 0; round < Rounds; round++)
        {
            batches.Add(await load.ReintegrateAsync());
            scripts.Add(await TimeScriptAsync());
        }
        var large = BatchCost.Mean(batches);
        CostTable.Row("Integrating again", large);
        CostTable.Row("A new library", await load.RenameAsync());

        await load.LatenciesAsync(LiveRuns, duringBatch: false);
        var idle = await load.LatenciesAsync(LiveRuns, duringBatch: false);
        return (small, large, Baseline.Mean(scripts), idle, await load.LatenciesAsync(LiveRuns, duringBatch: true));
    }

    private static double Percentile(double[] sorted, int percent) =>
        sorted[(int)Math.Ceiling(sorted.Length * percent / 100.0) - 1];

    private static void Say(string line) => Console.WriteLine(line);
}
