using System.Text;
using Retention.Formats.Sequences;
using Retention.Formats.Tests.Samples;
using Retention.Science.Methods;

namespace Retention.Formats.Tests.Readers;

public class TimeBasisTests
{
    [Theory]
    [InlineData(TimeBasis.Instant, "lcd gcd dx mzml gaml fusion allotrope")]
    [InlineData(TimeBasis.LocalClock, "ch8 ch81 ch130 d ms uv31 uv131 chromtab bioanalyzer")]
    [InlineData(TimeBasis.LocalClock, "shimadzu chromeleon waters ezchrom ezchrom-dat")]
    [InlineData(TimeBasis.LocalClockOrUtc, "andi andi-ms")]
    public void Each_reader_says_what_its_time_stands_for(TimeBasis basis, string formats) =>
        Assert.All(formats.Split(' '), format =>
            Assert.Equal(basis, Made.Read(Made.File(format)).Channels[0].Injection.TimeBasis)
        );

    [Theory]
    [InlineData("27.2.2021 17:18:07 UTC", TimeBasis.Instant)]
    [InlineData("27 Feb 21  5:18 pm -0500", TimeBasis.Instant)]
    [InlineData("2021-02-27T17:18:07+00:00", TimeBasis.Instant)]
    [InlineData("2021-02-27T17:18:07", TimeBasis.LocalClock)]
    [InlineData("2021-02-27", TimeBasis.LocalClock)]
    [InlineData("03/04/2021 17:18", null)]
    public void A_time_in_text_is_an_instant_only_if_it_states_a_zone(string stated, TimeBasis? basis)
    {
        var export = ExportFiles.Text("shimadzu").Replace("27.2.2021. 17:18:07", stated);

        Assert.Equal(basis, Made.Read(Encoding.UTF8.GetBytes(export)).Channels[0].Injection.TimeBasis);
    }

    [Fact]
    public void A_sequence_table_says_of_each_time_whether_it_is_a_clock_reading()
    {
        var table =
            "file,role,acquired\na.csv,sample,2025-03-01 08:30\nb.csv,sample,2025-03-01 09:30Z\nc.csv,sample,\n";

        var rows = SequenceTable.Read(new SourceFile("day.csv", Encoding.UTF8.GetBytes(table)), new Method()).Rows;

        Assert.Equal([true, false, false], rows.Select(row => row.IsClockTime));
    }

    // Its stamp is 20190110152600+0000, and its own attribute HP_injection_time is "10 Jan 19   3:26 pm +0100".
    [Fact]
    public void The_zero_offset_of_a_ChemStation_export_is_no_zone()
    {
        var file = File.ReadAllBytes(Checkout.Corpus("andi-chrom/agilent-hplc2.cdf"));

        Assert.Equal(TimeBasis.LocalClock, Made.Read(file).Channels[0].Injection.TimeBasis);
    }
}
