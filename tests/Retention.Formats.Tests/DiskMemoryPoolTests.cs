using System.Text;
using System.Text.Json;
using Retention.Formats.Andi;
using Retention.Science;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Formats.Tests;

public sealed class DiskMemoryPoolTests
{
    [Fact]
    public void Integration_gives_the_same_bits_with_its_working_copies_on_disk()
    {
        var trace = Recording
            .Read(SourceFile.Open(Path.Combine(Checkout.Root, "examples", "gc", "oil.csv")))
            .Channels[0]
            .Trace;
        Integration Integrate() => PeakIntegrator.Integrate(trace, Technique.GcProgrammed, new());
        using var disk = new DiskMemoryPool();

        var onDisk = WorkingMemory.From(disk, Integrate);

        Assert.NotEmpty(onDisk.Peaks);
        Assert.Equal(
            JsonSerializer.Serialize(Integrate(), ResultJson.Options),
            JsonSerializer.Serialize(onDisk, ResultJson.Options)
        );
    }

    [Theory]
    [InlineData("andi")]
    [InlineData("plain")]
    [InlineData("titled")]
    public void A_long_trace_is_read_to_disk_unchanged(string kind)
    {
        double[] times = [.. Enumerable.Range(0, WorkingMemory.ShortTracePoints + 1).Select(i => i / 4.0)];
        var signal = Array.ConvertAll(times, time => 1 + time % 7);
        var title = kind == "titled" ? "A long run\n" : "";
        var content =
            kind == "andi"
                ? AndiWriter.Write(new("FID", "pA", new(times, signal)), [])
                : Encoding.UTF8.GetBytes(
                    $"{title}time (min),signal\n{string.Join('\n', times.Zip(signal, (time, value) => $"{time},{value}"))}"
                );
        using var disk = new DiskMemoryPool();

        var trace = WorkingMemory.From(disk, () => Recording.Read(new("long", content))).Channels[0].Trace;

        Assert.True(trace.TimesMin.Span.SequenceEqual(times));
        Assert.True(trace.Signal.Span.SequenceEqual(signal));
        disk.Dispose();
        Assert.Throws<ObjectDisposedException>(() => trace.Signal.Span[0]);
    }

    [Fact]
    public async Task Numbers_survive_the_release_of_their_pages_and_cannot_be_reached_once_handed_back()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Pages are released on Linux only.");
        using var disk = new DiskMemoryPool();
        var memory = disk.Rent(100_000).Memory;
        memory.Span.Fill(1.5);

        await Until.TrueAsync(() => Task.FromResult(!HasResidentPages()));

        Assert.Equal(-1, memory.Span.IndexOfAnyExcept(1.5));
        disk.Dispose();
        Assert.Throws<ObjectDisposedException>(() => memory.Span[0]);
    }

    // As proc(5) describes smaps: a line that names the file, and then its figures.
    private static bool HasResidentPages()
    {
        var figures = File.ReadAllText("/proc/self/smaps")
            .Split("/retention-")
            .Skip(1)
            .Where(rest => rest[32..].StartsWith(" (deleted)", StringComparison.Ordinal))
            .ToList();
        Assert.NotEmpty(figures);
        return figures.Exists(rest =>
            !rest.Split('\n')
                .First(line => line.StartsWith("Rss:", StringComparison.Ordinal))
                .EndsWith(" 0 kB", StringComparison.Ordinal)
        );
    }
}
