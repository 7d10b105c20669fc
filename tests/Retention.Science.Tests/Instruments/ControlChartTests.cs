using Retention.Science.Instruments;

namespace Retention.Science.Tests.Instruments;

public sealed class ControlChartTests
{
    // Mean 100, standard deviation √(20/19).
    private static readonly double[] Baseline = [.. Enumerable.Range(0, 20).Select(i => i % 2 == 0 ? 99.0 : 101)];

    [Fact]
    public void Limits_are_prediction_limits_from_Students_t()
    {
        // The tables give 3.883 for 19 degrees of freedom and 0.0005 on one side.
        var chart = Of(Baseline);
        var reach = 3.883 * Math.Sqrt(20 / 19.0);

        Assert.Equal(100 + reach * Math.Sqrt(1.05), chart.Limits!.Upper, 0.001);
        Assert.Equal(100 - reach * Math.Sqrt(1 / 9.0 + 0.05), chart.SmoothedLimits!.Lower, 0.001);
        Assert.Null(Of(Baseline[..19]).Limits);
    }

    [Fact]
    public void An_outlier_signals_at_once_and_passes_after_five_sound_points()
    {
        Assert.Equal(ChartSignal.Outlier, Of([.. Baseline, 105]).Signal);
        Assert.Equal(ChartSignal.Outlier, Of([.. Baseline, 105, 100, 100, 100, 100]).Signal);
        Assert.Null(Of([.. Baseline, 105, 100, 100, 100, 100, 100]).Signal);
    }

    [Fact]
    public void A_shift_too_small_for_any_one_point_shows_in_the_smoothed_values() =>
        Assert.Equal(ChartSignal.Drift, Of([.. Baseline, .. Enumerable.Repeat(102.0, 8)]).Signal);

    [Fact]
    public void A_baseline_without_scatter_does_not_make_a_trifle_a_signal() =>
        Assert.Null(Of([.. Enumerable.Repeat(100.0, 20), 100.01]).Signal);

    private static ControlChart Of(double[] values) =>
        ControlChart.Of(
            [.. values.Select(value => new ChartPoint("", default, value))],
            leastDeviation: 0.1,
            falseAlarms: 0.002
        );
}
