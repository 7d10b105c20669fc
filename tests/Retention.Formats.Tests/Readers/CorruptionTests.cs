using System.Text;
using CsCheck;
using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

/// <summary>
/// Seeded damage to a file of each format. No damage may crash a reader, hang it, or make it claim much memory.
/// </summary>
public class CorruptionTests
{
    private const int Attempts = 400;

    // The files have a few kilobytes, and a length taken on trust from a damaged header would claim far more than this.
    private const long MaxAllocatedBytes = 16_000_000;

    // Only a reader that hangs comes near this.
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    public static TheoryData<string> Formats => [.. Made.Formats];

    [Theory, MemberData(nameof(Formats))]
    public async Task A_corrupted_file_gives_a_sound_result_or_a_refusal_that_names_it(string format)
    {
        var whole = Made.File(format);
        var original = Made.Read(whole).Channels[0].Trace.Signal.ToArray();

        var results = await ReadEachAsync(Corruptions(whole));

        // A reader that refused everything, or nothing, would otherwise pass.
        Assert.InRange(results.Count(result => result is not null), 1, results.Count - Attempts / 20);
        var hasChecksum = format is "gzip" or "d" or "dx";
        foreach (var result in results.OfType<Recording>().Where(result => hasChecksum && result.Warnings.Count == 0))
            Assert.Equal(original, result.Channels[0].Trace.Signal.ToArray());
    }

    [Theory]
    [InlineData("lcd")]
    [InlineData("gcd")]
    [InlineData("ezchrom-dat")]
    public async Task A_corrupted_stream_in_a_sound_container_gives_a_sound_result_or_a_refusal(string format)
    {
        var streams =
            format == "ezchrom-dat"
                ? CompoundFiles.EzChrom(40)
                : CompoundFiles.Shimadzu(format[..2].ToUpperInvariant(), 40);
        var files = streams
            .Where(stream => stream.Value.Length > 0)
            .SelectMany(stream =>
                Corruptions(stream.Value)
                    .Take(Attempts / 4)
                    .Select(content => new Dictionary<string, byte[]>(streams) { [stream.Key] = content }.Pack())
            );

        var results = await ReadEachAsync(files);

        Assert.InRange(results.Count(result => result is not null), results.Count / 10, results.Count * 9 / 10);
    }

    [Fact]
    public async Task A_corrupted_peak_report_gives_peaks_or_a_refusal_that_names_it()
    {
        var results = await ReadEachAsync(Corruptions(Made.Utf8(AgilentFiles.ReportTable)));

        Assert.InRange(results.Count(result => result?.Format == "agilent-report"), 1, Attempts * 9 / 10);
    }

    [Theory]
    [InlineData("ms")]
    [InlineData("uv31")]
    [InlineData("ezchrom-dat")]
    [InlineData("bioanalyzer")]
    [InlineData("gaml")]
    [InlineData("fusion")]
    [InlineData("allotrope")]
    public void Damage_to_a_label_leaves_the_trace_as_it_was(string format)
    {
        var file = Made.File(format);
        var original = Made.Read(file).Channels[0].Trace.Signal.ToArray();
        Encoding.ASCII.GetBytes("m#?").CopyTo(file, file.AsSpan().IndexOf("mix 1"u8));

        var channel = Made.Read(file).Channels[0];

        Assert.Equal("m#? 1", channel.Injection.Sample);
        Assert.Equal(original, channel.Trace.Signal.ToArray());
    }

    /// <summary>
    /// Copies with a few bytes, or whole 32-bit numbers, changed. A quarter of them are also cut off.
    /// </summary>
    private static IEnumerable<byte[]> Corruptions(byte[] whole)
    {
        // Long headers are mostly zeros, so the bytes next to filled ones are the likelier targets.
        var filled = Enumerable
            .Range(0, whole.Length)
            .Where(i => whole.AsSpan(i, Math.Min(4, whole.Length - i)).ContainsAnyExcept((byte)0))
            .ToArray();
        byte[] telling = [0, 1, 2, 0x7F, 0x80, 0xFF, .. "\"\n\t,;-9e[{<"u8];
        byte[][] lengths =
        [
            [0xFF, 0xFF, 0xFF, 0xFF],
            [0x02, 0xFF, 0xFF, 0x02],
            [0x7F, 0xFF, 0xFF, 0x7F],
            [0, 0, 0, 0],
        ];
        var bytes = Gen.OneOf(Gen.Byte.Array[1], AnyOf(telling).Array[1], AnyOf(lengths));
        var change = Gen.Select(AnyOf(filled), bytes);
        var damage = Gen.Select(Gen.OneOf(change.Array[1], change.Array[1, 6]), Gen.Int[0, 4 * whole.Length]);
        var random = new PCG(1, 20);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            var (changes, length) = damage.Generate(random, null, out _);
            var file = whole.ToArray();
            foreach (var (at, values) in changes)
                values.AsSpan(0, Math.Min(values.Length, file.Length - at)).CopyTo(file.AsSpan(at));
            yield return file[..Math.Min(length, file.Length)];
        }
    }

    private static Gen<T> AnyOf<T>(T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    private static Task<List<Recording?>> ReadEachAsync(IEnumerable<byte[]> files)
    {
        var cancellationToken = TestContext.Current.CancellationToken;
        return Task.Run(() => files.Select(ReadSoundly).ToList(), cancellationToken)
            .WaitAsync(Deadline, cancellationToken);
    }

    /// <summary>Null for a file that is refused.</summary>
    private static Recording? ReadSoundly(byte[] file)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        Recording? recording = null;
        try
        {
            recording = Made.Read(file);
            AssertSound(recording);
        }
        catch (InputException refusal)
        {
            // Spectra are decoded later than the trace, by a caller that then names the file.
            Assert.Equal(recording is null ? "made" : null, refusal.File);
        }
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MaxAllocatedBytes);
        return recording;
    }

    private static void AssertSound(Recording recording)
    {
        Assert.True(recording.Channels.Count > 0 || recording.PeakTable?.Count > 0);
        foreach (var channel in recording.Channels)
        {
            var times = channel.Trace.TimesMin.ToArray();
            var peaks = channel.VendorPeaks.SelectMany(peak =>
                (double[])[peak.TimeMin, peak.Area ?? 0, peak.Height ?? 0]
            );
            Assert.True(times.Concat(channel.Trace.Signal.ToArray()).Concat(peaks).All(double.IsFinite));
            Assert.True(times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second));
            if (channel.Scans is { } scans)
                Assert.All(scans.Read().ToList(), scan => Assert.Equal(scan.Masses.Length, scan.Intensities.Length));
        }
    }
}
