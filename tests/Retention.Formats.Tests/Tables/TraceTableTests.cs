using Retention.Formats.Methods;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Formats.Tests.Tables;

public class TraceTableTests
{
    private const int Points = 120;

    [Theory]
    [InlineData("Time,RI (mV)\n", "{1},{2}\n", "")]
    [InlineData("Time,Height\n", "{1},{2}\n", "")]
    [InlineData("rt,mz,intensity\n", "{1},93.07,{2}\n", "")]
    [InlineData("Name,Time,mV\n", "oil,{1},{2}\n", "")]
    [InlineData("Data Point,Time,mV\n", "{0},{1},{2}\n", "")]
    [InlineData("", "{0}\t{1}\t{2}\n", "EOT\n")]
    [InlineData("X units: sec\nTime,Signal\n", "{3},{2}\n", "")]
    [InlineData("Time,Signal\ns,mV\nFID,front\n", "{3},{2}\n", "Highest,2000\n")]
    [InlineData("# time in seconds\n", "{3} {2}\n", "")]
    [InlineData("Time in s Signal\n", "{3} {2}\n", "")]
    public void A_trace_is_told_by_its_values(string head, string row, string foot) =>
        AssertIsMade(Assert.Single(Made.Read(head + Rows(row) + foot).Channels));

    [Fact]
    public void Traces_side_by_side_keep_their_own_times()
    {
        var channels = Made.Read("Time,UV,Time,FLD\n" + Rows("{3},1,{1},{2}\n") + "99,1,,\n").Channels;

        Assert.Equal(Points + 1, channels[0].Trace.Count);
        AssertIsMade(channels[1]);
    }

    [Theory]
    [InlineData("sample,time,signal\n", "A,{1},1\n", "", "B,{1},{2}\n")]
    [InlineData(
        "#A\n#Point,X(Minutes),Y(Counts)\n",
        "{0},{1},1\n",
        "#B\n#Point,X(Minutes),Y(Counts)\n",
        "{0},{1},{2}\n"
    )]
    public void Traces_one_under_the_other_are_channels(string head, string first, string between, string second)
    {
        var channels = Made.Read(head + Rows(first) + between + Rows(second)).Channels;

        Assert.Equal(["A", "B"], channels.Select(channel => channel.Name));
        AssertIsMade(channels[1]);
    }

    [Theory]
    [InlineData("RT,Area %\n1.6,15\n2.1,5\n4.4,80")]
    [InlineData("Time,%\n1.6,15\n2.1,5\n4.4,70\n4.5,10")]
    public void A_few_percentages_are_peaks_with_a_warning(string text)
    {
        var recording = Made.Read(text);

        Assert.Equal(15, recording.PeakTable![0].Area);
        Assert.Contains("only percentages", Assert.Single(recording.Warnings));
    }

    [Theory]
    [InlineData("ml,mAU\n", "{1},{2}\n")]
    [InlineData("Scan,Intensity\n", "{0},{2}\n")]
    public void An_axis_that_is_no_time_is_warned_of(string head, string row) =>
        Assert.Contains("is no time", Assert.Single(Made.Read(head + Rows(row)).Warnings));

    [Fact]
    public void Decimal_commas_between_commas_are_refused() =>
        Assert.Contains(
            "both the columns and the decimals",
            Assert.Throws<InputException>(() => Made.Read(Rows("{1},{2}\n").Replace('.', ','))).Message
        );

    [Theory]
    [InlineData(null, true)]
    [InlineData("UV", false)]
    public void A_pumps_log_is_not_taken_for_the_signal_in_silence(string? channel, bool isWarned)
    {
        var recording = Made.Read("Time (min),Pump (bar),UV (mAU)\n" + Rows("{1},100,{2}\n"));

        var warnings = Measurer.Measure(recording, new Method { Channel = channel }).Warnings;

        Assert.Equal(isWarned, warnings.Any(warning => warning.Contains("such as 'UV'")));
    }

    private static string Rows(string row) =>
        Made.Rows(Points, i =>
            string.Format(
                System.Globalization.CultureInfo.InvariantCulture,
                row,
                i,
                $"{Made.TimeMin(i):F2}",
                $"{Made.Signal(i):F4}",
                $"{60 * Made.TimeMin(i):F1}"
            )
        );

    private static void AssertIsMade(Channel channel)
    {
        Assert.Equal(Points, channel.Trace.Count);
        Assert.Equal(Made.TimeMin(21), channel.Trace.TimesMin.Span[21], 1e-9);
        Assert.Equal(Made.Signal(21), channel.Trace.Signal.Span[21], 1e-9);
    }
}
