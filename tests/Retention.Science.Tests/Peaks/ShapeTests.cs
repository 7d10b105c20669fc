using MathNet.Numerics;
using Retention.Science.Electrophoresis;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

/// <summary>Peaks that are not alone, whole or ideal: how each is measured and flagged.</summary>
public class ShapeTests
{
    private static readonly IntegrationSettings Fitted = new() { Deconvolve = true };

    [Theory]
    [InlineData(0.075)]
    [InlineData(0.12)]
    public void Fused_peaks_are_divided_at_the_valley(double apartMin)
    {
        var scene = Scene.Of(Scene.Peak(10, 0.03, 2000), Scene.Peak(10 + apartMin, 0.03, 1900));

        var peaks = scene.Integrate();

        Assert.Equal(
            [
                [PeakFlags.Fused],
                [PeakFlags.Fused],
            ],
            peaks.Select(peak => peak.Flags)
        );
        Assert.Equal(10 + apartMin / 2, peaks[0].EndMin!.Value, 0.008);
        Assert.Equal(peaks[0].EndMin, peaks[1].StartMin);
        Near(scene.Peaks.Sum(peak => peak.Area), peaks.Sum(peak => peak.Area), 0.1);
    }

    [Fact]
    public void A_rider_is_skimmed_and_its_carrier_keeps_the_rest()
    {
        var scene = Scene.Of(Scene.Peak(5, 0.03, 200_000, tailMin: 0.4), Scene.Peak(6, 0.015, 1500));

        var peaks = scene.Integrate();

        Assert.Equal(
            [
                [],
                [PeakFlags.Skimmed],
            ],
            peaks.Select(peak => peak.Flags)
        );
        Near(scene.Peaks[0].Area, peaks[0].Area, 1);
        Near(scene.Peaks[1].Area, peaks[1].Area, 1);
    }

    [Fact]
    public void A_clipped_top_is_one_peak()
    {
        var peak = Assert.Single(
            Scene.Of(Scene.Peak(10, 0.03, 20_000)).With((_, signal) => Math.Min(signal, 100)).Integrate()
        );

        Assert.Equal([PeakFlags.Clipped], peak.Flags);
        Assert.Equal(10, peak.TimeMin, 0.002);
    }

    [Fact]
    public void A_peak_of_three_points_is_no_spike()
    {
        var scene = Scene.Of(Scene.Detector with { Hertz = 1 }, [Scene.Peak(10, 0.012, 150)], 1);

        Assert.Equal([PeakFlags.Undersampled], Assert.Single(scene.Integrate()).Flags);
    }

    [Fact]
    public void A_spike_is_left_out_with_a_warning()
    {
        var scene = Scene.Of(Scene.Peak(10, 0.03, 500)).With((time, signal) => time == 5 ? signal + 30 : signal);

        var result = PeakIntegrator.Integrate(scene.Trace, Technique.Cze, new());

        Assert.Single(result.Peaks);
        Assert.Contains("at 5 min", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_peak_that_the_run_cuts_off_says_so() =>
        Assert.Contains(PeakFlags.Truncated, Assert.Single(Scene.Of(Scene.Peak(29.94, 0.03, 2000)).Integrate()).Flags);

    [Fact]
    public void A_dip_inside_a_cluster_does_not_pull_its_baseline_down()
    {
        var scene = Scene
            .Of(Scene.Peak(10, 0.02, 2000), Scene.Peak(10.3, 0.02, 2000), Scene.Peak(10.4, 0.02, 2000))
            .Plus(Scene.Peak(10.15, 0.02, -3000));

        Assert.All(scene.Peaks.Zip(scene.Integrate()), pair => Near(pair.First.Area, pair.Second.Area, 0.5));
    }

    [Fact]
    public void A_shoulder_is_found_only_by_fitting()
    {
        var scene = Scene.Of(Scene.Peak(10, 0.025, 4000, 0.01), Scene.Peak(10.06, 0.025, 1000, 0.01));

        var peaks = scene.Integrate(Fitted);

        Assert.Single(scene.Integrate());
        Assert.Equal(
            [
                [PeakFlags.Deconvolved],
                [PeakFlags.Deconvolved, PeakFlags.Shoulder],
            ],
            peaks.Select(peak => peak.Flags)
        );
        Near(scene.Peaks[1].Area, peaks[1].Area, 1);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(-4)]
    public void The_triangles_of_electrophoresis_are_fitted(double distortion)
    {
        // Haarhoff and van der Linde's function, of unit area in seconds.
        double Zone(double time, double centre) =>
            (time - centre) / 0.02 is var x && Math.Abs(x) < 10
                ? Math.Exp(-x * x / 2)
                    / (0.02 * 60 * Constants.Sqrt2Pi)
                    / distortion
                    / (1 / (Math.Exp(distortion) - 1) + SpecialFunctions.Erfc(-x / Constants.Sqrt2) / 2)
                : 0;
        var scene = Scene.Of().With((time, signal) => signal + 200 * Zone(time, 10) + 100 * Zone(time, 10.08));

        var peaks = scene.Integrate(Fitted, Technique.Cze);

        Assert.Equal(2, peaks.Count);
        Near(200, peaks[0].Area, 0.3);
        Near(100, peaks[1].Area, 0.3);
    }

    [Fact]
    public void A_failed_fit_keeps_its_perpendiculars_and_costs_the_other_peaks_nothing()
    {
        var scene = Scene
            .Of(
                Scene.Peak(10, 0.03, 20_000),
                Scene.Peak(10.17, 0.03, 20_000),
                Scene.Peak(20, 0.03, 900),
                Scene.Peak(20.1, 0.03, 500)
            )
            .With((_, signal) => Math.Min(signal, 50));

        var dropped = scene.Integrate();
        var peaks = scene.Integrate(Fitted);

        Assert.Equal([true, true, false, false], peaks.Select(peak => peak.Flags.Contains(PeakFlags.FitFailed)));
        Assert.Equal(dropped.Take(2).Select(peak => peak.Area), peaks.Take(2).Select(peak => peak.Area));
        Near(scene.Peaks[3].Area, peaks[3].Area, 0.3);
    }

    [Fact]
    public void Uneven_sampling_keeps_the_area()
    {
        var scene = Scene.Of(Scene.Peak(10, 0.03, 2000, 0.02));
        var random = new Random(1);
        var kept = Enumerable.Range(0, scene.Trace.Count).Where(_ => random.Next(3) > 0).ToArray();
        var thinned = new Trace(
            Array.ConvertAll(kept, i => scene.Trace.TimesMin.Span[i]),
            Array.ConvertAll(kept, i => scene.Trace.Signal.Span[i])
        );

        Near(scene.Peaks[0].Area, Assert.Single((scene with { Trace = thinned }).Integrate()).Area, 0.2);
    }

    [Fact]
    public void A_marker_may_be_a_dip()
    {
        var scene = Scene.Of(Scene.Peak(8, 0.03, 5000)).Plus(Scene.Peak(4.8, 0.04, -600));

        var marker = FlowMarkerChoice.In(scene.Trace, new TimeWindow(4, 6))?.Marker;

        Near(4.8, marker?.TimeMin, 0.02);
        Near(12, marker?.Height, 1);
        Assert.Null(FlowMarkerChoice.In(scene.Trace, new TimeWindow(12, 20))?.Marker);
    }
}
