using System.Diagnostics;

namespace Retention.Benchmarks.Batches;

/// <summary>The speed of a Python script that takes <c>analyze FILE...</c>, with a process on each core.</summary>
internal sealed record Baseline(int Runs, double RunsPerSecond, double CpuMsPerRun)
{
    /// <summary>The time to start Python is taken off, so that a thousand traces stand for any number.</summary>
    public static async Task<Baseline> MeasureAsync(string script, int runs)
    {
        using var folder = new TempFolder();
        var files = Enumerable
            .Range(1, runs)
            .Select(seed => folder.Write($"{seed}.csv", SimulatedArchive.Sample(seed)))
            .ToArray();
        await TimeAsync(script, []);
        var (idle, busy) = (await TimeAsync(script, []), await TimeAsync(script, files));
        return new(runs, runs / (busy.Wall - idle.Wall), 1000 * (busy.Cpu - idle.Cpu) / runs);
    }

    private static async Task<(double Wall, double Cpu)> TimeAsync(string script, string[] files)
    {
        var (clock, cpu, cores) = (Stopwatch.StartNew(), ProcessMeter.EndedChildren(), Environment.ProcessorCount);
        var analyzed = await Task.WhenAll(
            Enumerable
                .Range(0, cores)
                .Select(core =>
                    Executable.RunAsync(
                        new ProcessStartInfo(
                            "/usr/bin/python3",
                            [script, "analyze", .. files.Where((_, i) => i % cores == core), "--json"]
                        )
                    )
                )
        );
        var spent = (clock.Elapsed.TotalSeconds, ProcessMeter.EndedChildren() - cpu);
        return analyzed.Sum(outcome => outcome.Json()["runs"]!.AsArray().Count) == files.Length
            ? spent
            : throw new InvalidOperationException("The baseline did not analyze every trace.");
    }
}
