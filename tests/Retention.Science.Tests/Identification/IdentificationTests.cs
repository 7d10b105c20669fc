using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Tests.Indices;

namespace Retention.Science.Tests.Identification;

public class IdentificationTests
{
    private static readonly Method OnDb5 = new() { Conditions = new() { Phase = "DB-5" } };

    [Fact]
    public void Candidates_are_ranked_by_their_distance_in_uncertainties()
    {
        var peak = Identify(
            [1030],
            Entry("near but sharp", 1027, 1.2),
            Entry("far but vague", 1035, 10),
            Entry("too far", 1040, 3)
        )[0];

        Assert.Equal(
            [("far but vague", -0.5), ("near but sharp", 2.5)],
            peak.Candidates.Select(one => (one.Name, Math.Round(one.Distance, 6)))
        );
        Assert.Equal("far but vague", peak.Name);
    }

    [Theory]
    [InlineData(8.5, false, true)]
    [InlineData(10.4, false, false)] // The library's entry is nearer, but the method's fits too.
    [InlineData(9.6, false, true)]
    [InlineData(9.6, true, false)]
    public void A_librarys_name_is_tentative_unless_the_method_expects_it_at_that_peak(
        double expectedMin,
        bool isReference,
        bool isTentative
    )
    {
        var method = OnDb5 with
        {
            Identification = new()
            {
                Compounds = [new() { Name = "limonene", TimeMin = expectedMin }],
                ReferencePeak = isReference ? "limonene" : null,
            },
        };
        var ladder = Runs.Ladder(OnDb5, 8, 8, 9, 10, 11, 12);

        var peak = Runs.Evaluate(Runs.At(10.3), method, ladder, Of(Entry("limonene", 1030))).Peaks[0];

        Assert.Equal("limonene", peak.Name);
        Assert.Equal(isTentative ? NameStatus.Tentative : null, peak.NameStatus);
    }

    [Fact]
    public void Two_compounds_that_fit_alike_leave_the_peak_unnamed()
    {
        var peak = Identify([1030], Entry("limonene", 1029), Entry("cineole", 1032))[0];

        Assert.Equal((null, 2), (peak.Name, peak.Candidates.Count));
        Assert.Contains(ResultFlags.AmbiguousName, peak.Flags);
    }

    [Fact]
    public void A_compound_names_only_the_peak_that_it_clearly_fits_best()
    {
        Assert.Equal(["limonene", null], Identify([1029, 1037], Entry("limonene", 1029)).Select(peak => peak.Name));
        Assert.Equal([null, null], Identify([1027, 1031], Entry("limonene", 1029)).Select(peak => peak.Name));
    }

    [Fact]
    public void An_index_that_is_extrapolated_to_a_guess_names_nothing()
    {
        var peak = Runs.Evaluate(
            Runs.At(1),
            OnDb5,
            Runs.Ladder(OnDb5, 10, 6, 7, 7.9, 8.7),
            Of(Entry("limonene", 900))
        ).Peaks[0];

        Assert.InRange(peak.IndexUncertainty!.Value, Math.Abs(peak.Index!.Value - 900) / 3, double.MaxValue);
        Assert.Equal((null, 0), (peak.Name, peak.Candidates.Count));
    }

    [Fact]
    public void Another_phase_another_scale_and_no_index_match_nothing()
    {
        var peaks = Identify(
            [1, 1030],
            Entry("on wax", 1030) with
            {
                Phase = "DB-Wax",
            },
            Entry("by esters", 1030) with
            {
                Scale = HomologousSeries.MethylEsters,
            },
            Entry("unknown", null),
            Entry("zero", 0),
            Entry("spelt otherwise", 1033) with
            {
                Phase = "db5",
            }
        );

        Assert.Equal(
            [
                [],
                ["spelt otherwise"],
            ],
            peaks.Select(peak => peak.Candidates.Select(one => one.Name).ToArray())
        );
    }

