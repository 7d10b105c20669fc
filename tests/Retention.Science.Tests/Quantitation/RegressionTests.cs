using Retention.Science.Quantitation;

namespace Retention.Science.Tests.Quantitation;

public class RegressionTests
{
    // NIST's Statistical Reference Datasets, "Norris": the calibration of ozone monitors by J. Norris.
    private static readonly (double X, double Y)[] Norris =
    [
        (0.2, 0.1),
        (337.4, 338.8),
        (118.2, 118.1),
        (884.6, 888.0),
        (10.1, 9.2),
        (226.5, 228.1),
        (666.3, 668.5),
        (996.3, 998.5),
        (448.6, 449.1),
        (777.0, 778.9),
        (558.2, 559.2),
        (0.4, 0.3),
        (0.6, 0.1),
        (775.5, 778.1),
        (666.9, 668.8),
        (338.0, 339.3),
        (447.5, 448.9),
        (11.6, 10.8),
        (556.0, 557.7),
        (228.1, 228.3),
        (995.8, 998.0),
        (887.6, 888.8),
        (120.2, 119.6),
        (0.3, 0.3),
        (0.3, 0.6),
        (556.8, 557.6),
        (339.1, 339.3),
        (887.2, 888.0),
        (999.0, 998.5),
        (779.0, 778.9),
        (11.1, 10.2),
        (118.3, 117.6),
        (229.2, 228.9),
        (669.1, 668.4),
        (448.9, 449.2),
        (0.5, 0.2),
    ];

    [Fact]
    public void The_line_has_NISTs_certified_values()
    {
        var line = Fit(Weighting.None, Norris).Line;

        Assert.Equal(-0.262323073774029, line.Intercept, 1e-11);
        Assert.Equal(0.232818234301152, line.InterceptError!.Value, 1e-11);
        Assert.Equal(1.00211681802045, line.Slope, 1e-13);
        Assert.Equal(0.429796848199937e-3, line.SlopeError!.Value, 1e-14);
        Assert.Equal(0.884796396144373, line.Deviation!.Value, 1e-11);
        Assert.Equal(0.999993745883712, line.RSquared!.Value, 1e-13);
        Assert.Equal(3.3 * 0.884796396144373 / 1.00211681802045, line.DetectionLimit!.Value, 1e-10);
        Assert.Equal(10 * 0.884796396144373 / 1.00211681802045, line.QuantitationLimit!.Value, 1e-10);
    }

    [Fact]
    public void An_amount_at_the_standards_centre_has_the_textbook_uncertainty()
    {
        var (amount, uncertainty) = Fit(Weighting.None, Norris).Read(Norris.Average(point => point.Y));

        Assert.Equal(Norris.Average(point => point.X), amount!.Value, 1e-9);
        Assert.Equal(0.884796396144373 / 1.00211681802045 * Math.Sqrt(1 + 1 / 36.0), uncertainty!.Value, 1e-9);
    }

    // Through zero, the slopes are sum(xy)/sum(x²), sum(y)/sum(x) and the mean of y/x.
    [Theory]
    [InlineData(Weighting.None, 203 / 101.0)]
    [InlineData(Weighting.InverseAmount, 23 / 11.0)]
    [InlineData(Weighting.InverseSquare, 2.5)]
    public void Weights_follow_their_closed_forms(Weighting weighting, double slope)
    {
        var line = Fit(weighting, [(1, 3), (10, 20)], throughZero: true).Line;

        Assert.Equal(slope, line.Slope, 1e-12);
        Assert.Equal(3 - slope, line.Points[0].Residual, 1e-12);
    }

    [Fact]
    public void A_falling_response_gives_no_line() =>
        Assert.Null(Regression.Fit("x", [new(1, 1, 5), new(2, 2, 3)], Weighting.None, false));

    private static Regression Fit(Weighting weighting, (double X, double Y)[] points, bool throughZero = false) =>
        Regression.Fit(
            "x",
            [.. points.Select((point, i) => new CalibrationPoint(i + 1, point.X, point.Y))],
            weighting,
            throughZero
        )!;
}
