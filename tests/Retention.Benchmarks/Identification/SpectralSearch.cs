using System.Diagnostics;
using Retention.Formats.Libraries;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra;

namespace Retention.Benchmarks.Identification;

/// <summary>
/// Names 200 peaks from an MSP file of 300,000 simulated spectra, and compares that with matching every entry.
/// </summary>
/// <remarks>The run has no ladder, so no index narrows the search. Times are the processor's.</remarks>
internal static class SpectralSearch
{
    private const int Entries = 300_000;
    private const int Peaks = 200;
    private const int Repeats = 5;
    private const double MinSpeedUp = 20;
    private const long MaxBytes = 1_000_000_000;

    public static int Run()
    {
        var path = Path.GetTempFileName();
        try
        {
            SimulatedSpectra.WriteLibrary(path, Entries);
            var library = Timed($"Read {new FileInfo(path).Length / 1e6:F0} MB of MSP", () =>
                LibraryFile.Open(path)
            ).Value;
            return Compare(library) ? 0 : 1;
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static bool Compare(Library library)
    {
        var random = new Random(2);
        var run = new Measurement
        {
            Peaks =
            [
                .. Enumerable
                    .Range(1, Peaks)
                    .Select(minute => new Peak
                    {
                        TimeMin = minute,
                        Spectrum = SimulatedSpectra.Measure(library.Entries[random.Next(Entries)].Spectrum!, random),
                    }),
            ],
            Facts = new() { MassRange = SimulatedSpectra.Range },
        };
        RunResult Name() => RunEvaluator.Evaluate(run, new Method(), null, [library]);

        var first = Timed("Build the index and name the peaks", Name);
        var again = Enumerable.Range(0, Repeats).Select(_ => Timed("Name the peaks", Name).Seconds).Order().ToList();
        var every = Timed("Compare each peak with every entry", () =>
            run.Peaks.Select(peak => Leader(peak, library)).ToList()
        );

        var same = first
            .Value.Peaks.Where(
                (peak, i) => peak.SpectralCandidates is [var leader, ..] && leader.Name == every.Value[i]
            )
            .Count();
        var speedUp = every.Seconds / again[Repeats / 2];
        var bytes = Process.GetCurrentProcess().PeakWorkingSet64;
        Console.WriteLine(
            $"Ions in an entry: {library.Entries.Average(entry => entry.Spectrum!.Ions.Length):F0} on average"
        );
        Console.WriteLine(
            $"Speed-up: {speedUp:F0} (at least {MinSpeedUp}); {every.Seconds / first.Seconds:F0} with the "
                + "index's building"
        );
        Console.WriteLine($"Same leader: {same} of {Peaks}");
        Console.WriteLine($"Peak memory: {bytes / 1e6:F0} MB (under {MaxBytes / 1e6:F0})");
        return same == Peaks && speedUp >= MinSpeedUp && bytes < MaxBytes;
    }

    private static string Leader(Peak peak, Library library)
    {
        var matcher = new SpectrumMatcher(peak.Spectrum!, SimulatedSpectra.Range);
        return library.Entries.MaxBy(entry => matcher.Match(entry.Spectrum!))!.Name;
    }

    private static (T Value, double Seconds) Timed<T>(string label, Func<T> work)
    {
        var before = Environment.CpuUsage.TotalTime;
        var value = work();
        var seconds = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
        Console.WriteLine($"{label}: {seconds:F2} s");
        return (value, seconds);
    }
}
