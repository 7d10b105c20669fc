using Retention.Science.Studies;
using static Retention.Science.Studies.Quantity;
using static Retention.Science.Tests.Studies.Made;

namespace Retention.Science.Tests.Studies;

public class RefusalTests
{
    private static readonly Quantity Kelvin = Quantity.Temperature;

    [Theory]
    [InlineData(new[] { 300.0, 300, 310, 310 }, 2, null, "too few distinct points")]
    [InlineData(new[] { 300.0, 300 + 1e-11, 300 + 2e-11 }, 2, null, "singular")]
    [InlineData(new[] { 300.0, 305, 310 }, 0, null, "k is 0, but must be above zero")]
    [InlineData(new[] { 300.0, 305, 310 }, 2, 4.0, "4 mM is not above the cmc")]
    [InlineData(new[] { 20.0, 30, 40 }, 2, null, "if it is °C, head it temperature_c")]
    [InlineData(new[] { 300.0, 320, 340 }, 2, 50.0, "15 to 40 °C only")]
    public void A_bad_group_is_named_and_the_others_are_fitted(
        double[] kelvin,
        double k,
        double? concentration,
        string cause
    )
    {
        var good = Series(Kelvin, RetentionFactor, [300, 310, 320], t => VantHoff(t, -20, -60), "good");
        var bad = Series(Kelvin, RetentionFactor, kelvin, _ => k, "bad")
            .Select(point => point.With(Concentration, concentration));

        var result = StudyKind.Named("vant-hoff").Fit([.. bad, .. good]);

        Assert.Equal(-20, Assert.Single(result.Fits).Of("enthalpyKjMol"), 1e-8);
        Assert.StartsWith("bad: ", Assert.Single(result.Refusals).ToString());
        Assert.Contains(cause, result.Refusals[0].Cause);
    }

    [Theory]
    [InlineData(0)] // straight
    [InlineData(40)] // the smooth bend of any electrolyte
    [InlineData(-40)] // steepening
    public void Conductivity_with_no_break_has_no_cmc(double bend)
    {
        var result = StudyKind
            .Named("cmc")
            .Fit(Series(Concentration, Conductivity, Steps(1, 1, 15), c => 200 + 50 * c + bend * Math.Sqrt(c)));

        Assert.Contains("no break", Assert.Single(result.Refusals).Cause);
    }

    [Fact]
    public void A_point_that_is_left_out_or_incomplete_is_listed_and_does_not_count()
    {
        var points = Series(Kelvin, Distribution, [290, 300, 310], t => VantHoff(t, -5, 20));
        points.Add(Point("x", (Kelvin, 295), (Distribution, 1)) with { LeftOut = "bubble" });
        points.Add(Point("x", (Kelvin, 305)));

        var fit = Fitted("vant-hoff", points);

        Assert.Equal(-5, fit.Of("enthalpyKjMol"), 1e-8);
        Assert.Equal([null, null, null, "bubble", "no K"], fit.Points.Select(point => point.LeftOut));
        Assert.Equal("left out: 1 point (bubble), 1 point (no K)", Assert.Single(fit.Warnings));
    }
}
