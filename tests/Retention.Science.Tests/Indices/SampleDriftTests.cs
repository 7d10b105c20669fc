using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;
using static Retention.Science.Tests.Indices.EvidenceTests;

namespace Retention.Science.Tests.Indices;

public class SampleDriftTests
{
    private static readonly Method Method = new();
    private static readonly double[] Carbons = [.. Enumerable.Range(10, 15).Select(carbon => (double)carbon)];
    private static readonly Ladder Alkanes = Runs.Ladder(Method, 10, Carbons.Select(Time));
    private static readonly double[] Compounds = [13.31, 14.62, 15.87, 17.2, 18.55, 19.72, 21.14, 22.43];

    [Theory]
    [InlineData(1.02)]
    [InlineData(0.98)]
    public void Members_in_the_sample_correct_its_drift_so_that_no_peak_takes_a_neighbours_name(double stretch)
    {
        var sample = Runs.At(Carbons.Concat(Compounds).Select(carbon => stretch * Time(carbon)));
        var uncorrected = Compounds.Select(carbon =>
            Runs.Evaluate(Runs.At(stretch * Time(carbon)), Method, Alkanes).Peaks[0]
        );
        var neighbours = uncorrected.Select(peak => new LibraryEntry
        {
            Name = $"neighbour {peak.Index}",
            Index = peak.Index,
        });
        var library = LibraryOf(Compounds);

        var result = Runs.Evaluate(
            sample,
            Method,
            Alkanes,
            library with
            {
                Entries = [.. library.Entries, .. neighbours],
            }
        );

        Assert.Equal(
            Compounds.Select(NameOf),
            Compounds.Select(carbon => result.Peaks.Single(peak => peak.TimeMin == stretch * Time(carbon)).Name)
        );
        Assert.Equal(stretch, result.Calibration!.Drift!.Stretch, 1e-6);
        Assert.Contains(result.Warnings, warning => warning.Contains("corrected for that drift"));
    }

    [Fact]
    public void Known_compounds_alone_flag_the_drift_and_the_uncertainty_covers_it()
    {
        var sample = Runs.At(Compounds.Select(carbon => 1.02 * Time(carbon)));

        var result = Runs.Evaluate(sample, Method, Alkanes, LibraryOf(Compounds));

        foreach (var (peak, carbon) in result.Peaks.Zip(Compounds))
        {
            Assert.Contains(ResultFlags.Drifted, peak.Flags);
            Assert.InRange(peak.Index!.Value - 100 * carbon, 10, 1.2 * peak.IndexUncertainty!.Value);
            Assert.Equal(NameOf(carbon), peak.Name ?? NameOf(carbon));
        }
    }

    [Fact]
    public void Labelled_members_correct_a_table()
    {
        Peak Row(double carbon, string? name) => new() { TimeMin = Time(carbon) + 0.3, Name = name };

        var result = Runs.Evaluate(Runs.Of(Row(12, "Dodecane"), Row(15.5, null), Row(20, "C20")), Method, Alkanes);

        Assert.Equal(1550, result.Peaks[1].Index!.Value, 0.5);
    }

    [Fact]
    public void Two_close_members_give_a_shift_whose_uncertainty_grows_beyond_them()
    {
        var result = OnEvenLadder((7.08, 10), (9, 11), (28, null));

        // The mean shift is 0.04 min, and the members lie 0.04 min to either side of it.
        Assert.Equal(2050 - 50 * 0.04, result.Peaks[2].Index!.Value, 1e-9);
        var uncertaintyMin = double.Hypot(0.04 * Math.Sqrt(2), (28 - 9) * 0.08 / 7);
        Assert.Equal(50 * uncertaintyMin, result.Peaks[2].IndexUncertainty!.Value, 1e-6);
        Assert.Contains(result.Warnings, warning => warning.Contains("Outside 7.08 to 9 min"));
    }

    [Fact]
    public void The_warning_says_how_far_an_extrapolated_stretch_moves_an_index()
    {
        var result = OnEvenLadder((1.02 * 7, 10), (1.02 * 9, 11), (1.02 * 28, null));

        Assert.Equal(2050, result.Peaks[2].Index!.Value, 1e-9);
        // 2% of 28 min, at 50 units a minute.
        Assert.Contains(result.Warnings, warning => warning.Contains("there it is up to 28 index units"));
    }

    [Fact]
    public void Three_members_across_the_ladder_give_a_stretch_and_a_shift_together()
    {
        static double Drifted(double time) => 1.02 * time - 0.2;

        var result = OnEvenLadder((Drifted(7), 10), (Drifted(17), 15), (Drifted(20), null), (Drifted(27), 20));

        Assert.Equal(1650, result.Peaks[2].Index!.Value, 1e-9);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("extrapolated"));
    }

    [Fact]
    public void Another_series_is_not_taken_for_drifted_members()
    {
        double[] esters = [.. Carbons[..^1].Select(carbon => carbon + 0.26)];

        var result = Runs.Evaluate(Runs.At(esters.Select(Time)), Method, Alkanes, LibraryOf(esters));

        Assert.Null(result.Calibration!.Drift);
        Assert.Equal(esters.Select(NameOf), result.Peaks.Select(peak => peak.Name));
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("drift"));
    }

    [Fact]
    public void Unrelated_peaks_seldom_look_like_drift()
    {
        var alarms = Enumerable
            .Range(0, 300)
            .Select(seed => new Random(seed))
            .Count(random =>
            {
                double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 10 + 14 * random.NextDouble())];
                var sample = Runs.At(Draw(random.Next(5, 120)).Select(Time));
                var result = Runs.Evaluate(sample, Method, Alkanes, LibraryOf(Draw(random.Next(5, 60))));
                return result.Warnings.Any(warning => warning.Contains("drift"));
            });

        Assert.InRange(alarms, 0, 1);
    }

    [Fact]
    public void The_instruments_repeatability_serves_where_the_method_states_none()
    {
        var sample = Runs.At(Time(14.5));

        var alone = Runs.Evaluate(sample, Method, Alkanes);
        var known = Runs.Evaluate(sample with { History = new() { RepeatabilityPercent = 0.1 } }, Method, Alkanes);

        Assert.Equal((false, true), (alone.Calibration!.IncludesDrift, known.Calibration!.IncludesDrift));
        var unitsPerMin = 100 / (Time(15) - Time(14));
        Assert.Equal(Math.Sqrt(2) * 0.001 * Time(14.5) * unitsPerMin, known.Peaks[0].IndexUncertainty!.Value, 0.001);
    }

    // C9 comes at 5 min and C22 at 31 min: 50 index units a minute.
    private static RunResult OnEvenLadder(params (double TimeMin, int? Carbon)[] rows) =>
        Runs.Evaluate(
            Runs.Of(
                rows.Select(row => new Peak
                {
                    TimeMin = row.TimeMin,
                    TimeUncertaintyMin = 0,
                    Carbon = row.Carbon,
                })
            ),
            Method,
            Runs.Ladder(Method, 9, Enumerable.Range(0, 14).Select(i => 5.0 + 2 * i))
        );

    private static string NameOf(double carbon) => $"compound {100 * carbon:0}";

    private static Library LibraryOf(IEnumerable<double> carbons) =>
        new()
        {
            Name = "simulated",
            Entries =
            [
                .. carbons.Select(carbon => new LibraryEntry
                {
                    Name = NameOf(carbon),
                    Index = 100 * carbon,
                    IndexUncertainty = 3,
                }),
            ],
        };
}
