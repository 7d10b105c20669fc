using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class AgilentFolderTests
{
    [Fact]
    public void A_folder_offers_its_detectors_then_its_mass_spectrometer_then_its_wavelengths()
    {
        var folder = Made.Zip(
            ("run.D/DAD1.UV", Made.File("uv131")),
            ("run.D/data.ms", Made.File("ms")),
            ("run.D/dataSim.ms", Made.File("ms")),
            ("run.D/FID1A.ch", Made.File("ch179")),
            ("run.D/MSD2.MS", SpectraFiles.Ms(40, description: "MSD2, Initial Scan Range=100-900"))
        );

        var channels = Made.Read(folder).Channels;

        Assert.Equal(
            ["FID1A", "TIC", "TIC SIM", "MSD2 TIC", "254 nm", "256.5 nm", "259 nm"],
            channels.Select(channel => channel.Name)
        );
        Assert.Equal([null, false, true, false], channels.Take(4).Select(channel => channel.Scans?.Kind.IsSelectedIon));
    }

    [Fact]
    public void Cut_spectra_refuse_a_folder_only_where_it_has_no_other_signal()
    {
        var cut = ("run.D/data.ms", Made.File("ms")[..^5]);

        var refusal = Assert.Throws<InputException>(() => Made.Read(Made.Zip(cut)));
        var recording = Made.Read(Made.Zip(cut, ("run.D/FID1A.ch", Made.File("ch179"))));

        Assert.StartsWith("run.D/data.ms, byte ", refusal.Place);
        Assert.Single(recording.Channels);
        Assert.Contains("run.D/data.ms, byte ", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void Ions_are_unpacked_from_their_powers_of_eight()
    {
        var scan = Made.Read(Made.File("ms")).Channels[0].Scans!.Read().Last();

        Assert.Equal(Made.TimeMin(39), scan.TimeMin);
        Assert.Equal([43, 71.1], scan.Masses);
        Assert.Equal([1000, 192], scan.Intensities);
    }

    [Fact]
    public void A_total_that_differs_from_the_directory_is_refused()
    {
        var file = Made.File("ms");
        file[SpectraFiles.FirstScanAt + 3 * SpectraFiles.ScanBytes - 2]++;

        Assert.Contains("scan 3 differs", Assert.Throws<InputException>(() => Made.Read(file)).Message);
    }

    [Theory]
    [InlineData("06 Jun 24  02:31 pm", "2024-06-06T14:31:00+00:00")]
    [InlineData("26 Nov 13   6:14 am -0500", "2013-11-26T06:14:00-05:00")]
    [InlineData("17 SEP 104  10:28", "2004-09-17T10:28:00+00:00")]
    public void The_dates_of_mass_spectrometers_are_read(string stated, string moment)
    {
        var injection = Made.Read(SpectraFiles.Ms(40, stated)).Channels[0].Injection;

        Assert.Equal(moment, $"{injection.AcquiredAt:yyyy-MM-ddTHH:mm:sszzz}");
    }

    [Theory]
    [InlineData("My_Report.TXT", 1236)]
    [InlineData("AUTO_REPORT01.csv", 30)]
    public void A_report_is_found_by_the_end_of_its_name(string name, double area)
    {
        var report = name.EndsWith("TXT", StringComparison.Ordinal)
            ? AgilentFiles.PrintedReport
            : AgilentFiles.ReportTable;
        var folder = Made.Zip(
            ("a.D/FID1A.ch", Made.File("ch179")),
            ("a.D/data.ms", Made.File("ms")),
            ($"a.D/{name}", Made.Utf16(report))
        );

        var channels = Made.Read(folder).Channels;

        Assert.Equal(area, channels[0].VendorPeaks[0].Area);
        Assert.Empty(channels[1].VendorPeaks);
    }

    [Fact]
    public void A_report_alone_is_a_peak_table_however_it_was_saved()
    {
        var resaved = AgilentFiles.ReportTable.Replace(',', ';').Replace('.', ',').Replace("\"", "");

        foreach (
            var file in (byte[][])
                [Made.Utf16(AgilentFiles.ReportTable), Made.Utf8(resaved), Made.Utf8($"Run 7\n\n{resaved}")]
        )
        {
            var peaks = Made.Read(file).PeakTable!.Select(peak => (peak.TimeMin, peak.Area!.Value, peak.Height!.Value));
            Assert.Equal([(0.569, 30, 6.5), (1.25, 120, 14), (3.5, 50, 8.75)], peaks);
        }
    }

    [Fact]
    public void A_report_with_names_in_place_of_heights_gives_the_names()
    {
        var peak = Assert.Single(
            Made.Read("1,0.9,\"    \",0,0,0,\"methane\"\n2,1.5,\"MM  \",0.04,18.5,100,\"ethanol\"\n").PeakTable!
        );

        Assert.Equal((1.5, 18.5, null, "ethanol"), (peak.TimeMin, peak.Area, peak.Height, peak.Name));
    }

    [Fact]
    public void A_report_that_lost_a_row_is_refused_and_never_a_trace()
    {
        var cut = AgilentFiles.ReportTable[..AgilentFiles.ReportTable.LastIndexOf("3,3.5", StringComparison.Ordinal)];

        Assert.Contains("ChemStation peak report", Assert.Throws<InputException>(() => Made.Read(cut)).Message);
    }
}
