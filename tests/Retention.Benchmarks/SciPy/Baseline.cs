using System.Diagnostics;
using Retention.Benchmarks.Batches;

namespace Retention.Benchmarks.SciPy;

/// <summary>The speed of a Python script that takes <c>analyze FILE...</c>, with a process on each core.</summary>
internal sealed record Baseline(int Runs, double RunsPerSecond, double CpuMsPerRun)
{
    // Debian's own Python, since that is the one that sees its python3-scipy and python3-pandas.
    private const string Python = "/usr/bin/python3";

    /// <summary>The repository's SciPy script.</summary>
    public static string Script { get; } =
        Path.Combine(Checkout.Root, "tests", "Retention.Benchmarks", "SciPy", "baseline.py");

    public static ProcessStartInfo Command(string script, IEnumerable<string> files) =>
        new(Python, [script, "analyze", .. files, "--json"]);

    /// <summary>Writes simulated runs, and gives their paths.</summary>
    public static string[] WriteSamples(TempFolder folder, int count) =>
        [.. Enumerable.Range(1, count).Select(seed => folder.Write($"{seed}.csv", SimulatedArchive.Sample(seed)))];

    /// <summary>The time to start Python is taken off, so that some hundred traces stand for any number.</summary>
    /// <param name="othersCpu">The CPU time so far of processes that share the cores. What they take is taken off too.</param>
    public static async Task<Baseline> MeasureAsync(string script, int runs, Func<double> othersCpu)
    {
        using var folder = new TempFolder();
        var files = WriteSamples(folder, runs);
        // The first start fills the disk cache.
        await TimeAsync(script, []);
        var idle = await TimeAsync(script, []);
        var othersBefore = othersCpu();
        var busy = await TimeAsync(script, files);
        var taken = (othersCpu() - othersBefore) / Environment.ProcessorCount;
        return new(runs, runs / (busy.Wall - idle.Wall - taken), 1000 * (busy.Cpu - idle.Cpu) / runs);
    }

    /// <summary>Of measurements of one size.</summary>
    public static Baseline Mean(List<Baseline> all) =>
        new(
            all.Sum(one => one.Runs),
            1 / all.Average(one => 1 / one.RunsPerSecond),
            all.Average(one => one.CpuMsPerRun)
        );

    private static async Task<(double Wall, double Cpu)> TimeAsync(string script, string[] files)
    {
        var cores = Environment.ProcessorCount;
        var commands = Enumerable
            .Range(0, cores)
            .Select(core => Command(script, files.Where((_, i) => i % cores == core)));
        var cpuBefore = ProcessMeter.EndedChildren();
        var clock = Stopwatch.StartNew();
        var outcomes = await Task.WhenAll(commands.Select(command => Executable.RunAsync(command)));
        var spent = (clock.Elapsed.TotalSeconds, ProcessMeter.EndedChildren() - cpuBefore);
        if (outcomes.Sum(outcome => outcome.Json()["runs"]!.AsArray().Count) != files.Length)
            throw new InvalidOperationException("The baseline did not analyze every trace.");
        return spent;
    }
}
