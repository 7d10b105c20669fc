using System.Text;
using Retention.Formats.Tests.Samples;
using Retention.Formats.Text;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class ExportTests
{
    [Theory]
    [InlineData("shimadzu", ',')]
    [InlineData("chromeleon", '\t')]
    [InlineData("waters", '\t')]
    [InlineData("chromtab", ',')]
    [InlineData("ezchrom", ',')]
    public void An_export_that_was_saved_again_reads_the_same(string format, char separator)
    {
        var text = ExportFiles.Text(format).ReplaceLineEndings("\n").Replace("mix 1", "µ-mix");
        var expected = Made.Read(text).Channels[0];
        byte[][] saved =
        [
            Made.Utf16(text.ReplaceLineEndings("\r\n")),
            Encoding.Latin1.GetBytes(text.ReplaceLineEndings("\r")),
            Made.Utf8(text.Replace("\n", $"{separator}{separator}\n{separator}\n")),
            Made.Utf8(separator == ',' ? text.Replace(',', ';').Replace("0.", "0,") : text.Replace('\t', ';')),
        ];

        foreach (var channel in saved.Select(file => Made.Read(file).Channels[0]))
        {
            Assert.Equal(
                (expected.Name, expected.Unit, "µ-mix"),
                (channel.Name, channel.Unit, channel.Injection.Sample)
            );
            Assert.Equal(expected.Trace.TimesMin.ToArray(), channel.Trace.TimesMin.ToArray());
            Assert.Equal(expected.Trace.Signal.ToArray(), channel.Trace.Signal.ToArray());
        }
    }

    [Theory]
    [InlineData("shimadzu", "0.02000,0", "0.02000,x", "line 27: the signal is 'x'")]
    [InlineData("shimadzu", "0.02000,0", "0.00500,0", "line 27: time runs backwards")]
    [InlineData("shimadzu", "0.02000,0", "0,02000,0", "line 27: it has more than 2 cells")]
    [InlineData("shimadzu", "# of Peaks,1", "# of Peaks,2", "states 2 peaks but holds 1")]
    [InlineData("shimadzu", "Points,40", "Points,2000000000", "states 2000000000 points but holds 40")]
    [InlineData("chromeleon", "Points\t40", "Points\t1.040", "states 1040 points but holds 40")]
    [InlineData("waters", "0.02\t0.000", "0.02", "line 5: the signal is missing")]
    [InlineData("chromtab", "0.020,0.000", "oops,0.000", "line 6: the time is 'oops'")]
    [InlineData("ezchrom", "40,3,Pts", "39,3,Pts", "states 42 points but holds 43")]
    [InlineData("ezchrom", ",0.001,", ",0,001,", "Y Axis Multiplier: it must hold a number")]
    public void A_fault_is_named_with_its_place(string format, string sound, string faulty, string message)
    {
        var refusal = Assert.Throws<InputException>(() => Made.Read(ExportFiles.Text(format).Replace(sound, faulty)));

        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void Shimadzu_peaks_go_to_their_detector_and_injection_and_logs_are_no_channels()
    {
        var first = ExportFiles.Text("shimadzu");

        var channels = Made.Read(
            first + first.Replace("mix 1", "mix, 2").Replace("Table(Detector A)", "Table(Detector B)")
        ).Channels;

        Assert.Equal(["mix 1", "mix, 2"], channels.Select(channel => channel.Injection.Sample));
        Assert.Equal([new VendorPeak(0.21, 1236000, 2000000, "µV*s") { Name = "1,2-diol" }], channels[0].VendorPeaks);
        Assert.Empty(channels[1].VendorPeaks);
    }

    [Fact]
    public void Chromeleon_points_that_disagree_with_the_stated_extremes_get_a_warning()
    {
        var recording = Made.Read(ExportFiles.Text("chromeleon").Replace("2.000,000000", "2,000000"));

        Assert.Contains("states a signal from -90 to 2,", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Each_ezchrom_channel_has_its_own_rate_scale_and_unit()
    {
        var voltage = Made.Read(ExportFiles.Text("ezchrom")).Channels[1];

        Assert.Equal("KV", voltage.Unit);
        Assert.Equal(1 / 60.0, voltage.Trace.TimesMin.Span[2], 1e-12);
        Assert.Equal(30, voltage.Trace.Signal.Span[2], 1e-9);
    }

    [Theory]
    [InlineData("\"SampleName\"\t\"Channel\"\r\"17\"\t\"254\"\r")]
    [InlineData("\"SampleName\"\t\"17\"\r\"Channel\"\t\"254\"\r")]
    public void Waters_fields_may_stand_in_rows_or_columns_and_be_numbers(string fields)
    {
        var channel = Made.Read(fields + "0\t1\r0.5\t2\r").Channels[0];

        Assert.Equal(("17", "254", 2), (channel.Injection.Sample, channel.Name, channel.Trace.Count));
    }

    [Theory]
    [InlineData("4/19/94 8:08:45 AM", "1994-04-19 08:08:45")]
    [InlineData("17 Dec 19  10:04 pm", "2019-12-17 22:04:00")]
    [InlineData("15/07/2014 2:05:03 PM", "2014-07-15 14:05:03")]
    [InlineData("02.02.2023 15:20:12", "2023-02-02 15:20:12")]
    [InlineData("20230810022700+0200", "2023-08-10 00:27:00")]
    [InlineData("3/10/2022 9:53:59 PM", null)]
    [InlineData("39910810022700+0200", null)]
    [InlineData("31/02/2022", null)]
    public void A_date_is_read_only_where_it_is_certain(string text, string? utc)
    {
        Assert.Equal(
            utc,
            Dates
                .Parse(text)
                ?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss", System.Globalization.CultureInfo.InvariantCulture)
        );
    }

    [Fact]
    public void An_ambiguous_date_is_kept_as_text_with_a_warning()
    {
        var recording = Made.Read(ExportFiles.Text("ezchrom").Replace("2/27/", "2/7/"));

        Assert.Equal(
            (null, "2/7/2021 5:18:07 PM"),
            (recording.Channels[0].Injection.AcquiredAt, recording.Channels[0].Injection.AcquiredText)
        );
        Assert.Contains("ambiguous", Assert.Single(recording.Warnings));
    }
}
