using MathNet.Numerics.Distributions;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;
using static Retention.Science.Tests.OvenModels.OvenCases;

namespace Retention.Science.Tests.OvenModels;

public class OvenModelFitterTests
{
    [Fact]
    public void Two_runs_give_the_parameters_and_the_times_of_a_stepped_programme()
    {
        var model = OvenModelFitter.Fit(Times(5, 15));

        Assert.Empty(model.Warnings);
        Assert.InRange(OvenPredictor.Predict(model, Stepped).WorstErrorS(Stepped), 0, 0.5);
        Assert.All(Truth.Compounds, truth =>
        {
            var fitted = model.Named(truth.Name);
            Assert.Equal(truth.CharacteristicC, fitted.CharacteristicC, fitted.CharacteristicCError!.Value);
            Assert.Equal(truth.EnthalpyKjMol!.Value, fitted.EnthalpyKjMol!.Value, fitted.EnthalpyKjMolError!.Value);
            Assert.Equal(truth.EntropyJMolK!.Value, fitted.EntropyJMolK!.Value, fitted.EntropyJMolKError!.Value);
            Assert.InRange(fitted.EnthalpyKjMolError.Value, 0.05, 3);
        });
    }

    [Fact]
    public void The_stated_uncertainty_covers_noisy_times_without_being_idle()
    {
        var random = new Random(3);
        double Noisy(double timeMin) =>
            timeMin + Normal.Sample(random, 0, MeasuredTime.UncertaintyS(60 * timeMin)) / 60;
        var truth = OvenPredictor.Predict(Truth, Stepped);
        List<double> distances = [];
        for (var i = 0; i < 15; i++)
        {
            var model = OvenModelFitter.Fit(
                Times(3, 10, 20).ConvertAll(time => time with { TimeMin = Noisy(time.TimeMin) })
            );
            distances.AddRange(
                OvenPredictor
                    .Predict(model, Stepped)
                    .Peaks.Select(peak =>
                        (Noisy(truth.Named(peak.Name).TimeMin) - peak.TimeMin) / peak.TimeUncertaintyMin!.Value
                    )
            );
        }

        Assert.InRange(Math.Sqrt(distances.Average(distance => distance * distance)), 0.6, 1.15);
    }

    [Fact]
    public void Slips_are_named_even_two_in_one_compound_and_change_nothing_else()
    {
        var sound = Times(2, 3, 5, 8, 12, 20, 30);

        var model = OvenModelFitter.Fit(
            sound.Mistyped("camphor", "r5", 2).Mistyped("camphor", "r20", -1.5).Mistyped("nonane", "r2", 0.3)
        );

        Assert.Equal(
            [("camphor", "r20", -1.5), ("camphor", "r5", 2), ("nonane", "r2", 0.3)],
            model.Outliers.Select(outlier => (outlier.Name, outlier.Method, Math.Round(outlier.ResidualMin, 2))).Order()
        );
        Assert.All(model.Compounds, compound => Assert.Empty(compound.Flags));
        Assert.Equal(OvenModelFitter.Fit(sound).Named("carvone").ThetaK, model.Named("carvone").ThetaK);
    }

    [Theory]
    [InlineData(5.0, 15.0)]
    [InlineData(3.0, 5.0, 15.0)]
    public void A_slip_among_too_few_runs_flags_its_compound_and_the_indices_that_rest_on_it(params double[] rates)
    {
        var model = OvenModelFitter.Fit(Times(rates).Mistyped("dodecane", "r5", 4));

        Assert.Empty(model.Outliers);
        Assert.Equal(
            "dodecane",
            Assert.Single(model.Compounds, compound => compound.Flags.Contains(OvenModelFlags.PoorFit)).Name
        );
        var prediction = OvenPredictor.Predict(model, Ramp(15));
        Assert.Contains(OvenModelFlags.DoubtfulIndex, prediction.Named("camphor").Flags);
        Assert.Empty(prediction.Named("limonene").Flags);
    }

    [Fact]
    public void A_compound_in_one_run_is_flagged_and_its_uncertainty_says_so()
    {
        var model = OvenModelFitter.Fit(Times(5, 15).FindAll(time => time is not { Compound: "camphor", Run: "r15" }));

        var peak = OvenPredictor.Predict(model, Ramp(20)).Named("camphor");

        Assert.Equal([OvenModelFlags.OneProgramme, OvenModelFlags.Extrapolated], peak.Flags);
        Assert.Equal(
            OvenPredictor.Predict(Truth, Ramp(20)).Named("camphor").TimeMin,
            peak.TimeMin,
            peak.TimeUncertaintyMin!.Value
        );
        Assert.InRange(60 * peak.TimeUncertaintyMin.Value, 3, 60);
    }

