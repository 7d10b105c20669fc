using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Peaks;
using Retention.Science.Simulation;
using static Retention.Science.Tests.OvenModels.OvenCases;

namespace Retention.Science.Tests.OvenModels;

public class OvenPredictorTests
{
    private static readonly OvenModel Fitted = OvenModelFitter.Fit(Times(5, 15)) with
    {
        Series = HomologousSeries.Alkanes,
    };

    [Fact]
    public void Indices_are_van_den_Dool_and_Kratzs_and_late_peaks_are_flagged()
    {
        var prediction = OvenPredictor.Predict(Truth, Ramp(5) with { Oven = Oven(50, 1, (5, 110, 0)) });
        double Time(string name) => prediction.Named(name).TimeMin;

        Assert.Equal(
            1000 + 100 * (Time("limonene") - Time("decane")) / (Time("undecane") - Time("decane")),
            prediction.Named("limonene").Index!.Value,
            1e-9
        );
        Assert.All(prediction.Peaks, peak =>
            Assert.Equal(peak.TimeMin > 13, peak.Flags.Contains(OvenModelFlags.AfterEnd))
        );
        Assert.Equal(110, prediction.Peaks[^1].ElutionC, 1e-9);
        Assert.All(prediction.Peaks, peak => Assert.Null(peak.TimeUncertaintyMin));
    }

    [Fact]
    public void An_oven_with_no_ramps_gives_Kovats_indices()
    {
        var conditions = Ramp(5) with { Oven = Oven(80, 600) };
        var holdUpMin = new ElutionSolver(conditions, Truth.PhaseRatio).HoldUpS / 60;

        var prediction = OvenPredictor.Predict(Truth, conditions);

        double Net(string name) => prediction.Named(name).TimeMin - holdUpMin;
        Assert.Equal(
            1000 + 100 * Math.Log(Net("limonene") / Net("decane")) / Math.Log(Net("undecane") / Net("decane")),
            prediction.Named("limonene").Index!.Value,
            1e-9
        );
    }

    [Fact]
    public void Standards_correct_a_wrong_flow_and_oven_and_a_mistyped_one_is_left_out()
    {
        var stated = Ramp(10);
        var actual = stated with
        {
            Carrier = stated.Carrier with { FlowMlMin = 1.3 },
            Oven = Oven(51, 1, (10, 201, 1)),
        };
        var standards = OvenPredictor
            .Predict(Truth, actual)
            .Peaks.Where((_, i) => i % 4 != 1)
            .Select(peak => new StandardTime(peak.Name, peak.TimeMin + (peak.Name == "decane" ? 0.5 : 0)));

        var corrected = OvenPredictor.Predict(Fitted, stated, [.. standards]);

        Assert.InRange(OvenPredictor.Predict(Fitted, stated).WorstErrorS(actual), 20, 100);
        Assert.InRange(corrected.WorstErrorS(actual), 0, 0.3);
        Assert.StartsWith("The standard decane", Assert.Single(corrected.Warnings));
    }

    [Fact]
    public void Another_column_gets_a_warning_and_another_phase_a_refusal()
    {
        Assert.Contains(
            "do not cover",
            Assert.Single(OvenPredictor.Predict(Fitted, Ramp(5) with { LengthM = 60 }).Warnings)
        );
        Assert.Throws<InputException>(() => OvenPredictor.Predict(Fitted, Ramp(5) with { Phase = "DB-Wax" }));
    }

