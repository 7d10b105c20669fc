using MathNet.Numerics.Distributions;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Science.Simulation;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

/// <summary>Simulated peaks on ground that is not straight: corners, tails, dips, pedestals and waves.</summary>
public class BackgroundTests
{
    [Theory]
    [InlineData(30, 0)]
    [InlineData(30, 0.04)]
    [InlineData(-30, 0)]
    [InlineData(-30, -0.04)]
    public void A_peak_on_a_sharp_corner_has_its_area_and_is_doubtful(double slope, double offsetMin)
    {
        var scene = On(time => slope * Math.Clamp(time - 6 - offsetMin, 0, 3), Scene.Peak(6, 0.04, 1000));

        var peak = PeakAt(scene, 6);

        Near(scene.Peaks[0].Area, peak.Area, 1.5);
        Assert.Contains(PeakFlags.DoubtfulBaseline, peak.Flags);
    }

    [Theory]
    [InlineData(2.2, 5000)]
    [InlineData(3, 500)]
    [InlineData(3, 200)]
    public void A_small_peak_on_a_steep_solvent_tail_is_skimmed_by_a_curve(double timeMin, double sigmas)
    {
        var scene = On(_ => 0, Scene.Peak(timeMin, 0.025, sigmas)).Plus(Scene.Peak(1, 0.04, 1e6, 0.4));

        Near(scene.Peaks[0].Area, PeakAt(scene, timeMin).Area, 3);
    }

    [Fact]
    public void A_skim_high_on_a_tail_is_doubtful_and_its_uncertainty_covers_the_error()
    {
        var scene = On(_ => 0, Scene.Peak(1.3, 0.03, 30_000)).Plus(Scene.Peak(1, 0.04, 200_000, 0.25));

        var peak = PeakAt(scene, 1.3);

        Assert.Contains(PeakFlags.DoubtfulBaseline, peak.Flags);
        Assert.Equal(scene.Peaks[0].Area, peak.Area!.Value, 2.5 * peak.AreaUncertainty!.Value);
    }

    [Fact]
    public void A_peak_that_is_counted_with_its_shoulder_is_doubtful()
    {
        var scene = On(_ => 0, Scene.Peak(6, 0.04, 5000), Scene.Peak(6.115, 0.04, 1200));

        var peak = Assert.Single(scene.Integrate());

        Assert.Contains(PeakFlags.DoubtfulBaseline, peak.Flags);
    }

    [Theory]
    [InlineData(4.8)]
    [InlineData(5.2)]
    [InlineData(6)]
    [InlineData(7)]
    public void A_peak_on_the_side_of_a_broad_dip_is_whole(double timeMin)
    {
        var scene = On(
                _ => 0,
                Scene.Peak(timeMin, 0.025, 1000),
                Scene.Peak(1, 0.025, 1000),
                Scene.Peak(11, 0.025, 1000)
            )
            .Plus(Scene.Peak(6, 0.55, -600));

        Assert.Equal(3, scene.Integrate().Count);
        Near(scene.Peaks[0].Area, PeakAt(scene, timeMin).Area, 2);
    }

    [Fact]
    public void A_peak_whose_flank_runs_into_a_dip_is_doubtful()
    {
        var scene = On(_ => 0, Scene.Peak(6, 0.04, 1000)).Plus(Scene.Peak(5.87, 0.04, -500));

        Assert.Contains(PeakFlags.DoubtfulBaseline, PeakAt(scene, 6).Flags);
    }

    [Fact]
    public void A_peak_does_not_take_the_raised_ground_that_it_stands_on()
    {
        static double Shelf(double time) => 0.7 * (Math.Tanh((time - 5.5) / 0.1) - Math.Tanh((time - 6.5) / 0.1));
        var scene = On(Shelf, Scene.Peak(6, 0.03, 1000));

        Near(scene.Peaks[0].Area, PeakAt(scene, 6).Area, 3);
    }

