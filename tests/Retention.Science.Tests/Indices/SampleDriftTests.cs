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
