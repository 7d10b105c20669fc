using MathNet.Numerics.Statistics;

namespace Retention.Science.Tests.Peaks;

/// <summary>Default settings on simulated traces. Each test prints the figures that the manual quotes.</summary>
public class AccuracyTests(ITestOutputHelper output)
{
    private const int Seeds = 5;

    [Theory]
    [InlineData("resolved", 0.1, 1)]
    [InlineData("faint", 1.6, 5)]
    [InlineData("no noise", 0.05, 0.2)]
    [InlineData("filtered noise", 0.4, 3)]
    [InlineData("coarse converter", 0.6, 3)]
    [InlineData("counting noise", 0.5, 2.5)]
    [InlineData("few points", 0.3, 2)]
    [InlineData("fast sampling", 0.1, 0.5)]
    [InlineData("broadening", 0.2, 1.8)]
    [InlineData("crowded", 0.3, 1)]
    [InlineData("hump", 0.2, 1.5)]
    [InlineData("steps", 0.2, 1.5)]
    [InlineData("solvent tail", 0.2, 1.5)]
    [InlineData("dips", 0.2, 1)]
    [InlineData("spikes", 0.2, 1)]
    [InlineData("fused pairs", 0.2, 2.5, true)]
    [InlineData("fused fives", 0.2, 2.5, true)]
    [InlineData("sixty on a hump", 0.2, 2.5, true)]
    public void Every_peak_is_found_once_with_its_area(
        string kind,
        double medianPercent,
        double worstTwentiethPercent,
        bool deconvolve = false
    )
    {
        var errors = new List<double>();
        for (var seed = 1; seed <= Seeds; seed++)
        {
            var scene = new Scenes(seed).Make(kind);
            var found = scene.Integrate(new() { Deconvolve = deconvolve });

            Assert.Equal(scene.Peaks.Count, found.Count);
            foreach (var (truth, peak) in scene.Peaks.Zip(found))
            {
                Assert.Equal(truth.CentreMin + truth.TailMin / 2, peak.TimeMin, truth.SigmaMin);
                errors.Add(100 * Math.Abs(peak.Area!.Value / truth.Area - 1));
            }
        }
        output.WriteLine(
            $"{kind}: {errors.Count} peaks, area error {errors.Median():0.00}% (median), "
                + $"{errors.Percentile(95):0.00}% (95th percentile)"
        );
        Assert.InRange(errors.Median(), 0, medianPercent);
        Assert.InRange(errors.Percentile(95), 0, worstTwentiethPercent);
    }

    [Theory]
    [InlineData("white noise")]
    [InlineData("filtered noise")]
    [InlineData("coarse converter")]
    [InlineData("no noise")]
    [InlineData("counts above zero")]
    [InlineData("ripple")]
    [InlineData("steps")]
    [InlineData("dips")]
    [InlineData("spikes")]
    public void A_blank_has_no_peaks(string kind) =>
        Assert.All(Enumerable.Range(1, Seeds), seed => Assert.Empty(new Scenes(seed).Blank(kind).Integrate()));
}
