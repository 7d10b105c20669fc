using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;
using static Retention.Science.Tests.Studies.Made;

namespace Retention.Science.Tests.Studies;

/// <summary>Mistyped values and wrong units that still give a fit.</summary>
public class SlipTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(6)]
    public void A_lost_decimal_point_is_named_by_a_study_and_by_a_prediction(int slip)
    {
        var points = Factors(333.15);
        points[slip] = points[slip].With(Quantity.RetentionFactor, 10 * points[slip].Find(Quantity.RetentionFactor));

        var expected = $"point {slip + 1} lies far";
        Assert.Contains(Fitted("vant-hoff", points).Warnings, warning => warning.Contains(expected));
        Assert.Contains(expected, Assert.Single(PredictionWarnings(points)));
    }

    [Fact]
    public void Scatter_alone_names_no_point()
    {
        Assert.StartsWith("with no phase ratio", Assert.Single(Fitted("vant-hoff", Factors(333.15)).Warnings));
        Assert.Empty(PredictionWarnings(Factors(333.15)));
    }

    [Fact]
    public void Kelvin_that_was_read_as_Celsius_is_doubted()
    {
        var points = Factors(Temperature.FromCelsius(298.15).Kelvin);

        Assert.Contains(Fitted("vant-hoff", points).Warnings, warning => warning.Contains("in kelvin"));
        Assert.Contains("in kelvin", Assert.Single(PredictionWarnings(points)));
    }

    [Theory]
    [InlineData(250, 0.25)]
    [InlineData(0.25, 250)]
    public void An_open_tubes_size_in_the_wrong_unit_is_refused(double diameterMm, double filmUm)
    {
        var points = Factors(333.15)
            .Select(point => point.With(Quantity.Diameter, diameterMm).With(Quantity.Film, filmUm));

        Assert.Contains("check their units", Assert.Single(StudyKind.Named("vant-hoff").Fit(points).Refusals).Cause);
    }

    [Fact]
    public void An_inverted_phase_ratio_is_doubted()
    {
        var points = Factors(333.15).Select(point => point.With(Quantity.MobileToStationary, 1 / 250.0));

        Assert.Contains(Fitted("vant-hoff", points).Warnings, warning => warning.Contains("not VS/VM"));
    }

    // With a scatter of about 0.3%.
    private static List<Observation> Factors(double fromK) =>
        Series(Quantity.Temperature, Quantity.RetentionFactor, Steps(fromK, 10, 7), kelvin =>
            VantHoff(kelvin, -35, -88) * (1 + 0.004 * Math.Sin(kelvin * kelvin))
        );

    private static IReadOnlyList<string> PredictionWarnings(List<Observation> points) =>
        Assert.Single(Predictor.Predict(points, new()).Results).Warnings;
}
