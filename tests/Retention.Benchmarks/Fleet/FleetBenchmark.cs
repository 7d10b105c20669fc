using System.Globalization;
using MathNet.Numerics.Statistics;
using Retention.Benchmarks.Batches;

namespace Retention.Benchmarks.Fleet;

/// <summary>
/// Finds a fleet's highest steady rate of live runs, then holds half of it and measures waiting, memory, and the cost
/// of a run.
/// </summary>
internal static class FleetBenchmark
{
    private const double MaxSlowdown = 3;
    private const double MaxGrowth = 1.1;
    private const double RateStep = 1.1;
    private const int FloodRuns = 500;

    private static readonly TimeSpan Trial = TimeSpan.FromSeconds(20);

    /// <param name="arguments">The minutes at half the rate; 10 if not given.</param>
    public static async Task<int> RunAsync(string[] arguments)
    {
        var span = TimeSpan.FromMinutes(
            arguments is [var minutes] ? double.Parse(minutes, CultureInfo.InvariantCulture) : 10
        );
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, with a load of "
                + $"{File.ReadAllText("/proc/loadavg").Split(' ')[0]} before the start"
        );
        await using var fleet = new RunningFleet();
        await fleet.StartAsync([.. await RunningFleet.RolesAsync(), "instruments"]);
        await using var load = new LiveLoad(fleet);
        await load.PrepareAsync();
        Console.WriteLine($"Warming up: {await load.FloodAsync(FloodRuns):0.0} runs/s");
        var warm = await Cost.ReadAsync(fleet, load);
        var flood = await load.FloodAsync(FloodRuns);
        Console.WriteLine($"Flooded: {flood:0.0} runs/s");
        (await Cost.ReadAsync(fleet, load)).PrintSince(warm, FloodRuns);

        var highest = await HighestRateAsync(load, flood);
        Console.WriteLine($"Highest steady rate: {highest:0.0} runs/s");
        var idle = await load.IdleAsync(150);
        Console.WriteLine($"Idle: {idle}");

        var before = await Cost.ReadAsync(fleet, load);
        var memory = new List<double[]>();
        var loading = load.SteadyAsync(highest / 2, span);
        while (await Task.WhenAny(loading, Task.Delay(span / 100)) != loading)
            memory.Add([.. fleet.Members.Select(member => ProcessMeter.OwnMegabytes(member.Process.Id))]);
        var busy = await loading;
        Console.WriteLine($"At {highest / 2:0.0} runs/s for {span.TotalMinutes} min: {busy}");
        Console.WriteLine($"  95th percentile in each tenth of that time: {busy.P95ByTenths} ms");
        (await Cost.ReadAsync(fleet, load)).PrintSince(before, busy.Ms.Count);

        bool[] met =
        [
            Bars.AtMost("95th percentile, loaded over idle", busy.P95 / idle.P95, MaxSlowdown),
            Bars.AtMost("Memory, last fifth over second", Growth(fleet, memory), MaxGrowth),
        ];
        return met.All(passed => passed) ? 0 : 1;
    }

    private static async Task<double> HighestRateAsync(LiveLoad load, double guess)
    {
        async Task<bool> HoldsAsync(double rate)
        {
            var trial = await load.SteadyAsync(rate, Trial);
            Console.WriteLine($"  {rate:0.0} runs/s {(trial.IsSteady ? "holds" : "falls behind")}: {trial}");
            return trial.IsSteady;
        }

        var rate = guess;
        if (await HoldsAsync(rate))
        {
            while (await HoldsAsync(rate * RateStep))
                rate *= RateStep;
            return rate;
        }
        while (!await HoldsAsync(rate /= RateStep))
        {
            if (rate < guess / 3)
                throw new InvalidOperationException("No rate is steady. Is the machine busy with something else?");
        }
        return rate;
    }

    // The first fifth is left out: the heaps are still finding their size.
    private static double Growth(RunningFleet fleet, List<double[]> memory)
    {
        var fifth = memory.Count / 5;
        return fleet
            .Members.Select(
                (member, i) =>
                {
                    var early = memory[fifth..(2 * fifth)].Select(all => all[i]).Median();
                    var late = memory[^fifth..].Select(all => all[i]).Median();
                    Console.WriteLine($"  {member, -18} {early, 4:0} MB, then {late, 4:0} MB");
                    return late / early;
                }
            )
            .Max();
    }

    /// <summary>Running totals; the sizes are in bytes.</summary>
    private sealed record Cost(CpuSplit Cpu, double Stored, double Contents, double Files, double Log)
    {
        public static async Task<Cost> ReadAsync(RunningFleet fleet, LiveLoad load) =>
            new(
                ProcessMeter.Read(fleet),
                await load.NumberAsync("select pg_database_size(current_database())"),
                await load.NumberAsync("select pg_total_relation_size('contents')"),
                await load.NumberAsync(
                    "select sum(pg_column_size(bytes)) from contents "
                        + "where hash in (select data -> 'file' ->> 'hash' from mt_doc_run)"
                ),
                await load.NumberAsync("select pg_current_wal_lsn() - '0/0'")
            );

        public void PrintSince(Cost before, int runs)
        {
            var cpu = Cpu - before.Cpu;
            var each = 1000.0 / runs;
            Console.WriteLine(
                $"CPU for a run: {cpu.Total * each:0.0} ms, of which services "
                    + $"{(cpu.Workers + cpu.Others) * each:0.0}, PostgreSQL {cpu.Database * each:0.0}, "
                    + $"RabbitMQ {cpu.Broker * each:0.0}. "
                    + $"A core of PostgreSQL feeds {(cpu.Workers + cpu.Others) / cpu.Database:0.0} of services."
            );
            Console.WriteLine(
                $"Storage for a run, whose file has {SimulatedArchive.Sample(1).Length / 1000} kB: "
                    + $"{(Stored - before.Stored) / runs / 1000:0} kB, "
                    + $"of which file and results {(Contents - before.Contents) / runs / 1000:0}, "
                    + $"and the file alone {(Files - before.Files) / runs / 1000:0}; "
                    + $"write-ahead log {(Log - before.Log) / runs / 1000:0} kB"
            );
        }
    }
}
