using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Retention.Formats;
using Retention.Formats.Tests.Samples;

namespace Retention.Benchmarks.Formats;

/// <summary>
/// Time and peak memory for each point read from disk. Both should stay level as files grow a hundredfold.
/// </summary>
[Config(typeof(PerPoint))]
public class ReadingBySize
{
    private static readonly Dictionary<(string Format, int Points), long> PeakBytes = [],
        LeastNs = [];

    private string path = "";

    [Params("csv", "semicolons", "utf-16", "andi", "mzml", "ch179", "dx", "shimadzu", "chromeleon", "ezchrom")]
    public string Format { get; set; } = "";

    [Params(100_000, 1_000_000, 10_000_000)]
    public int Points { get; set; }

    /// <summary>
    /// Writes the file, and measures how far one reading raises the resident memory: the file, the trace and all
    /// garbage.
    /// </summary>
    [GlobalSetup]
    public void Prepare()
    {
        path = Path.GetTempFileName();
        // A small file first, so that the compiled code is not counted.
        foreach (var points in (int[])[1000, Points])
        {
            Write(points);
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            // Linux then starts the high-water mark afresh.
            File.WriteAllText("/proc/self/clear_refs", "5");
            var before = Environment.WorkingSet;
            Read();
            using var process = Process.GetCurrentProcess();
            PeakBytes[(Format, Points)] = process.PeakWorkingSet64 - before;
        }
        LeastNs.Remove((Format, Points));
    }

    [GlobalCleanup]
    public void Delete() => File.Delete(path);

    [Benchmark]
    public Recording Read()
    {
        // The processor's time, unlike the clock's, is the same on a busy machine.
        var before = Environment.CpuUsage.TotalTime;
        var recording = Recording.Read(SourceFile.Open(path));
        var spent = (long)(Environment.CpuUsage.TotalTime - before).TotalNanoseconds;
        LeastNs[(Format, Points)] = Math.Min(spent, LeastNs.GetValueOrDefault((Format, Points), spent));
        return recording;
    }

    // A method of its own, so that the bytes are garbage when it returns.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private void Write(int points) => File.WriteAllBytes(path, Made.File(Format, points));

    private sealed class PerPoint : ManualConfig
    {
        public PerPoint()
        {
            AddJob(
                Job.Default.WithStrategy(RunStrategy.Monitoring)
                    .WithIterationCount(3)
                    .WithToolchain(InProcessEmitToolchain.Instance)
            );
            AddColumn(Share("CPU ns/point", LeastNs), Share("peak bytes/point", PeakBytes));
        }

        private static Figure Share(string name, Dictionary<(string Format, int Points), long> totals) =>
            new(name, (_, run) =>
                (int)run.Parameters[nameof(Points)] is var points
                && totals.TryGetValue(((string)run.Parameters[nameof(Format)], points), out var total)
                    ? (double)total / points
                    : null
            );
    }
}