    [Theory]
    [InlineData(2.2, 1)]
    [InlineData(3.1, 2)]
    [InlineData(1.7, 0.5)]
    public void The_crests_of_a_wavy_baseline_are_no_peaks(double periodMin, double amplitude)
    {
        var scene = On(
            time => amplitude * Math.Sin(2 * Math.PI * time / periodMin),
            [.. ((double[])[2.5, 6, 9.6]).Select(time => Scene.Peak(time, 0.025, 1000))]
        );

        var peaks = scene.Integrate();

        Assert.Equal(3, peaks.Count);
        Assert.All(scene.Peaks.Zip(peaks), pair => Near(pair.First.Area, pair.Second.Area, 2));
    }

    [Fact]
    public void Broad_fused_peaks_late_in_a_run_of_narrow_ones_are_no_wave()
    {
        var narrow = Enumerable.Range(0, 6).Select(i => Scene.Peak(0.5 + 0.3 * i, 0.015, 5000));
        var broad = Enumerable.Range(0, 3).Select(i => Scene.Peak(8 + 0.7 * i, 0.15, 1000));

        Assert.Equal(9, On(_ => 0, [.. narrow, .. broad]).Integrate().Count);
    }

    [Fact]
    public void A_peak_at_the_foot_of_a_far_taller_one_keeps_its_area()
    {
        var scene = On(_ => 0, Scene.Peak(5.75, 0.015, 2000)).Plus(Scene.Peak(6, 0.02, 3e6, 0.3));

        Near(scene.Peaks[0].Area, PeakAt(scene, 5.75).Area, 2);
    }

    [Fact]
    public void The_noise_of_tall_peaks_is_not_that_of_the_ground_between_them()
    {
        var random = new Random(1);
        var counts = Enumerable
            .Range(0, 2000)
            .Select(i =>
                Math.Round(Normal.Sample(random, 0, i is (>= 975 and < 990) or (>= 1014 and < 1030) ? 1e6 : 1e3))
            )
            .ToArray();

        var noise = new LocalNoise(counts);

        Assert.InRange(noise.At(1000), 500, 5000);
        Assert.InRange(noise.At(1020), 1e5, 2e6);
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.1)]
    public void A_long_low_tail_belongs_to_its_peak(double tailShare)
    {
        var scene = On(_ => 0, Scene.Peak(6, 0.03, 1e5), Scene.Peak(6, 0.03, tailShare * 1e5, 0.25));

        Near(scene.Peaks.Sum(peak => peak.Area), PeakAt(scene, 6).Area, 2.5);
    }

    [Fact]
    public void A_peak_in_a_smooth_hollow_follows_it_though_the_rest_of_the_run_wanders()
    {
        var scene = On(time => 6 * Math.Cos(Math.PI * Math.Clamp(time - 1, -1, 1) + Math.PI), Scene.Peak(1, 0.04, 400));
        var random = new Random(1);
        var (level, slope) = (0.0, 0.0);
        scene = scene.With(
            (time, signal) =>
                time < 2 ? signal : signal + (level += slope = 0.9 * slope + Normal.Sample(random, 0, 0.05))
        );

        Near(scene.Peaks[0].Area, PeakAt(scene, 1).Area, 3);
    }

    [Theory]
    [InlineData(5.1)]
    [InlineData(5.3)]
    [InlineData(5.4)]
    public void A_peak_at_the_rim_of_a_dip_is_not_cut_by_it(double timeMin)
    {
        var scene = On(_ => 0, Scene.Peak(timeMin, 0.04, 1000)).Plus(Scene.Peak(6, 0.28, -500));

        Near(scene.Peaks[0].Area, Assert.Single(scene.Integrate()).Area, 2);
    }

    [Fact]
    public void A_cubic_along_a_cubic_is_that_cubic()
    {
        var cubic = new Cubic(3, 1, -2, 0.5, 0.25);

        var along = Cubic.Along(cubic.At, -1, 8, origin: 5);

        Assert.All((double[])[-4, 0, 2.5, 11], x => Assert.Equal(cubic.At(x), along.At(x), 1e-9));
    }

    private static Scene On(Func<double, double> ground, params SimulatedPeak[] peaks) =>
        Scene.Of(Scene.Detector with { Minutes = 12, Hertz = 5, Baseline = time => 200 + ground(time) }, peaks, 1);

    private static Peak PeakAt(Scene scene, double timeMin) =>
        Assert.Single(scene.Integrate(), peak => Math.Abs(peak.TimeMin - timeMin) < 0.04);
}
