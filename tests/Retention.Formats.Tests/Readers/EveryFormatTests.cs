using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class EveryFormatTests
{
    // EZChrom stores its step in single precision.
    private const double SinglePrecisionMin = 5e-7;

    public static TheoryData<string> Formats => [.. Made.Formats];

    /// <summary>
    /// The formats that state their length, or have a closing mark. Compound files may end in unused bytes.
    /// </summary>
    public static TheoryData<string> SelfChecking =>
        [.. Made.Formats.Except(["csv", "semicolons", "utf-16", "waters", "chromtab", "lcd", "gcd", "ezchrom-dat"])];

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
                Assert.Equal(
                    Made.TimeMin(i),
                    trace.TimesMin.Span[i],
                    format == "ezchrom-dat" ? SinglePrecisionMin : 1e-8
                );
                Assert.Equal(Made.Stored(format, i), trace.Signal.Span[i], 1e-9);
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
    [InlineData("ms", "agilent-ms", null, "analyst")]
    [InlineData("uv31", "agilent-uv", "mAU", "analyst")]
    [InlineData("uv131", "agilent-uv", "mAU", "analyst")]
    [InlineData("lcd", "shimadzu-lcd", "mV", "analyst")]
    [InlineData("gcd", "shimadzu-lcd", "mV", "analyst")]
    [InlineData("ezchrom-dat", "ezchrom-dat", "mV", "analyst")]
    [InlineData("bioanalyzer", "bioanalyzer-xml", "FU", "analyst")]
    [InlineData("gaml", "gaml", "MILLIVOLTS", "analyst")]
    [InlineData("fusion", "fusion-json", null, null)]
    [InlineData("allotrope", "allotrope-json", "mAU", "analyst")]
    public void The_unit_and_the_injection_are_read(string format, string name, string? unit, string? @operator)
    {
        var recording = Made.Read(Made.File(format));

        var channel = recording.Channels[0];
        var injection = recording.Channels[0].Injection;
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
}
