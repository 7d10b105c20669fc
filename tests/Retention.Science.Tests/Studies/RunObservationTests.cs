using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Studies;

namespace Retention.Science.Tests.Studies;

public class RunObservationTests
{
    private static readonly Method AtRoomTemperature = new()
    {
        Conditions = new()
        {
            Phase = "SDS",
            Column = "A",
            TemperatureC = 25,
            SurfactantMM = 50,
        },
    };

    private static readonly RunResult Mekc = new()
    {
        Technique = Technique.Mekc,
        Migration = new() { OriginMin = 1, FlowMarkerMin = 4 },
        Peaks =
        [
            new() { TimeMin = 5 },
            new()
            {
                TimeMin = 7,
                Name = "toluene",
                Index = 700,
            },
            new() { TimeMin = 10, Name = "Sudan III" },
        ],
    };

    [Theory]
    [InlineData(MarkerSource.Estimated, 3)] // (6 - 3)/(3 (1 - 6/9)), by the marker
    [InlineData(MarkerSource.Stated, 2)] // (6 - 3)/(3 (1 - 6/12))
    public void K_counts_from_the_voltage_and_prefers_a_marker_to_an_iterated_time(MarkerSource source, double k)
    {
        var run = Mekc with
        {
            Calibration = new()
            {
                MicelleTimeMin = 13,
                MicelleSource = source,
                MicelleMarkerMin = 10,
            },
        };

        Assert.Equal(k, Partition.RetentionFactor(Assert.Single(Observe("vant-hoff", run))), 1e-12);
    }

    [Theory]
    [InlineData("vant-hoff", Technique.GcProgrammed, "constant conditions")]
    [InlineData("index-temperature", Technique.LcGradient, "constant conditions")]
    [InlineData("heating-rate", Technique.GcIsothermal, "no temperature programme")]
    [InlineData("vant-hoff", Technique.Cze, "has no k")]
    [InlineData("surfactant", Technique.Mekc, "no micelle time")]
    public void A_run_that_cannot_serve_is_listed_with_the_reason(string kind, Technique technique, string reason) =>
        Assert.Contains(reason, Observe(kind, Mekc with { Technique = technique }).First().LeftOut);

    [Theory]
    [InlineData(ResultFlags.AmbiguousLadder)]
    [InlineData(ResultFlags.Drifted)]
    [InlineData(ResultFlags.OtherColumn)]
    public void An_index_in_doubt_is_left_out_and_its_time_is_not(string flag)
    {
        var run = Mekc with { Technique = Technique.GcIsothermal, Peaks = [Mekc.Peaks[1] with { Flags = [flag] }] };

        Assert.Equal($"the peak is flagged {flag}", Assert.Single(Observe("index-temperature", run)).LeftOut);
        Assert.Null(Assert.Single(Observe("vant-hoff", run)).LeftOut);
    }

    [Theory]
    [InlineData("vant-hoff", "compound phase column")]
    [InlineData("index-temperature", "compound phase series")]
    public void Indices_are_pooled_across_columns_and_k_across_scales(string kind, string labels)
    {
        var run = Mekc with { Calibration = new() { Series = HomologousSeries.Alkylbenzenes } };

        Assert.Equal(labels, string.Join(' ', Observe(kind, run).First().Labels.Keys));
    }

    [Fact]
    public void An_elution_temperature_counts_from_the_end_of_the_initial_hold()
    {
        static IEnumerable<Observation> At(double rate)
        {
            var method = new Method
            {
                Conditions = new() { TemperatureC = 60, HeatingRateKPerMin = rate },
                Oven = new()
                {
                    StartC = 60,
                    HoldMin = 3,
                    Ramps = [new() { RateKPerMin = rate, ToC = 300 }],
                },
            };
            var peaks = Enumerable
                .Range(0, 5)
                .Select(i => new EvaluatedPeak { Carbon = 12 + i, TimeMin = 10 + i * 9 / (1 + 0.5 * rate) });
            var run = new RunResult { Technique = Technique.GcProgrammed, Peaks = [.. peaks] };
            return RunObservations.Of(StudyKind.Named("heating-rate"), run, method, new("run.csv"));
        }

        var fit = Made.Fitted("heating-rate", [.. At(2), .. At(4), .. At(6), .. At(8)]);

        // C13 at 2 K/min comes out at 14.5 min.
        var elution = fit.Points[1].Values.Single(value => value.Name == "elutionTemperatureC");
        Assert.Equal(60 + 2 * (14.5 - 3), elution.Value!.Value, 1e-9);
    }

    private static IEnumerable<Observation> Observe(string kind, RunResult run) =>
        RunObservations.Of(StudyKind.Named(kind), run, AtRoomTemperature, new("run.csv"));
}
