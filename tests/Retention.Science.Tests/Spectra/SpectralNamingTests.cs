using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using Retention.Science.Spectra;
using static Retention.Science.Tests.Spectra.SimulatedRun;

namespace Retention.Science.Tests.Spectra;

public sealed class SpectralNamingTests
{
    // Alkane n comes at n minutes, so a peak's index is 100 times its time.
    private static readonly Ladder Alkanes = Ladder.Assign(
        new Measurement { Peaks = [.. Enumerable.Range(8, 20).Select(n => new Peak { TimeMin = n, Carbon = n })] },
        new Method()
    );

    [Fact]
    public void The_spectrum_decides_between_compounds_of_one_index()
    {
        var peak = Name([At(1030, Cineole)], Entry("limonene", 1030, Limonene), Entry("cineole", 1033, Cineole)).Peaks[
            0
        ];

        Assert.Equal(("cineole", "tentative", "spectrum-and-index"), (peak.Name, peak.NameStatus, peak.NameBasis));
        Assert.Equal(-3, peak.NamedCandidate()!.IndexDifference!.Value, 1e-6);
        Assert.Equal(1, peak.NamedCandidate()!.Match, 1e-6);
    }

    [Fact]
    public void The_index_decides_between_isomers_and_the_runner_up_stays_listed()
    {
        var peak = Name([At(1030, Limonene)], Entry("isomer", 1070, Limonene), Entry("limonene", 1031, Limonene)).Peaks[
            0
        ];

        Assert.Equal("limonene", peak.Name);
        Assert.Equal("isomer (1.00, -40)", peak.RunnerUp()!.Describe());
    }

    [Fact]
    public void Isomers_that_neither_tells_apart_name_nothing_but_replicates_are_no_rivals()
    {
        var rivals = Name([At(1030, Limonene)], Entry("a", 1028, Limonene), Entry("b", 1035, Limonene)).Peaks[0];
        var replicates = Name([At(1030, Limonene)], Entry("a", 1028, Limonene), Entry("A", null, Limonene)).Peaks[0];

        Assert.Null(rivals.Name);
        Assert.Equal([ResultFlags.AmbiguousName], rivals.Flags);
        Assert.Equal("a", replicates.Name);
    }

    [Fact]
    public void An_entry_and_its_replicates_name_only_their_best_peak()
    {
        var result = Name(
            [At(1030, Limonene), At(1045, Limonene)],
            Entry("a", 1029, Limonene),
            Entry("a", 1032, Limonene)
        );

        Assert.Equal(["a", null], result.Peaks.Select(peak => peak.Name));
    }

    [Fact]
    public void A_perfect_spectrum_far_from_its_index_names_nothing_even_through_a_replicate_without_one()
    {
        var peak = Name([At(1200, Limonene)], Entry("a", 1030, Limonene), Entry("a", null, Limonene)).Peaks[0];

        Assert.Null(peak.Name);
        Assert.Equal(170, Assert.Single(peak.SpectralCandidates).IndexDifference!.Value, 1e-6);
    }

    [Fact]
    public void With_no_ladder_the_spectrum_alone_names_and_says_so()
    {
        var result = RunEvaluator.Evaluate(
            Run([At(1200, Limonene)]),
            new Method(),
            null,
            [Of(Entry("a", 1030, Limonene))]
        );

        Assert.Equal(("a", "spectrum"), (result.Peaks[0].Name, result.Peaks[0].NameBasis));
        Assert.Equal([ResultFlags.SpectrumOnly], result.Peaks[0].Flags);
        Assert.Null(result.Peaks[0].SpectralCandidates[0].Distance);
        Assert.Contains(result.Warnings, warning => warning.Contains("spectra alone"));
    }

    [Theory]
    [InlineData(12, 10, "12 index units above")]
    [InlineData(100, 0, "Check the ladder's numbering")]
    public void An_offset_that_all_peaks_share_is_allowed_for_if_small_and_reported(
        int offset,
        int named,
        string warning
    )
    {
        MassSpectrum Own(int i) => MassSpectrum.Parse($"{60 + i}:100 {90 + i}:50 {130 + i}:30");
        var compounds = Enumerable.Range(0, 10).ToList();

        var result = Name(
            [.. compounds.Select(i => At(1000 + 100 * i + offset, Own(i)))],
            [.. compounds.Select(i => Entry($"compound {i}", 1000 + 100 * i, Own(i)))]
        );

        Assert.Equal(named, result.Peaks.Count(peak => peak.NamedCandidate()?.Distance is > -0.01 and < 0.01));
        Assert.Contains(result.Warnings, text => text.Contains(warning));
    }

    [Fact]
    public void Without_spectra_on_either_side_the_index_alone_names()
    {
        var noSpectra = new Measurement
        {
            Peaks = [new Peak { TimeMin = 10.3 }],
            Facts = new() { Channel = "TIC" },
        };

        var plainRun = RunEvaluator.Evaluate(noSpectra, new Method(), Alkanes, [Of(Entry("a", 1030, Cineole))]);
        var plainEntry = Name([At(1030, Limonene)], Entry("a", 1030, null), Entry("b", 1030, Cineole));

        Assert.Contains(plainRun.Warnings, warning => warning.Contains("by index alone"));
        Assert.All([plainRun.Peaks[0], plainEntry.Peaks[0]], peak =>
            Assert.Equal(("a", "tentative", "index"), (peak.Name, peak.NameStatus, peak.NameBasis))
        );
    }

    [Fact]
    public void A_persons_name_stands_and_keeps_its_compound_from_other_peaks()
    {
        var byHand = At(1040, Limonene) with { Name = "a", Flags = [ResultFlags.NamedByHand] };

        var result = Name([At(1030, Limonene), byHand], Entry("a", 1030, Limonene));

        Assert.Equal([(null, null), ("a", "confirmed")], result.Peaks.Select(peak => (peak.Name, peak.NameStatus)));
    }

    [Fact]
    public void A_methods_name_stands_with_a_warning_where_the_spectrum_is_anothers()
    {
        var method = new Method { Identification = new() { Compounds = [new() { Name = "limonene", Index = 1030 }] } };

        var result = RunEvaluator.Evaluate(
            Run([At(1030, Cineole)]),
            method,
            Alkanes,
            [Of(Entry("cineole", 1031, Cineole))]
        );

        Assert.Equal("limonene", result.Peaks[0].Name);
        Assert.Contains(result.Warnings, warning => warning.Contains("its spectrum is that of cineole"));
    }

    private static Peak At(double index, MassSpectrum spectrum) => new() { TimeMin = index / 100, Spectrum = spectrum };

    private static LibraryEntry Entry(string name, double? index, MassSpectrum? spectrum) =>
        new()
        {
            Name = name,
            Index = index,
            Spectrum = spectrum,
        };

    private static Library Of(params LibraryEntry[] entries) => new() { Name = "library", Entries = entries };

    private static Measurement Run(Peak[] peaks) =>
        new()
        {
            Peaks = peaks,
            Facts = new() { MassRange = new(35, 400) },
        };

    private static RunResult Name(Peak[] peaks, params LibraryEntry[] entries) =>
        RunEvaluator.Evaluate(Run(peaks), new Method(), Alkanes, [Of(entries)]);
}