    [Fact]
    public void The_shortest_programme_keeps_its_limits_and_beats_every_single_ramp()
    {
        List<double> shares = [];

        var best = ProgrammeOptimiser.Optimise(
            Truth,
            Ramp(5),
            3,
            25,
            shares.Add,
            TestContext.Current.CancellationToken
        );

        Assert.InRange(best.ClosestPair!.Resolution, 3, 3.2);
        Assert.Equal(50, best.Oven.StartC);
        Assert.All(best.Oven.Ramps, ramp => Assert.True(ramp is { RateKPerMin: <= 25, ToC: <= 200 }));
        Assert.InRange(best.Oven.DurationMin() - best.Peaks[^1].TimeMin, 0.05, 0.6);
        Assert.True(
            best.Peaks[^1].TimeMin
                <= ProgrammeOptimiser
                    .MapRates(Truth, Ramp(5), 25)
                    .Where(point => point.LeastResolution >= 3)
                    .Min(point => point.LastPeakMin)
        );
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void The_search_finds_a_narrow_fast_region_beyond_a_reversal_of_order()
    {
        // Fenchone crosses undecane near 8 K/min. Only slow single ramps reach this goal, but a fast stepped one does.
        const double goal = 2.9;
        var single = ProgrammeOptimiser.MapRates(Truth, Ramp(5), 30).Where(point => point.LeastResolution >= goal);

        var best = ProgrammeOptimiser.Optimise(Truth, Ramp(5), goal, 30, null, TestContext.Current.CancellationToken);

        Assert.InRange(best.Peaks[^1].TimeMin, 0, single.Min(point => point.LastPeakMin) / 2.5);
    }

    [Fact]
    public void A_resolution_out_of_reach_is_refused_with_the_best_that_was_found()
    {
        var twins = Truth with { Compounds = [Truth.Named("camphor"), Truth.Named("camphor") with { Name = "twin" }] };

        var refusal = Assert.Throws<InputException>(() =>
            ProgrammeOptimiser.Optimise(twins, Ramp(5), 1, 30, null, TestContext.Current.CancellationToken)
        );

        Assert.Contains("The best gives 0.00, between camphor and twin", refusal.Message);
    }

    [Fact]
    public void A_proposed_method_finds_its_compounds_at_their_new_times()
    {
        var prediction = OvenPredictor.Predict(Truth, Stepped);

        var method = MethodProposal.Of(SimulatedOvenRuns.NamingMethodAt(5), prediction).Method;

        Assert.Equal(Stepped.Oven, method.Oven);
        Assert.All(method.Identification.Compounds, compound =>
            Assert.Equal(prediction.Named(compound.Name).TimeMin, compound.TimeMin!.Value, 0.001)
        );
        Assert.Equal(prediction.Named("nonane").TimeMin, method.Indexing.Members[0].TimeMin!.Value, 0.001);
    }

    [Fact]
    public void A_proposed_method_warns_that_its_timed_events_were_not_moved()
    {
        var off = new Science.Peaks.TimedEvent
        {
            Kind = Science.Peaks.TimedEventKind.IntegrationOff,
            FromMin = 0,
            ToMin = 5,
        };
        var method = SimulatedOvenRuns.MethodAt(5) with { Integration = new() { Events = [off] } };

        var proposal = MethodProposal.Of(method, OvenPredictor.Predict(Truth, Stepped));

        Assert.Contains("the times in integration", Assert.Single(proposal.Warnings));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(30)]
    [InlineData(0)]
    public void As_a_library_a_model_names_the_peaks_of_a_programme_that_it_never_saw(double rate)
    {
        var method = SimulatedOvenRuns.MethodAt(rate);
        if (rate == 0)
            method = method with { Technique = Technique.GcIsothermal, Oven = Oven(80, 40) };
        var truth = OvenPredictor.Predict(Truth, GcConditions.Of(method)).Peaks;

        var result = Evaluate(method, truth, carbonOffset: 0);

        Assert.All(result.Peaks.Zip(truth).Where(pair => pair.Second.Carbon is null), pair =>
        {
            var own = Assert.Single(pair.First.Candidates, candidate => candidate.Name == pair.Second.Name);
            Assert.Equal(pair.First.Index!.Value, own.Expected, 1.0);
            Assert.True(pair.First.Name is null || pair.First.Name == pair.Second.Name);
        });
        Assert.InRange(result.Peaks.Count(peak => peak is { Carbon: null, Name: not null }), 5, 7);
    }

    [Fact]
    public void As_a_library_a_model_names_nothing_without_an_oven_or_under_a_misnumbered_ladder()
    {
        var method = SimulatedOvenRuns.MethodAt(10);
        var truth = OvenPredictor.Predict(Truth, Ramp(10)).Peaks;

        RunResult[] results =
        [
            Evaluate(method with { Oven = null }, truth, 0),
            Evaluate(method, truth, 1),
            Evaluate(method, truth, -1),
        ];

        Assert.All(results, result =>
        {
            Assert.All(result.Peaks, peak => Assert.Empty(peak.Candidates));
            Assert.Contains(result.Warnings, warning =>
                warning.StartsWith("The oven model oil names no peak", StringComparison.Ordinal)
            );
        });
    }

    [Fact]
    public void As_a_library_a_model_warns_of_its_unknown_phase_and_of_a_doubtful_compound()
    {
        var model = OvenModelFitter.Fit(Times(4, 20).Mistyped("camphor", "r20", 0.4)) with { Phase = null };

        var result = Evaluate(SimulatedOvenRuns.MethodAt(10), OvenPredictor.Predict(Truth, Ramp(10)).Peaks, 0, model);

        Assert.Contains(result.Warnings, warning => warning.Contains("model states no phase"));
        Assert.Contains(result.Warnings, warning => warning.Contains("usual for: camphor"));
    }

    private static RunResult Evaluate(
        Method method,
        IReadOnlyList<ProgrammedPeak> truth,
        int carbonOffset,
        OvenModel? model = null
    )
    {
        List<Peak> peaks =
        [
            .. truth.Select(peak => new Peak { TimeMin = peak.TimeMin, Carbon = peak.Carbon + carbonOffset }),
        ];
        return RunEvaluator.Evaluate(
            Measurement.Of(peaks, method),
            method,
            null,
            [
                new Library
                {
                    Name = "oil",
                    Entries = [],
                    Model = model ?? Fitted,
                },
            ]
        );
    }
}
