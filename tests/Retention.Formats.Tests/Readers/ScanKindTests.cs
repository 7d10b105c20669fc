using Retention.Formats.Tests.Samples;
using Retention.Science;

namespace Retention.Formats.Tests.Readers;

public class ScanKindTests
{
    private const string Survey = """<cvParam accession="MS:1000511" value="1"/>""";
    private const string Fragments = """<cvParam accession="MS:1000511" value="2"/>""";
    private const string Positive = """<cvParam accession="MS:1000130"/>""";
    private const string Negative = """<cvParam accession="MS:1000129"/>""";
    private const string SelectedIons = """<cvParam accession="MS:1000582"/>""";
    private const string LockMass = """<cvParam accession="MS:1000928"/>""";
    private const string LowRange = """<cvParam accession="MS:1000500" value="500"/>""";
    private const string HighRange = """<cvParam accession="MS:1000500" value="900"/>""";

    // Scan i comes at i minutes and has a total of 100 + i, so a trace shows which scans it was made of.
    private static readonly double[] Even = [.. Enumerable.Range(0, 20).Select(i => 100.0 + 2 * i)];
    private static readonly double[] Odd = [.. Even.Select(total => total + 1)];

    [Theory]
    [InlineData(Survey, Fragments, true, "TIC MS2")]
    [InlineData(Fragments, Survey, false, "TIC MS2")]
    [InlineData(Positive, Negative, true, "TIC MS1 negative")]
    [InlineData(Negative, Positive, true, "TIC MS1 positive")]
    [InlineData(SelectedIons, Survey, false, "TIC MS1 SIM")]
    [InlineData(LockMass, Survey, false, "TIC MS1 lock mass")]
    [InlineData(LowRange, HighRange, true, "TIC MS1 scan event 2")]
    public void The_first_survey_scan_is_channel_0_and_the_other_kind_follows(
        string even,
        string odd,
        bool isEvenFirst,
        string other
    )
    {
        foreach (var storedTotals in (int[])[0, 40])
        {
            var recording = Made.Read(OpenFiles.MzMlOfScans(40, i => ("", i % 2 == 0 ? even : odd), storedTotals));

            Assert.Equal(["TIC", other], recording.Channels.Select(channel => channel.Name));
            Assert.Equal(isEvenFirst ? Even : Odd, recording.Channels[0].Trace.Signal.ToArray());
            Assert.Equal(isEvenFirst ? Odd : Even, recording.Channels[1].Trace.Signal.ToArray());
            Assert.Contains("2 kinds of scan", Assert.Single(recording.Warnings));
            Assert.All(recording.Channels, channel =>
                Assert.Equal(
                    channel.Trace.Signal.ToArray(),
                    channel.Scans!.Read().Select(scan => scan.Intensities.Sum())
                )
            );
        }
    }

    [Fact]
    public void A_run_that_starts_with_its_lock_mass_function_still_has_function_1_first()
    {
        var recording = Made.Read(OpenFiles.MzMlOfScans(40, i => ($"function={2 - i % 2} process=0", Survey)));

        Assert.Equal(Odd, recording.Channels[0].Trace.Signal.ToArray());
        Assert.Equal("TIC MS1 function 2", recording.Channels[1].Name);
    }

    [Fact]
    public void A_stored_total_gives_way_where_its_fragment_scans_were_filtered_out_of_the_file()
    {
        var recording = Made.Read(OpenFiles.MzMlOfScans(40, i => i % 2 == 0 ? ("", Survey) : null, storedTotals: 40));

        Assert.Equal(Even, Assert.Single(recording.Channels).Trace.Signal.ToArray());
        Assert.Contains("scans that the file lacks", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void A_stored_total_stands_where_the_spectra_are_only_an_excerpt()
    {
        var recording = Made.Read(OpenFiles.MzMlOfScans(5, _ => ("", Survey), storedTotals: 40));

        Assert.Equal(40, Assert.Single(recording.Channels).Trace.Count);
    }

    [Fact]
    public void Mass_ranges_that_differ_without_a_cycle_are_one_kind()
    {
        var recording = Made.Read(OpenFiles.MzMlOfScans(40, i => ("", i * i % 23 < 9 ? LowRange : HighRange)));

        Assert.Equal(40, Assert.Single(recording.Channels).Trace.Count);
    }

    [Fact]
    public void Andi_scans_that_alternate_between_two_ranges_are_two_channels()
    {
        var recording = Made.Read(OpenFiles.AndiSpectra(40, i => 100 + i, highestMass: i => i % 2 == 0 ? 500 : 93));

        Assert.Equal([Even, Odd], recording.Channels.Select(channel => channel.Trace.Signal.ToArray()));
    }

    [Theory]
    [InlineData(2, 1)]
    [InlineData(3, 1)]
    [InlineData(4, 3)]
    public void Zeros_in_a_fixed_rhythm_are_left_out_with_a_warning(int cycle, int empty)
    {
        var recording = ReadTrace(i => i % cycle < empty ? 0 : Peak(i));

        var kept = Enumerable.Range(0, 600).Where(i => i % cycle >= empty).Select(Peak);
        Assert.Equal(kept, recording.Channels[0].Trace.Signal.ToArray());
        Assert.Contains("empty scans", Assert.Single(recording.Warnings));
    }

    [Fact]
    public void A_baseline_that_flickers_about_zero_keeps_its_points()
    {
        var recording = ReadTrace(i => Math.Abs(i - 300) < 15 ? Peak(i) : i % 2);

        Assert.Equal(600, recording.Channels[0].Trace.Count);
    }

    [Fact]
    public void An_exported_zigzag_of_two_kinds_is_warned_of()
    {
        Assert.Contains("interleaved", Assert.Single(ReadTrace(i => i % 2 == 0 ? Peak(i) : Peak(i) / 10).Warnings));
        Assert.Empty(ReadTrace(i => Peak(i) + i % 2).Warnings);
    }

    [Fact]
    public void A_damaged_spectrum_is_refused_by_name_when_it_is_read()
    {
        var file = OpenFiles
            .MzMlOfScans(40, _ => ("", Survey), storedTotals: 40)
            .Replace("Length=\"2\"", "Length=\"3\"");
        var scans = Made.Read(file).Channels[0].Scans!;

        Assert.Equal("spectrum scan=0", Assert.Throws<InputException>(() => scans.Read().ToList()).Place);
    }

    private static double Peak(int point) => Math.Round(800 + 50_000 * Math.Exp(-Math.Pow((point - 300) / 8.0, 2)));

    private static Recording ReadTrace(Func<int, double> signal) =>
        Made.Read("time_min,signal\n" + Made.Rows(600, i => $"{Made.TimeMin(i):F2},{signal(i)}\n"));
}
