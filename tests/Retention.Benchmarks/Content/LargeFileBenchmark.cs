using System.Globalization;
using Retention.Benchmarks.Batches;

namespace Retention.Benchmarks.Content;

/// <summary>How much one server grows while it receives and processes a large file. It needs Linux's /proc.</summary>
internal static class LargeFileBenchmark
{
    private const int FileBytes = 160_000_000;
    private const int WarmingBytes = 2_000_000;
    private const double MaxGrowth = 1.5;

    /// <param name="only">Names of the files to try; none for all.</param>
    public static async Task<int> RunAsync(string[] only)
    {
        (string Name, Action<string, int> Write)[] kinds =
        [
            ("gc-ms.cdf", LargeFiles.WriteGcMs),
            ("gc-ms.mzML", LargeFiles.WriteMzMl),
            ("trace.csv", LargeFiles.WriteTextTrace),
            ("trace.cdf", LargeFiles.WriteBinaryTrace),
        ];
        var chosen = Array.FindAll(kinds, kind => only.Length == 0 || only.Contains(kind.Name));
        if (chosen.Length < only.Length)
        {
            Console.Error.WriteLine($"The files are {string.Join(", ", kinds.Select(kind => kind.Name))}.");
            return 2;
        }
        using var folder = new TempFolder();
        await using var s3 = RunningS3.IsInstalled ? await new RunningS3().StartAsync() : null;
        var isWithinBar = true;
        Console.WriteLine("| File | Store | Peaks | Resident, MB | Over the file's size | Private, MB |");
        foreach (var (name, write) in chosen)
        {
            var small = folder.PathOf($"small-{name}");
            var large = folder.PathOf(name);
            write(small, WarmingBytes);
            write(large, FileBytes);
            isWithinBar &= await MeasureAsync(small, large, null);
            if (s3 is not null)
                isWithinBar &= await MeasureAsync(small, large, s3);
        }
        Console.WriteLine($"The bar of {MaxGrowth} times the file's size is {(isWithinBar ? "met" : "NOT met")}.");
        return isWithinBar ? 0 : 1;
    }

    private static async Task<bool> MeasureAsync(string small, string large, RunningS3? s3)
    {
        await using var server = new RunningServer();
        foreach (var (name, value) in s3?.Variables() ?? [])
            server.Variables[name] = value;
        await server.StartAsync();
        async Task<int> SubmitAsync(string file)
        {
            var outcome = await server.RunAsync("submit", file, "--instrument", "gc", "--wait", "--json");
            return outcome.Json()["runs"]![0]!["peaks"]!.AsArray().Count;
        }

        await SubmitAsync(small);
        var id = server.Process.Id;
        // As proc(5) says, this resets the peak of resident memory.
        await File.WriteAllTextAsync($"/proc/{id}/clear_refs", "5");
        var residentBefore = PeakResidentBytes(id);
        var ownBefore = ProcessMeter.OwnMegabytes(id);
        var ownPeak = ownBefore;
        var submitting = SubmitAsync(large);
        while (await Task.WhenAny(submitting, Task.Delay(10)) != submitting)
            ownPeak = Math.Max(ownPeak, ProcessMeter.OwnMegabytes(id));

        var growth = PeakResidentBytes(id) - residentBefore;
        var ratio = growth / new FileInfo(large).Length;
        Console.WriteLine(
            $"| {Path.GetFileName(large)} | {(s3 is null ? "PostgreSQL" : "S3")} | {await submitting} "
                + $"| {growth / 1e6:F0} | {ratio:F2} | {(ownPeak - ownBefore) * (1 << 20) / 1e6:F0} |"
        );
        return ratio <= MaxGrowth;
    }

    private static double PeakResidentBytes(int id) =>
        File.ReadLines($"/proc/{id}/status")
            .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            .Where(words => words is ["VmHWM:", _, "kB"])
            .Sum(words => 1024 * double.Parse(words[1], CultureInfo.InvariantCulture));
}