    [Fact]
    public void One_programme_is_refused_however_it_is_disguised()
    {
        var once = Times(5);
        var longer = Ramp(5) with { Oven = Oven(50, 1, (5, 280, 10)) };

        Assert.Contains("one programme", Refusal([.. once, .. once.Select(time => time with { Run = "again" })]));
        Assert.Contains("alike until", Refusal([.. once, .. once.Select(time => time with { Conditions = longer })]));
    }

    [Fact]
    public void Close_rates_get_a_warning_and_two_phases_a_refusal()
    {
        Assert.Contains("much alike", Assert.Single(OvenModelFitter.Fit(Times(5, 7)).Warnings));
        Assert.Contains(
            "one phase",
            Refusal([
                .. Times(5),
                .. Times(15).Select(time => time with { Conditions = time.Conditions with { Phase = "DB-Wax" } }),
            ])
        );
    }

    [Fact]
    public void Any_times_of_one_compound_leave_the_others_as_they_are_and_the_model_valid()
    {
        var random = new Random(5);
        var sound = Times(3, 5, 10, 15, 30).FindAll(time => time.Compound is "camphor" or "nonane");
        var camphor = OvenModelFitter.Fit(sound).Named("camphor");
        for (var i = 0; i < 40; i++)
        {
            var model = OvenModelFitter.Fit(
                sound.ConvertAll(time =>
                    time.Compound == "nonane" ? time with { TimeMin = Math.Pow(10, 5 * random.NextDouble() - 1) } : time
                )
            );

            model.Validate();
            Assert.NotEmpty(model.Warnings);
            Assert.Equal(camphor.ThetaK, model.Named("camphor").ThetaK);
            Assert.All(OvenPredictor.Predict(model, Stepped).Peaks, peak =>
                Assert.True(double.IsFinite(peak.TimeMin + peak.WidthHalfMin + (peak.TimeUncertaintyMin ?? 0)))
            );
        }
    }

    [Fact]
    public void Isothermal_factors_give_their_parameters_past_a_slip()
    {
        static double K(double kelvin) =>
            Math.Exp((95 / 8.314462618 + 410 / 34.0) * (410 / kelvin - 1) + 95 / 8.314462618 * Math.Log(kelvin / 410));
        List<MeasuredRetention> factors =
        [
            .. Enumerable
                .Range(0, 7)
                .Select(i => new MeasuredRetention("a", 60 + 15 * i, K(333.15 + 15 * i) * (i == 2 ? 10 : 1))),
            new("two", 80, K(353.15)),
            new("two", 140, K(413.15)),
            new("rising", 80, 1),
            new("rising", 140, 5),
        ];

        var model = OvenModelFitter.Fit(factors, SimulatedOvenRuns.MethodAt(5));

        Assert.Equal(
            (136.85, 34, 95),
            (
                Math.Round(model.Named("a").CharacteristicC, 4),
                Math.Round(model.Named("a").ThetaK, 4),
                Math.Round(model.Named("a").HeatCapacityJMolK, 3)
            )
        );
        Assert.Equal(80, model.Named("two").HeatCapacityJMolK, 1e-9);
        Assert.Equal(136.85, model.Named("two").CharacteristicC, 0.2);
        Assert.Collection(
            model.Warnings,
            warning => Assert.StartsWith("a at 90 °C is left out", warning),
            warning => Assert.StartsWith("rising is left out", warning)
        );
    }

    [Theory]
    [InlineData(0.25, 100, "above the air's pressure")]
    [InlineData(0.53, 1, "below the air's pressure")]
    [InlineData(250, 1, "column.diameterMm")]
    public void An_impossible_flow_is_refused_with_its_cause(double diameterMm, double flowMlMin, string cause)
    {
        var method = SimulatedOvenRuns.MethodAt(5);
        method = method with
        {
            Column = method.Column with { DiameterMm = diameterMm },
            Carrier = method.Carrier! with { FlowMlMin = flowMlMin },
        };

        Assert.Contains(cause, Assert.Throws<InputException>(() => GcConditions.Of(method)).Message);
    }

    [Fact]
    public void The_two_spellings_of_the_length_are_one_value()
    {
        var method = SimulatedOvenRuns.MethodAt(5);
        Method With(double? metres, double? centimetres) =>
            method with
            {
                Column = method.Column with { LengthM = metres, LengthCm = centimetres },
            };

        Assert.Equal(GcConditions.Of(method), GcConditions.Of(With(null, 3000)));
        Assert.Contains("give one", Assert.Throws<InputException>(With(30, 1500).Validate).Message);
    }

    private static string Refusal(List<MeasuredTime> times) =>
        Assert.Throws<InputException>(() => OvenModelFitter.Fit(times)).Message;
}
