using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Tests.Tables;

public class TimeHeadingTests
{
    [Theory]
    [InlineData("RT (MS)")]
    [InlineData("Time MS")]
    public void MS_is_refused_until_the_unit_is_given(string heading)
    {
        var trace = $"{heading},Signal\n" + Made.Rows(1000, i => $"{i},{i % 7}\n");
        var peaks = $"Name,{heading},Area\nnonane,3.5,100\n";

        Assert.Contains("detector or milliseconds", Assert.Throws<InputException>(() => Made.Read(trace)).Message);
        Assert.Contains("detector or milliseconds", Assert.Throws<InputException>(() => Made.Read(peaks)).Message);
        Assert.Equal(3.5, Read(peaks, TimeUnit.Min).PeakTable![0].TimeMin);
    }

    [Fact]
    public void A_second_time_column_headed_MS_has_the_unit_of_the_first()
    {
        var text = "Time (min),UV,Time MS,TIC\n" + Made.Rows(40, i => $"{i},{i % 7},{i}.5,{i % 5}\n");

        Assert.Equal([0, 0.5], Made.Read(text).Channels.Select(channel => channel.Trace.TimesMin.Span[0]));
    }

    [Theory]
    [InlineData("Time (h),Signal\n0,1\n1,2\n")]
    [InlineData("time_hours,Signal\n0,1\n1,2\n")]
    [InlineData("Name,RT [hr],Area\nnonane,0.5,100\n")]
    public void Hours_are_refused_whatever_unit_is_given(string text) =>
        Assert.Contains("Convert the times", Assert.Throws<InputException>(() => Read(text, TimeUnit.Min)).Message);

    private static Recording Read(string text, TimeUnit unit) =>
        Recording.Read(new SourceFile("made", Made.Utf8(text)), unit);
}
