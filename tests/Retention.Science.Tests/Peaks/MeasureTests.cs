using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;
using Retention.Science.Peaks;

namespace Retention.Science.Tests.Peaks;

/// <summary>Each measure of a peak against its closed form.</summary>
public class MeasureTests
{
    internal static void Near(double expected, double? actual, double percent) =>
        Assert.Equal(expected, actual ?? double.NaN, Math.Abs(expected) * percent / 100);

    [Fact]
    public void A_gaussian_has_the_textbook_widths_and_plates()
    {
        const double time = 10.0007,
            sigma = 0.04,
            plates = time * time / sigma / sigma;

        var peak = Assert.Single(Scene.Of(Scene.Peak(time, sigma, 50_000)).Integrate());

        Near(time, peak.TimeMin, 0.001);
        Near(time, peak.CentroidMin, 0.001);
        Near(50_000 * Scene.Noise, peak.Height, 0.02);
        Near(2 * sigma * Math.Sqrt(2 * Math.Log(2)), peak.WidthHalfMin, 0.05);
        Near(2 * sigma * Math.Sqrt(2 * Math.Log(10)), peak.WidthTenthMin, 0.05);
        Near(2 * sigma * Math.Sqrt(2 * Math.Log(20)), peak.WidthTwentiethMin, 0.05);
        Near(4 * sigma, peak.WidthTangentMin, 0.3);
        Near(sigma * sigma, peak.VarianceMin2, 0.3);
        Assert.All([peak.Plates, peak.PlatesTangent, peak.PlatesMoments, peak.PlatesFoleyDorsey], measured =>
            Near(plates, measured, 0.8)
        );
        Near(1, peak.Tailing, 0.1);
        Near(1, peak.Asymmetry, 0.1);
        Assert.Empty(peak.Flags);
    }

    [Fact]
    public void A_tail_adds_to_the_moments_and_shows_in_the_symmetry()
    {
        var truth = Scene.Peak(10, 0.03, 50_000, tailMin: 0.045);
        var apex = Scene.ApexOf(truth);
        double Half(double share, int side) =>
            Math.Abs(
                Brent.FindRoot(
                    time => truth.At(time) - share * truth.At(apex),
                    Math.Min(apex, apex + side),
                    Math.Max(apex, apex + side)
                ) - apex
            );

        var peak = Assert.Single(Scene.Of(truth).Integrate());

        Near(10.045, peak.CentroidMin, 0.002);
        Near(0.03 * 0.03 + 0.045 * 0.045, peak.VarianceMin2, 1);
        Near(Half(0.1, 1) / Half(0.1, -1), peak.Asymmetry, 0.5);
        Near((Half(0.05, 1) + Half(0.05, -1)) / (2 * Half(0.05, -1)), peak.Tailing, 0.5);
        // Foley and Dorsey give their formula as good to 1.5%.
        Near(apex * apex / (0.03 * 0.03 + 0.045 * 0.045), peak.PlatesFoleyDorsey, 1.5);
    }

    [Fact]
    public void Neighbours_have_a_resolution_and_share_the_area()
    {
        var peaks = Scene.Of(Scene.Peak(10, 0.03, 30_000), Scene.Peak(10.3, 0.03, 10_000)).Integrate();

        Assert.Null(peaks[0].Resolution);
        Near(0.3 / (4 * 0.03), peaks[1].Resolution, 0.4);
        Near(0.3 / (4 * 0.03), peaks[1].ResolutionTangent, 0.5);
        Near(75, peaks[0].AreaPercent, 0.05);
        Near(25, peaks[1].AreaPercent, 0.05);
    }

    [Fact]
    public void Equal_peaks_four_deviations_apart_have_a_known_valley()
    {
        var peaks = Scene.Of(Scene.Peak(10, 0.03, 10_000), Scene.Peak(10.12, 0.03, 10_000)).Integrate();

        Near(Math.Exp(2) / 2, peaks[1].PeakToValley, 1);
    }

    [Fact]
    public void Noise_and_signal_to_noise_are_those_simulated()
    {
        var scene = Scene.Of([.. Enumerable.Range(1, 25).Select(minute => Scene.Peak(minute, 0.02, 100))]);

        var result = PeakIntegrator.Integrate(scene.Trace, Technique.GcProgrammed, new());

        Near(Scene.Noise, result.Noise, 10);
        // Five widths are 141 points, whose expected range is 5.25 standard deviations (Tippett, 1925).
        Near(2 * 100 / 5.25, result.Peaks.Select(peak => peak.SignalToNoise).Median(), 12);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(1000)]
    public void The_stated_uncertainty_of_a_time_matches_its_scatter(double sigmas)
    {
        var scene = Scene.Of([
            .. Enumerable.Range(1, 55).Select(i => Scene.Peak(i * 0.5 + i * Constants.Pi / 1000, 0.02, sigmas)),
        ]);

        var scores = scene.Peaks.Zip(scene.Integrate(), (truth, peak) =>
            (peak.TimeMin - truth.CentreMin) / peak.TimeUncertaintyMin!.Value
        );

        Assert.InRange(scores.RootMeanSquare(), 0.6, 1.4);
    }
}
