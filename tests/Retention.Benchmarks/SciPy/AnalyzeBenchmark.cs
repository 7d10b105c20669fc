using System.Diagnostics;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Retention.Benchmarks.Batches;

namespace Retention.Benchmarks.SciPy;

/// <summary>
/// Times <c>retention analyze</c> and the SciPy script as whole processes, on the same simulated files.
/// </summary>
internal static class AnalyzeBenchmark
{
    private const int ManyFiles = 400;
    private const int Repeats = 3;

    // The times are comparable only if both programs do the work. SciPy's areas are the rougher, so this is loose.
    private const double MaxAreaDifference = 0.05;

    /// <param name="arguments">Empty, or another script's path.</param>
    public static async Task<int> RunAsync(string[] arguments)
    {
        var script = arguments.FirstOrDefault() ?? Baseline.Script;
        using var folder = new TempFolder();
        var files = Baseline.WriteSamples(folder, ManyFiles);

        Console.WriteLine($"Seconds for the whole process, as the median of {Repeats}.");
        Console.WriteLine(
            $"{"Files", 5}{"retention", 11}{"SciPy", 8}{"Ratio", 7}{"CPU: retention", 17}{"SciPy", 8}{"Ratio", 7}{"Areas differ", 14}"
        );
        var largestDifference = Math.Max(await CompareAsync(script, files[..1]), await CompareAsync(script, files));
        if (largestDifference <= MaxAreaDifference)
            return 0;
        await Console.Error.WriteLineAsync("The two programs' areas disagree, so their times cannot be compared.");
        return 1;
    }

    /// <summary>Prints a row, and gives the median relative difference between the two programs' areas.</summary>
    private static async Task<double> CompareAsync(string script, string[] files)
    {
        List<Timing> ours = [];
        List<Timing> theirs = [];
        // In turn, so that a change in the machine's load affects both.
        for (var i = 0; i < Repeats; i++)
        {
            ours.Add(await TimeAsync(new(Executable.Retention, ["analyze", .. files, "--json"])));
            theirs.Add(await TimeAsync(Baseline.Command(script, files)));
        }

        var ourElapsed = ours.Select(timing => timing.ElapsedSeconds).Median();
        var theirElapsed = theirs.Select(timing => timing.ElapsedSeconds).Median();
        var ourCpu = ours.Select(timing => timing.CpuSeconds).Median();
        var theirCpu = theirs.Select(timing => timing.CpuSeconds).Median();
        var difference = AreaDifferences(ours[0].Runs, theirs[0].Runs).Median();
        Console.WriteLine(
            $"{files.Length, 5}{ourElapsed, 11:0.00}{theirElapsed, 8:0.00}{theirElapsed / ourElapsed, 7:0.0}"
                + $"{ourCpu, 17:0.00}{theirCpu, 8:0.00}{theirCpu / ourCpu, 7:0.0}{difference, 14:0.00%}"
        );
        return difference;
    }

    private static async Task<Timing> TimeAsync(ProcessStartInfo command)
    {
        var cpuBefore = ProcessMeter.EndedChildren();
        var clock = Stopwatch.StartNew();
        var outcome = await Executable.RunAsync(command);
        var elapsed = clock.Elapsed.TotalSeconds;
        return new(elapsed, ProcessMeter.EndedChildren() - cpuBefore, outcome.Json()["runs"]!.AsArray());
    }

    // Each of our peaks against the script's nearest in time.
    private static IEnumerable<double> AreaDifferences(JsonArray ourRuns, JsonArray theirRuns) =>
        from run in Enumerable.Range(0, ourRuns.Count)
        from peak in ourRuns[run]!["peaks"]!.AsArray()
        let nearest = theirRuns[run]!["peaks"]!
            .AsArray()
            .MinBy(other => Math.Abs((double)other!["timeMin"]! - (double)peak["timeMin"]!))
        select Math.Abs(((double?)nearest?["area"] ?? 0) / (double)peak["area"]! - 1);

    private sealed record Timing(double ElapsedSeconds, double CpuSeconds, JsonArray Runs);
}
