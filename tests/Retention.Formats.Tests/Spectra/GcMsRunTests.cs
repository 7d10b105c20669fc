using System.Text;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.Scans;
using Retention.Formats.Tests.Samples;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Formats.Tests.Spectra;

public sealed class GcMsRunTests
{
    private static readonly Recording Oil = Recording.Read(Example("oil.cdf"));

    [Theory]
    [InlineData("m/z 68")]
    [InlineData("MZ=68,1")]
    public void An_ions_trace_measures_one_of_two_compounds_in_a_peak(string channel)
    {
        var measured = Measurer.Measure(
            Oil,
            new Method
            {
                Channel = channel,
                Integration = new() { Deconvolve = true },
            }
        );

        // The simulated limonene has an area of 3,000,000, of which m/z 68 carries 21.1%.
        var peak = measured.Peaks.MaxBy(peak => peak.Area)!;
        Assert.Equal(("m/z 68", 68), (measured.Facts.Channel, peak.Spectrum!.BasePeak));
        Assert.Equal(2.361, peak.TimeMin, 0.001);
        Assert.Equal(1, peak.Area!.Value / (0.211 * 3e6), 0.02);
    }

    // Simulated limonene (base peak 68) and cineole (43) share a peak. Both have m/z 93, and limonene gives most of it.
    [Theory]
    [InlineData("m/z 93", false, 68, true)]
    [InlineData("m/z 93", true, 68, true)]
    [InlineData("m/z 68", false, 68, false)]
    [InlineData("m/z 81", false, 43, false)]
    public void An_ions_peak_has_its_own_compounds_spectrum_and_is_flagged_if_another_shares_the_ion(
        string channel,
        bool deconvolve,
        int basePeak,
        bool isShared
    )
    {
        var method = new Method
        {
            Channel = channel,
            Integration = new() { Deconvolve = deconvolve },
        };

        var peaks = Measurer.Measure(Oil, method, null, needsSpectra: () => false).Peaks;

        var pair = Assert.Single(peaks, peak => peak.TimeMin is > 2.3 and < 2.45);
        Assert.Equal(basePeak, pair.Spectrum!.BasePeak);
        Assert.Equal(isShared ? [pair] : [], peaks.Where(peak => peak.Flags.Contains(PeakFlags.MixedSpectrum)));
    }

    [Fact]
    public void Spiked_alkanes_are_numbered_by_their_spectra()
    {
        var method = new Method { Indexing = new() { Spiked = true } };
        var measured = Measurer.Measure(Recording.Read(Example("alkanes.cdf")), method);

        var members = RunEvaluator.Evaluate(measured, method, null, []).Calibration!.Members;

        Assert.Equal(Enumerable.Range(9, 7), members.Select(member => member.Carbon));
    }

    [Fact]
    public void A_ladder_with_the_wrong_step_is_reported_though_the_indices_err_to_both_sides()
    {
        // The alkanes are C9 to C15, at 0.9 min apart.
        Peak[] even = [.. Enumerable.Range(0, 7).Select(i => new Peak { TimeMin = 1.2 + 0.9 * i, Carbon = 8 + 2 * i })];
        var ladder = Ladder.Assign(new Measurement { Peaks = even }, new Method());

        var result = RunEvaluator.Evaluate(
            Measurer.Measure(Oil, new Method()),
            new Method(),
            ladder,
            [LibraryFile.Read(Example("terpenes.msp"))]
        );

        Assert.Contains(result.Warnings, warning => warning.Contains("at last") && warning.Contains("numbering"));
    }

    [Fact]
    public void A_blanks_own_ion_is_subtracted_and_not_its_total_current() =>
        Assert.Empty(Measurer.Measure(Oil, new Method { Channel = "m/z 93" }, blank: Oil).Peaks);

    [Theory]
    [InlineData("gcms/oil.cdf", "m/z 600", "No scan has an ion of m/z 600")]
    [InlineData("gcms/oil.cdf", "m/z 0", "must be between")]
    [InlineData("gc/oil.csv", "m/z 93", "no mass spectra")]
    public void An_ion_that_was_not_recorded_is_refused(string file, string channel, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() => ChannelChoice.Select(Recording.Read(Example($"../{file}")), channel))
                .Message
        );

    [Fact]
    public void Scans_are_not_read_unless_they_are_needed()
    {
        var unreadable = WithScans(() => throw new InvalidOperationException("The scans were read."));

        Assert.Equal(10, Measurer.Measure(unreadable, new Method(), null, needsSpectra: () => false).Peaks.Count);
        Assert.Throws<InvalidOperationException>(() =>
            Measurer.Measure(unreadable, new Method(), null, needsSpectra: () => true)
        );
    }

    [Fact]
    public void A_selected_ion_run_gets_no_names_by_spectrum()
    {
        double[] chosen = [41, 77, 79, 91, 92, 93, 121, 136];
        Scan Select(Scan scan) =>
            new(
                scan.TimeMin,
                chosen,
                Array.ConvertAll(chosen, mass => scan.Intensities.ElementAtOrDefault(Array.IndexOf(scan.Masses, mass)))
            );
        var measured = Measurer.Measure(WithScans(() => Oil.Channels[0].Scans!.Read().Select(Select)), new Method());

        var result = RunEvaluator.Evaluate(measured, new Method(), null, [LibraryFile.Read(Example("terpenes.msp"))]);

        Assert.All(result.Peaks, peak => Assert.Equal((null, null), (peak.Name, peak.Spectrum)));
        Assert.Contains(result.Warnings, warning => warning.Contains("selected ions"));
    }

    [Fact]
    public void A_mapped_file_reads_like_a_loaded_one_until_it_is_closed()
    {
        using var folder = new TempFolder();
        var path = folder.Write("run.mzML", Encoding.UTF8.GetBytes(OpenFiles.MzMl(points: 50)));
        var mapped = MappedFile.Open(path, mappedFromBytes: 0);

        using (mapped)
            Assert.Equal(
                Recording.Read(SourceFile.Open(path)).Channels[0].Trace.Signal,
                Recording.Read(mapped.File).Channels[0].Trace.Signal
            );

        Assert.Throws<ObjectDisposedException>(() => Recording.Read(mapped.File));
    }

    // The depositors' own assignments: pyGecko's tests, and CoreMS's reference table.
    [Theory]
    [InlineData("reaction/alkanes.mzML", 25, 10, 1.558, 34, 11.99)]
    [InlineData("fames/DATA.MS", 11, 8, 7.969, 28, 27.154)]
    public void A_real_ladder_numbers_itself(
        string file,
        int count,
        int first,
        double firstMin,
        int last,
        double lastMin
    )
    {
        var recording = Recording.Read(SourceFile.Open(Checkout.Corpus($"../spectra/{file}")));

        var members = Ladder.Assign(Measurer.Measure(recording, new Method()), new Method()).Members;

        Assert.Equal((count, first, last), (members.Count, members[0].Carbon, members[^1].Carbon));
        Assert.Equal(firstMin, members[0].TimeMin, 0.01);
        Assert.Equal(lastMin, members[^1].TimeMin, 0.01);
    }

    private static SourceFile Example(string name) =>
        SourceFile.Open(Path.Combine(Checkout.Root, "examples", "gcms", name));

    private static Recording WithScans(Func<IEnumerable<Scan>> read) =>
        Oil with
        {
            Channels = [Oil.Channels[0] with { Scans = new ScanSeries(new ScanKind(), read) }],
        };
}
