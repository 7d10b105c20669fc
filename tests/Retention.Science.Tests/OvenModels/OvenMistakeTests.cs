using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;
using static Retention.Science.Tests.OvenModels.OvenCases;

namespace Retention.Science.Tests.OvenModels;

/// <summary>Ordinary mistakes that three parameters can absorb, on simulated times.</summary>
public class OvenMistakeTests
{
    private static readonly OvenModel Fitted = OvenModelFitter.Fit(Times(4, 20));

    [Theory]
    [InlineData("gas")]
    [InlineData("outlet")]
    [InlineData("absolute pressure")]
    [InlineData("length")]
    [InlineData("rate")]
    [InlineData("hold")]
    public void A_misstated_method_is_warned_of_in_the_fit_and_in_each_prediction(string mistake)
    {
        GcConditions Misstated(MeasuredTime time)
        {
            var run = time.Conditions;
            return (mistake, time.Run) switch
            {
                ("gas", _) => run with { Carrier = run.Carrier with { Gas = CarrierGas.Hydrogen } },
                ("outlet", _) => run with { Carrier = run.Carrier with { Outlet = ColumnOutlet.Ambient } },
                ("absolute pressure", _) => run with
                {
                    Carrier = run.Carrier with { FlowMlMin = null, InletKPa = 170 },
                },
                ("length", _) => run with { LengthM = 25 },
                ("rate", "r20") => Ramp(15),
                ("hold", "r4") => run with { Oven = run.Oven with { HoldMin = 2 } },
                _ => run,
            };
        }

        var model = OvenModelFitter.Fit(Times(4, 20).ConvertAll(time => time with { Conditions = Misstated(time) }));

        AssertWarns("times the usual", model.Warnings);
        AssertWarns("times the usual", OvenPredictor.Predict(model, Ramp(10)).Warnings);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(1.5)]
    public void A_thin_or_thick_film_is_no_mistake(double filmUm)
    {
        var times =
            from rate in new[] { 4, 20 }
            let conditions = Ramp(rate) with
            {
                FilmUm = filmUm,
                Oven = Oven(40, 1, (rate, 320, 5)),
            }
            from peak in OvenPredictor.Predict(Truth, conditions).Peaks
            select new MeasuredTime(peak.Name, $"r{rate}", conditions, peak.TimeMin) { Carbon = peak.Carbon };

        Assert.Empty(OvenModelFitter.Fit([.. times]).Warnings);
    }

    [Fact]
    public void A_slip_in_one_of_two_runs_names_the_compound()
    {
        var model = OvenModelFitter.Fit(Times(4, 20).Mistyped("camphor", "r20", 0.4));

        AssertWarns("usual for: camphor", model.Warnings);
    }

    [Fact]
    public void Seconds_and_an_impossible_column_are_refused_with_their_own_cause()
    {
        var times = Times(4, 20);
        var inSeconds = times.ConvertAll(time => time with { TimeMin = 60 * time.TimeMin });
        var tooLong = times.ConvertAll(time => time with { Conditions = time.Conditions with { LengthM = 60 } });

        Assert.Contains("seconds", Assert.Throws<InputException>(() => OvenModelFitter.Fit(inSeconds)).Message);
        Assert.Contains("column's sizes", Assert.Throws<InputException>(() => OvenModelFitter.Fit(tooLong)).Message);
    }

    [Fact]
    public void Kelvin_for_celsius_is_warned_of_in_either_table()
    {
        var method = SimulatedOvenRuns.MethodAt(5);
        var camphor = Truth.Named("camphor");
        var inKelvin = camphor with { CharacteristicC = camphor.CharacteristicC + 273.15 };

        AssertWarns(
            "kelvin",
            OvenModelFitter.Fit([new("a", 353, 8), new("a", 373, 3.7), new("a", 393, 1.9)], method).Warnings
        );
        AssertWarns("wrong unit", OvenModelFitter.FromParameters([inKelvin], method).Warnings);
    }

    [Fact]
    public void A_skipped_carbon_number_makes_the_indices_near_it_doubtful()
    {
        var model = OvenModelFitter.Fit(
            Times(4, 20).ConvertAll(time => time.Carbon == 13 ? time with { Carbon = 14 } : time)
        );

        var prediction = OvenPredictor.Predict(model, Ramp(10));

        AssertWarns("tridecane (carbon 14)", model.Warnings);
        Assert.Equal([OvenModelFlags.DoubtfulIndex], prediction.Named("carvone").Flags);
        Assert.Empty(prediction.Named("myrcene").Flags);
    }

    [Theory]
    [InlineData(50, true)]
    [InlineData(130, false)]
    [InlineData(323, true)]
    public void A_peak_far_outside_the_measured_temperatures_is_flagged(double celsius, bool isFlagged)
    {
        var prediction = OvenPredictor.Predict(Fitted, Ramp(5) with { Oven = Oven(celsius, 600) });

        Assert.Equal(isFlagged, prediction.Named("camphor").Flags.Contains(OvenModelFlags.Extrapolated));
        if (isFlagged)
            AssertWarns("outside the temperatures", prediction.Warnings);
    }

    [Fact]
    public void Standards_of_another_programme_are_warned_of_and_those_of_two_are_refused()
    {
        var stepped = Ramp(5) with { Oven = Oven(50, 1, (12, 90, 0), (18, 200, 1)) };

        AssertWarns("more than ovens err", OvenPredictor.Predict(Fitted, stepped, Standards(20)).Warnings);
        Assert.Empty(OvenPredictor.Predict(Fitted, Ramp(10), Standards(10, 10)).Warnings);
        Assert.Throws<InputException>(() => OvenPredictor.Predict(Fitted, Ramp(10), Standards(10, 12)));
        AssertWarns("Fewer than 3", OvenPredictor.Predict(Fitted, Ramp(10), Standards(10)[..1]).Warnings);
    }

    [Fact]
    public void A_phase_that_only_one_side_states_is_warned_of()
    {
        AssertWarns("method states no phase", OvenPredictor.Predict(Fitted, Ramp(10) with { Phase = null }).Warnings);
        AssertWarns("model states no phase", OvenPredictor.Predict(Fitted with { Phase = null }, Ramp(10)).Warnings);
    }

    private static List<StandardTime> Standards(params double[] rates) =>
        [
            .. Times(rates)
                .Where(time => time.Carbon is not null)
                .Select(time => new StandardTime(time.Compound, time.TimeMin)),
        ];

    private static void AssertWarns(string text, IReadOnlyList<string> warnings) =>
        Assert.Contains(text, string.Join("\n", warnings));
}