    [Theory]
    [InlineData(120, 1040, true, false)]
    [InlineData(140, 1050, true, false)]
    [InlineData(200, 1080, true, true)]
    [InlineData(120, 1040, false, false)]
    [InlineData(140, 1050, false, true)]
    public void An_entry_is_corrected_to_the_runs_temperature(
        double celsius,
        double index,
        bool statesRange,
        bool isOutsideModel
    )
    {
        var method = new Method
        {
            Technique = Technique.GcIsothermal,
            Conditions = new() { Phase = "DB-5", TemperatureC = celsius },
        };
        var entry = Entry("camphene", 1020) with
        {
            TemperatureC = 80,
            TemperatureModel = new()
            {
                IndexPerK = 0.5,
                FromK = statesRange ? 330 : null,
                ToK = statesRange ? 420 : null,
            },
        };

        var peak = Runs.Evaluate(
            Runs.At(1 + Math.Pow(2, index / 100 - 9)),
            method,
            Runs.Ladder(method, 9, 2, 3, 5, 9),
            Of(entry)
        ).Peaks[0];

        Assert.Equal(("camphene", isOutsideModel), (peak.Name, peak.Flags.Contains(ResultFlags.OtherTemperature)));
        Assert.Equal(index, peak.Candidates[0].Expected, 1e-9);
    }

    [Fact]
    public void A_spiked_alkane_does_not_take_the_name_of_another_compound_with_its_index()
    {
        var run = Runs.Of(
            ((int[])[10, 11, 12]).Select(carbon => new Science.Peaks.Peak { TimeMin = carbon, Carbon = carbon })
        );

        var peaks = Runs.Evaluate(run, OnDb5, null, Of(Entry("decane", 1000), Entry("linalool", 1100))).Peaks;

        Assert.Equal(["decane", null, null], peaks.Select(peak => peak.Name));
    }

    [Fact]
    public void Muijselaars_sample_is_named_from_another_days_indices_and_its_micelle_marker_takes_no_part()
    {
        var library = new Library
        {
            Name = "rinsed",
            Entries =
            [
                .. Runs.Paper("mekc-table4-sample.csv", "rinsed")[1..^1]
                    .Select(row => new LibraryEntry
                    {
                        Name = row.Peak.Name!,
                        Index = row.Figures[1],
                        IndexUncertainty = 1,
                    }),
            ],
        };
        var sample = Runs.Paper("mekc-table4-sample.csv", "unrinsed")[1..^1].ConvertAll(row => row.Peak);
        var method = new Method
        {
            Technique = Technique.Mekc,
            Indexing = new()
            {
                HoldUpTimeMin = 3.3,
                MicelleMarkerMin = 9.95,
                Series = HomologousSeries.Alkylbenzenes,
            },
        };

        var peaks = Runs.Evaluate(
            Runs.Of([.. sample.Select(peak => peak with { Name = null }), new() { TimeMin = 9.95 }]),
            method,
            null,
            library
        ).Peaks;

        Assert.Equal([.. sample.Select(peak => peak.Name), null], peaks.Select(peak => peak.Name));
        Assert.Equal(
            (null, null, ResultFlags.MicelleMarker),
            (peaks[^1].Index, peaks[^1].RetentionFactor, Assert.Single(peaks[^1].Flags))
        );
    }

    [Fact]
    public void The_search_finds_what_reading_every_entry_finds()
    {
        var random = new Random(3);
        LibraryEntry[] entries =
        [
            .. Enumerable
                .Range(0, 3000)
                .Select(i => Entry($"c{i}", 800 + 400 * random.NextDouble(), Math.Pow(50, random.NextDouble()) / 5)),
        ];

        var peaks = Identify([.. Enumerable.Range(0, 50).Select(_ => 810 + 380 * random.NextDouble())], entries);

        Assert.All(peaks, peak =>
            Assert.Equal(
                entries
                    .OrderBy(entry => Math.Abs((peak.Index - entry.Index) / entry.IndexUncertainty ?? 0))
                    .Take(5)
                    .Select(entry => entry.Name),
                peak.Candidates.Select(candidate => candidate.Name)
            )
        );
    }

    private static LibraryEntry Entry(string name, double? index, double uncertainty = 3) =>
        new()
        {
            Name = name,
            Index = index,
            IndexUncertainty = uncertainty,
            Phase = "DB-5",
            Scale = HomologousSeries.Alkanes,
        };

    private static Library Of(params LibraryEntry[] entries) => new() { Name = "test", Entries = entries };

    private static IReadOnlyList<EvaluatedPeak> Identify(double[] indices, params LibraryEntry[] entries) =>
        Runs.Evaluate(
            Runs.At(indices.Select(index => index / 100)),
            OnDb5,
            Runs.Ladder(OnDb5, 8, 8, 9, 10, 11, 12),
            Of(entries)
        ).Peaks;
}
