using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public sealed class AgilentTests : IDisposable
{
    private const string Csv = "1,0.2104,\"BB S\",0.01,1236.125,2000.5,100\r\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_whole_value_has_48_bits_whose_lower_32_are_unsigned()
    {
        long[] raw = [0x1_8000_0000, -0x1_8000_0001, 0x8000_0000];

        var trace = Made.Read(AgilentFiles.Signal("181", 3, i => raw[i])).Channels[0].Trace;

        Assert.Equal(raw.Select(value => value * Made.Scale), trace.Signal.ToArray());
    }

    [Fact]
    public void A_folder_its_archive_and_one_signal_in_it_give_each_signal_its_own_peaks()
    {
        var signal = folder.Write("run.D/TCD2B.CH", Made.File("ch181"));
        folder.Write("run.D/FID1A.ch", Made.File("ch179"));
        folder.Write("run.D/Report.TXT", Made.Utf16(AgilentFiles.PrintedReport));
        System.IO.Compression.ZipFile.CreateFromDirectory(folder.PathOf("run.D"), folder.PathOf("run.zip"));

        foreach (var channels in ((string[])["run.D", "run.zip"]).Select(name => Open(folder.PathOf(name)).Channels))
        {
            Assert.Equal(["FID1A", "TCD2B"], channels.Select(channel => channel.Name));
            Assert.Equal(
                [new VendorPeak(0.21, 1236, null, "mV*s") { Name = "ethyl acetate" }],
                channels[0].VendorPeaks
            );
            Assert.Equal([new VendorPeak(0.22, 77, 11, "mV*s")], channels[1].VendorPeaks);
        }
        Assert.Equal(77, Assert.Single(Open(signal).Channels[0].VendorPeaks).Area);
    }

    [Fact]
    public void The_report_with_the_most_digits_counts()
    {
        var signal = folder.Write("run.D/FID1A.ch", Made.File("ch179"));
        folder.Write("run.D/Report.TXT", Made.Utf16(AgilentFiles.PrintedReport));
        folder.Write("run.D/REPORT01.CSV", Made.Utf16(Csv));
        Assert.Equal([new VendorPeak(0.2104, 1236.125, 2000.5, "mV*s")], Open(signal).Channels[0].VendorPeaks);

        folder.Write(
            "run.D/Result.xml",
            Made.Utf16(
                """
                <?xml version="1.0" encoding="utf-16"?><ChemStationResult><Chromatograms><Signal><Description>FID1 A, </Description>
                <IntegrationResults><RetTime>0.210412</RetTime><Area>1236.12512</Area><Height>2e+003</Height></IntegrationResults></Signal></Chromatograms>
                <Results><Peak><SignalDesc>FID1 A, </SignalDesc><MeasRetTime>0.210412</MeasRetTime><Name>ester</Name></Peak></Results></ChemStationResult>
                """
            )
        );
        Assert.Equal(
            [new VendorPeak(0.210412, 1236.12512, 2000, "mV*s") { Name = "ester" }],
            Open(signal).Channels[0].VendorPeaks
        );
    }

    [Fact]
    public void A_table_that_names_no_signal_goes_only_to_a_lone_one()
    {
        var signal = folder.Write("run.D/FID1A.ch", Made.File("ch179"));
        folder.Write("run.D/REPORT01.CSV", Made.Utf16(Csv));
        Assert.Single(Open(signal).Channels[0].VendorPeaks);

        var other = folder.Write("run.D/TCD2B.ch", Made.File("ch179"));
        Assert.Empty(Open(signal).Channels[0].VendorPeaks);

        folder.Write("run.D/Report00.CSV", Made.Utf16("\"Signal 1\",\"TCD2 B, \",\"\"\r\n"));
        Assert.Empty(Open(signal).Channels[0].VendorPeaks);
        Assert.Single(Open(other).Channels[0].VendorPeaks);
    }

    [Fact]
    public void A_cut_off_report_costs_a_warning_and_not_the_trace()
    {
        var signal = folder.Write("run.D/FID1A.ch", Made.File("ch179"));
        folder.Write("run.D/Report.TXT", AgilentFiles.PrintedReport.Split("Totals")[0]);

        var recording = Open(signal);

        Assert.Empty(recording.Channels[0].VendorPeaks);
        Assert.Contains("Report.TXT: line 9: it is cut off", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void A_dx_gives_its_detectors_in_the_listed_order_and_is_held_to_their_counts()
    {
        Assert.Equal(["FID2B", "FID1A"], Made.Read(Made.File("dx")).Channels.Select(channel => channel.Name));
        Assert.Contains(
            "a.CH: the file states 41 points but holds 40",
            Assert.Throws<InputException>(() => Made.Read(AgilentFiles.Dx(40, 41))).Message
        );
    }

    [Fact]
    public void An_unknown_version_is_refused_by_its_number()
    {
        Assert.Contains(
            "version 132",
            Assert.Throws<InputException>(() => Made.Read(AgilentFiles.Signal("132", 40))).Message
        );
    }

    private static Recording Open(string path) => Recording.Read(SourceFile.Open(path));
}
