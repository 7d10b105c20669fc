using Retention.Science.Studies;
using static Retention.Science.Studies.Quantity;
using static Retention.Science.Tests.Studies.Made;
using Scale = Retention.Science.Temperature;

namespace Retention.Science.Tests.Studies;

public class ClosedFormTests
{
    private static readonly Quantity Kelvin = Quantity.Temperature;

    [Fact]
    public void The_micellar_phase_ratio_is_Muijselaars() =>
        Assert.Equal(0.01119, Micelles.Sds(Scale.FromCelsius(25))!.MicellarToAqueous(50), 5e-6);

    [Fact]
    public void An_open_tubes_dimensions_turn_k_into_K()
    {
        // 0.25 mm over four times 0.25 µm is 250.
        var points = Series(Kelvin, RetentionFactor, Steps(330, 10, 5), t => VantHoff(t, -35, -55) / 250);
        var tube = new StudyOptions
        {
            Constants = new Dictionary<string, double> { [Diameter.Name] = 0.25, [Film.Name] = 0.25 },
        };

        var fit = Fitted("vant-hoff", points, tube);

        Assert.Equal(-35, fit.Of("enthalpyKjMol"), 1e-8);
        Assert.Equal(-55, fit.Of("entropyJMolK"), 1e-8);
        Assert.Equal(-35 + 0.29815 * 55, fit.Of("gibbsKjMol"), 1e-8);
        Assert.Contains(fit.Warnings, warning => warning.Contains("extrapolated"));
    }

    [Fact]
    public void K_alone_gives_an_apparent_enthalpy_and_no_entropy()
    {
        var fit = Fitted("vant-hoff", Series(Kelvin, RetentionFactor, Steps(330, 10, 5), t => VantHoff(t, -35, -90)));

        Assert.Equal(-35, fit.Of("enthalpyKjMol"), 1e-8);
        Assert.Null(fit["entropyJMolK"].Value);
        Assert.True(fit.Holds("isApparent"));
    }

    [Fact]
    public void Antoines_constants_are_recovered()
    {
        var fit = Fitted(
            "index-temperature",
            Series(Kelvin, Quantity.Index, Steps(313, 10, 12), t => 800 - 30000 / (t - 100))
        );

        Assert.Equal(800, fit.Of("antoineA"), 1e-3);
        Assert.Equal(-30000, fit.Of("antoineB"), 0.5);
        Assert.Equal(-100, fit.Of("antoineC"), 1e-2);
    }

    [Fact]
    public void A_straight_index_has_no_minimum_and_no_finite_Antoine_c()
    {
        var fit = Fitted("index-temperature", Series(Kelvin, Quantity.Index, Steps(313, 10, 12), t => 600 + 0.25 * t));

        Assert.Equal(0.25, fit.Of("indexPerK"), 1e-10);
        Assert.False(fit.Holds("hasMinimum"));
        Assert.Null(fit["antoineC"].Value);
    }

    [Fact]
    public void The_surfactant_line_gives_K_and_the_cmc()
    {
        var points = Series(Concentration, RetentionFactor, [25, 50, 75, 100], c => 300 * 250e-6 * (c - 5));

        var fit = Fitted("surfactant", points.Select(point => point.With(MolarVolume, 250)));

        Assert.Equal(5, fit.Of("cmcMM"), 1e-9);
        Assert.Equal(300, fit.Of("distributionCoefficient"), 1e-8);
    }

    [Fact]
    public void Van_Deemter_follows_from_hold_up_times_and_plates()
    {
        var points = Steps(10, 10, 8)
            .Select(u =>
                Point("x", (Length, 30), (HoldUpTime, 3000 / u / 60), (Plates, 30_000 / (0.05 + 4 / u + 0.004 * u)))
            );

        var fit = Fitted("van-deemter", points);

        Assert.Equal(Math.Sqrt(1000), fit.Of("optimumVelocityCmS"), 1e-8);
        Assert.Equal(0.05 + 2 * Math.Sqrt(0.016), fit.Of("minimumHeightMm"), 1e-10);
    }

    [Fact]
    public void A_best_velocity_beyond_the_measurements_is_not_reported()
    {
        var fit = Fitted("van-deemter", Series(Velocity, PlateHeight, Steps(40, 10, 6), u => 0.05 + 4 / u + 0.004 * u));

        Assert.Null(fit["optimumVelocityCmS"].Value);
        Assert.Contains("measure near 31.6", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void Homologues_give_the_methylene_increment()
    {
        var fit = Fitted(
            "homologues",
            Series(Carbon, RetentionFactor, Steps(6, 1, 8), z => 0.01 * Math.Pow(2, z)).Select(o => o.With(Kelvin, 400))
        );

        Assert.Equal(2, fit.Of("methyleneFactor"), 1e-10);
        Assert.Equal(-R * 400 * Math.Log(2), fit.Of("methylenePotentialJMol"), 1e-6);
        Assert.False(fit.Holds("hasSlopeChange"));
    }

    [Fact]
    public void A_change_of_slope_along_a_series_is_found()
    {
        var fit = Fitted(
            "homologues",
            Series(Carbon, RetentionFactor, Steps(6, 1, 12), z => Math.Pow(10, 0.3 * z - 0.08 * Math.Max(0, z - 10.4)))
        );

        Assert.Equal(10.4, fit.Of("changeCarbon"), 1e-8);
        Assert.Equal(0.22, fit.Of("slopeAbove"), 1e-10);
    }

    [Fact]
    public void Times_in_programmes_give_spacings_and_elution_temperatures()
    {
        var points =
            from rate in Steps(2, 2, 4)
            from z in Steps(12, 1, 5)
            select Point(
                $"C{z}",
                (HeatingRate, rate),
                (Carbon, z),
                (Time, 10 + (z - 12) * 9 / (1 + 0.5 * rate)),
                (Kelvin, 333.15)
            );

        var fit = Fitted("heating-rate", points);

        Assert.Equal(9, fit.Of("k5"), 1e-6);
        Assert.Equal(0.5, fit.Of("k6"), 1e-6);
        // C13 at 2 K/min from 60 °C comes out at 14.5 min.
        Assert.Equal(89, fit.Points[1].Values.Single(value => value.Name == "elutionTemperatureC").Value!.Value, 1e-9);
    }
}
