using System.Text;
using Retention.Formats.Tables;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Signals;

namespace Retention.Formats.Tests.Readers;

public class DelimitedTests
{
    [Theory]
    [InlineData("time,signal\n0.5,999.5\n1,\"1,000.5\"\n2.5,-3\n")]
    [InlineData("Zeit;Signal\r\n0,5;999,5\r\n1;1.000,5\r\n2,5;-3\r\n")]
    [InlineData("0.5\t999.5\r1\t1000.5\r2.5\t-3")]
    [InlineData("  0.5   9.995E2\n  1.0   1000.5\n  2.5   -3\n")]
    [InlineData("Run 7, second try\n\nRET. TIME (S),Intensity,,\n30,999.5,,\n,,,\n60,1000.5,,\n150,-3,,\n")]
    [InlineData("Time,Signal\nms,mV\n30000,999.5\n60000,1000.5\n150000,-3\n")]
    [InlineData(",time_min,signal\n0,0.5,999.5\n1,1,1000.5\n2,2.5,-3\n")]
    [InlineData("Time （s）,Signal\n30,999.5\n60,1000.5\n150,-3\n")]
    [InlineData("sep=;\ntime;signal\n0,5;999,5\n1;1 000,5\n2,5;-3\n")]
    [InlineData("# time signal\n# 0.2 7\n0.5 999.5\n# 0.7 5000\n1 1000.5\n# a spike was here\n2.5 -3\n")]
    [InlineData("time,signal\n0.5,999.5\n# rinsed, then dried\n1,1000.5\n2.5,-3\n")]
    public void A_trace_reads_the_same_however_it_was_saved(string text)
    {
        var trace = Assert.Single(Made.Read(text).Channels).Trace;

        Assert.Equal([0.5, 1, 2.5], trace.TimesMin.ToArray());
        Assert.Equal([999.5, 1000.5, -3], trace.Signal.ToArray());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-8", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void The_encoding_is_found(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);

        var recording = Made.Read([
            .. withMark ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("time,signal (µV)\n0,1\n1,0\n"),
        ]);

        Assert.Equal("µV", recording.Channels[0].Unit);
    }

    [Theory]
    [InlineData("compound,time_min,carbon\noctane,2.5,8\nnonane,4,9\n")]
    [InlineData("Alkanes\nCompound_Name;Carbon_Number;RT (s)\nnonane;9;240\noctane;8;150\n")]
    [InlineData("Name      Carbon  Ret. Time\noctane    C8      2.5\nnonane    C9      4.0\n")]
    [InlineData("compound,time_min,carbon\noctane,2.5,8\nnonane,4,9\nTotal,6.5,17\n")]
    [InlineData("octane,8,2.5\nnonane,9,4\n")]
    [InlineData("file,sample,name,time_min,carbon\na,Total,octane,2.5,8\na,Sum,nonane,4,9\n,Total:,,6.5,\n")]
    public void A_peak_table_keeps_every_row_in_order_of_time(string text)
    {
        Assert.Equal(
            [("octane", 2.5, 8), ("nonane", 4, 9)],
            Made.Read(text).PeakTable!.Select(peak => (peak.Name, peak.TimeMin, peak.Carbon))
        );
    }

    [Fact]
    public void A_dash_in_the_row_of_units_is_no_unit() =>
        Assert.Equal("µV", Made.Read("time,signal (µV)\nmin,-\n0,1\n1,0\n").Channels[0].Unit);

    [Fact]
    public void A_table_knows_the_line_of_each_row()
    {
        var table = Table.Read(new SourceFile("t", Made.Utf8("a,b\r\nx,1\r\n\"two\r\nlines\",2\r\n\r\nz,3\r\n")));

        Assert.Equal([2, 3, 6], table.Rows.Select(row => row.Line));
    }

    [Fact]
    public void A_unit_that_is_given_serves_only_a_file_that_states_none()
    {
        static double Last(string text) =>
            Recording.Read(new SourceFile("t", Made.Utf8(text)), TimeUnit.S).Channels[0].Trace.TimesMin.Span[^1];

        Assert.Equal(10, Last("time,signal\n0,1\n600,0\n"));
        Assert.Equal(600, Last("time_min,signal\n0,1\n600,0\n"));
        Assert.Contains("--time-unit s", Assert.Single(Made.Read("time,signal\n0,1\n600,0\n").Warnings));
    }

    [Theory]
    [InlineData("", "made: the file is empty")]
    [InlineData("time,signal\n0,1\n1,NaN\n2,1\n", "line 3: the signal ('signal') is 'NaN'")]
    [InlineData("time,signal\n0,1\n2,1\n1,1\n", "line 4: time runs backwards")]
    [InlineData("time,signal\n0,1\n1,2\n2,", "line 4: the signal ('signal') is missing")]
    [InlineData("time (h),signal\n0,1\n1,2\n", "the unit of 'time (h)' is not known")]
    [InlineData("name,time\n1,2-diol,3.5\nethanol,4\n", "line 2: it has 3 cells")]
    [InlineData("name,time\n\"ethanol,3.5\nwater,4\n", "never closed")]
    [InlineData("Dear colleague,\nthe run failed.\n", "neither an instrument's file")]
    public void A_fault_is_named_with_its_line(string text, string message)
    {
        Assert.Contains(message, Assert.Throws<InputException>(() => Made.Read(text)).Message);
    }

    [Fact]
    public void A_fault_deep_in_a_long_file_is_named_too()
    {
        var text = Encoding.UTF8.GetString(Made.File("csv", 1000)).Replace("\n9.00,", "\n8.00,");

        Assert.Contains("line 902: time runs backwards", Assert.Throws<InputException>(() => Made.Read(text)).Message);
    }
}
