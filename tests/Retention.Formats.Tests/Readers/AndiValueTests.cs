using Retention.Formats.Tests.Samples;

namespace Retention.Formats.Tests.Readers;

public class AndiValueTests
{
    [Fact]
    public void A_chromatogram_is_multiplied_by_its_scale_factor()
    {
        var trace = ReadChromatogram(i => i, ("ordinate_values:scale_factor", "0.25")).Channels[0].Trace;

        Assert.Equal(5.25, trace.Signal.Span[21]);
    }

    [Theory]
    [InlineData("milliseconds")]
    [InlineData("Time-msec")]
    [InlineData("time in ms")]
    public void Times_in_milliseconds_are_honoured(string unit)
    {
        var chromatogram = ReadChromatogram(i => i, ("retention_unit", unit));
        var spectra = Made.Read(OpenFiles.AndiSpectra(40, i => 100 + i, ("scan_acquisition_time:units", unit)));

        Assert.Equal(0.001, chromatogram.Channels[0].Trace.TimesMin.Span[1], 1e-12);
        Assert.Equal(0.001, spectra.Channels[0].Trace.TimesMin.Span[1], 1e-12);
    }

    [Fact]
    public void A_null_value_is_a_missing_point_and_no_dip()
    {
        var recording = ReadChromatogram(i => i == 2 ? -9999 : i, ("ordinate_values:scale_factor", "2"));

        Assert.Equal([0, 2, 6], recording.Channels[0].Trace.Signal[..3].ToArray());
        Assert.Equal([0, 1, 3], recording.Channels[0].Trace.TimesMin[..3].ToArray());
        Assert.Contains("1 of 40 points are marked as missing", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void A_signal_that_passes_through_the_null_value_keeps_it()
    {
        var recording = ReadChromatogram(i => -10_010 + i);

        Assert.Equal(-9999, recording.Channels[0].Trace.Signal.Span[11]);
        Assert.Empty(recording.Warnings);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-9999)]
    public void Totals_that_were_not_filled_in_come_from_the_scaled_spectra(double total)
    {
        var file = OpenFiles.AndiSpectra(40, _ => total, ("intensity_values:scale_factor", "10"));

        Assert.Equal([30, 40, 50], Made.Read(file).Channels[0].Trace.Signal[..3].ToArray());
    }

    [Fact]
    public void Spectra_come_scaled_and_with_their_masses_rising()
    {
        var file = OpenFiles.AndiSpectra(40, i => 100 + i, ("mass_values:scale_factor", "0.5"));

        var scan = Made.Read(file).Channels[0].Scans!.Read().ElementAt(5);

        Assert.Equal(5, scan.TimeMin);
        Assert.Equal([21.5, 35.5], scan.Masses);
        Assert.Equal([2, 6], scan.Intensities);
    }

    private static Recording ReadChromatogram(Func<int, double> signal, params (string, string)[] attributes) =>
        Made.Read(
            OpenFiles.NetCdf(
                false,
                attributes,
                ("actual_sampling_interval", 1, _ => 60),
                ("ordinate_values", 40, signal)
            )
        );
}
