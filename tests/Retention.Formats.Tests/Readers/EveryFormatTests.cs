using CsCheck;
using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class EveryFormatTests
{
    public static TheoryData<string> Formats => [.. Made.Formats];

    /// <summary>The formats that state their length, or have a closing mark.</summary>
    public static TheoryData<string> SelfChecking =>
        [.. Made.Formats.Except(["csv", "semicolons", "utf-16", "waters", "chromtab"])];

    [Theory, MemberData(nameof(Formats))]
    public void Every_point_is_read_as_it_was_written(string format)
    {
        foreach (var points in (int[])[40, 700])
        {
            var recording = Made.Read(Made.File(format, points));

            var trace = recording.Channels[0].Trace;
            Assert.Equal(points, trace.Count);
            for (var i = 0; i < points; i++)
            {
                Assert.Equal(Made.TimeMin(i), trace.TimesMin.Span[i], 1e-8);
                Assert.Equal(format == "ch8" ? Made.Raw(i) : Made.Signal(i), trace.Signal.Span[i], 1e-9);
            }
            Assert.Empty(recording.Warnings);
        }
    }

    [Theory]
    [InlineData("andi", "andi", "mV", "analyst")]
    [InlineData("andi-ms", "andi-ms", null, "analyst")]
    [InlineData("mzml", "mzml", null, null)]
    [InlineData("ch8", "agilent-ch", null, "analyst")]
    [InlineData("ch81", "agilent-ch", "mV", "analyst")]
    [InlineData("ch130", "agilent-ch", "mV", "analyst")]
    [InlineData("d", "agilent-d", "mV", "analyst")]
    [InlineData("dx", "agilent-dx", "mV", "analyst")]
    [InlineData("chromtab", "agilent-csv", null, null)]
    [InlineData("shimadzu", "shimadzu", "mV", "analyst")]
    [InlineData("chromeleon", "chromeleon", "mV", "analyst")]
    [InlineData("waters", "waters", null, "analyst")]
    [InlineData("ezchrom", "ezchrom", "mV", "analyst")]
    public void The_unit_and_the_injection_are_read(string format, string name, string? unit, string? @operator)
    {
        var recording = Made.Read(Made.File(format));

        var (channel, injection) = (recording.Channels[0], recording.Channels[0].Injection);
        Assert.Equal(
            (name, unit, "mix 1", @operator),
            (recording.Format, channel.Unit, injection.Sample, injection.Operator)
        );
        Assert.Equal(new DateTimeOffset(2021, 2, 27, 17, 18, 7, TimeSpan.Zero), injection.AcquiredAt);
    }

    [Theory, MemberData(nameof(SelfChecking))]
    public void A_file_that_lost_its_last_points_is_refused_wherever_it_was_cut(string format)
    {
        var whole = Made.File(format);
        // Less than two points can go unseen: the last digits of a text, or the rounding of a header's times.
        for (var length = 0; length < whole.Length - 18; length += length < whole.Length - 500 ? 13 : 1)
            Assert.StartsWith("made: ", Assert.Throws<InputException>(() => Made.Read(whole[..length])).Message);
    }

    [Theory, MemberData(nameof(Formats))]
    public void A_corrupted_file_gives_a_sound_result_or_a_refusal_that_names_it(string format)
    {
        var whole = Made.File(format);
        // Long headers are mostly zeros, so the bytes next to filled ones are the likelier targets.
        var filled = Enumerable
            .Range(0, whole.Length)
            .Where(i => whole.AsSpan(i, Math.Min(4, whole.Length - i)).ContainsAnyExcept((byte)0))
            .ToArray();
        byte[] telling = [0, 0x7F, 0x80, 0xFF, .. "\"\n\t,;-9e["u8];
        var change = Gen.Select(
            Gen.Int[0, filled.Length - 1].Select(i => filled[i]),
            Gen.OneOf(Gen.Byte, Gen.Int[0, telling.Length - 1].Select(i => telling[i]))
        );
        var damage = Gen.Select(change.Array[1, 6], Gen.Int[0, 4 * whole.Length]);
        var random = new PCG(1, 20);

        for (var attempt = 0; attempt < 400; attempt++)
        {
            var (changes, length) = damage.Generate(random, null, out _);
            var file = whole.ToArray();
            foreach (var (at, value) in changes)
                file[at] = value;
            AssertSoundOrRefused(file[..Math.Min(length, file.Length)]);
        }
    }

    private static void AssertSoundOrRefused(byte[] file)
    {
        Recording recording;
        try
        {
            recording = Made.Read(file);
        }
        catch (InputException refusal)
        {
            Assert.Equal("made", refusal.File);
            return;
        }
        Assert.True(recording.Channels.Count > 0 || recording.PeakTable?.Count > 0);
        foreach (var channel in recording.Channels)
        {
            var times = channel.Trace.TimesMin.ToArray();
            Assert.True(
                times
                    .Concat(channel.Trace.Signal.ToArray())
                    .Concat(channel.VendorPeaks.Select(peak => peak.TimeMin))
                    .All(double.IsFinite)
            );
            Assert.True(times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second));
        }
    }
}
