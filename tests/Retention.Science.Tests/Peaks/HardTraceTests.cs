using MathNet.Numerics.Distributions;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

/// <summary>Simulated faults of real instruments: the area is right, or the run says what is wrong.</summary>
public class HardTraceTests
{
    [Theory]
    [InlineData(0.03, 0.004)]
    [InlineData(0.08, 0.006)]
    public void A_notch_in_the_tip_costs_no_area(double depth, double sigmaMin)
    {
        var scene = Scene.Of(Scene.Peak(10, 0.055, 30_000));

        var peak = Assert.Single(scene.Plus(Scene.Peak(10.002, sigmaMin, -depth * 30_000)).Integrate());

        Near(scene.Peaks[0].Area, peak.Area, 1.2);
    }

    [Theory]
    [InlineData(1, 0.0001)]
    [InlineData(-1, 0.0001)]
    [InlineData(1, 0.01)]
    [InlineData(-1, 0.01)]
    public void A_step_beside_a_peak_adds_nothing_to_it(int sign, double lengthMin)
    {
        var scene = Scene.Of(Scene.Peak(10, 0.03, 200));

        var peaks = scene
            .With((time, signal) => signal + 4 * sign * Math.Tanh((time - 10.181) / lengthMin))
            .Integrate();

        Near(scene.Peaks[0].Area, Assert.Single(peaks).Area, 3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Filtered_noise_that_grows_with_the_signal_leaves_an_overloaded_peak_whole(int seed)
    {
        var random = new Random(seed);
        var flicker = 0.0;
        static double Triangle(double time) =>
            time is > 10 and < 11.5 ? 2000 * Math.Min((time - 10) / 1.45, (11.5 - time) / 0.05) : 0;
        var scene = Scene
            .Of(Scene.Peak(5, 0.02, 5000))
            .With(
                (time, signal) =>
                    signal + Triangle(time) * (1 + (flicker = 0.8 * flicker + Normal.Sample(random, 0, 0.012)))
            );

        var peaks = scene.Integrate();

        Near(60 * 1500, peaks.Max(peak => peak.Area), 2);
        Assert.InRange(peaks.Count, 2, 4);
    }

    [Fact]
    public void A_broad_peak_that_stands_alone_is_reported()
    {
        var scene = Scene.Of(Scene.Detector with { Baseline = _ => 10 }, [Scene.Peak(15, 3, 1000)], 1);

        Near(scene.Peaks[0].Area, Assert.Single(scene.Integrate()).Area, 1);
    }

    [Fact]
    public void A_hump_that_is_taken_for_baseline_gets_a_warning() =>
        Assert.Contains(
            "taken for baseline, near 1",
            Assert.Single(Integrate(new Scenes(1).Make("hump").Trace).Warnings),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_trace_that_is_far_from_flat_and_has_no_peak_gets_a_warning()
    {
        Assert.Contains(Integrate(Scene.Of().Plus(Scene.Peak(10, 0.03, -5000)).Trace).Warnings, warning =>
            warning.Contains("far from flat", StringComparison.Ordinal)
        );
        Assert.Empty(Integrate(Scene.Of().Trace).Warnings);
    }

    [Fact]
    public void A_gap_gets_a_warning_and_the_peak_that_it_cuts_a_flag()
    {
        var scene = Scene.Of(Scene.Peak(5, 0.03, 2000), Scene.Peak(10, 0.03, 2000));
        var kept = Enumerable
            .Range(0, scene.Trace.Count)
            .Where(i => scene.Trace.TimesMin.Span[i] is < 10.04 or > 11)
            .ToArray();

        var result = Integrate(
            new Trace(
                Array.ConvertAll(kept, i => scene.Trace.TimesMin.Span[i]),
                Array.ConvertAll(kept, i => scene.Trace.Signal.Span[i])
            )
        );

        Assert.Contains("a gap with no points from 10.038", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Near(scene.Peaks[0].Area, result.Peaks[0].Area, 0.3);
        Assert.Contains(PeakFlags.Truncated, result.Peaks[1].Flags);
        Assert.True(result.Peaks[1].EndMin < 10.04);
    }

    [Theory]
    [InlineData(10.01, 10.016, "lost scans")]
    [InlineData(10.2, 12, "detector is off")]
    public void Exact_zeros_are_no_baseline(double fromMin, double toMin, string warning)
    {
        var scene = Scene.Of(Scene.Peak(10, 0.03, 2000));

        var result = Integrate(scene.With((time, signal) => time > fromMin && time < toMin ? 0 : signal).Trace);

        Near(scene.Peaks[0].Area, Assert.Single(result.Peaks).Area, 0.5);
        Assert.Contains(warning, Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(330)]
    public void A_flat_top_with_slight_noise_is_clipped(double ceiling)
    {
        var random = new Random(1);

        var peaks = Scene
            .Of(Scene.Peak(10, 0.03, 20_000))
            .With((_, signal) => Math.Min(signal, Normal.Sample(random, ceiling, 0.15)))
            .Integrate();

        Assert.Contains(PeakFlags.Clipped, Assert.Single(peaks).Flags);
    }

    [Theory]
    [InlineData("hump")]
    [InlineData("solvent tail")]
    [InlineData("dips")]
    [InlineData("fused fives")]
    public void The_baseline_that_is_drawn_gives_the_area(string kind)
    {
        var scene = new Scenes(1).Make(kind);
        var times = scene.Trace.TimesMin.ToArray();

        Assert.All(scene.Integrate(), peak =>
        {
            var line = new Science.Peaks.Baselines.Polyline(
                [.. peak.Baseline.Select(corner => corner.TimeMin)],
                [.. peak.Baseline.Select(corner => corner.Signal)]
            );
            double Net(int i) => scene.Trace.Signal.Span[i] - line.At(times[i]);
            var from = Array.IndexOf(times, peak.StartMin!.Value);
            var points = Enumerable.Range(from, Array.IndexOf(times, peak.EndMin!.Value) - from);
            Near(points.Sum(i => 30 * (Net(i) + Net(i + 1)) * (times[i + 1] - times[i])), peak.Area, 0.001);
        });
    }

    [Theory]
    [InlineData("resolved")]
    [InlineData("solvent tail")]
    [InlineData("fused fives")]
    public void A_change_that_nobody_could_see_moves_no_large_area(string kind)
    {
        var random = new Random(1);
        var scene = new Scenes(1).Make(kind);

        var before = scene.Integrate();
        var after = scene
            .With((time, signal) => Normal.Sample(random, signal + Scene.Noise * time / 6, Scene.Noise / 2))
            .Integrate();

        Assert.Equal(before.Count, after.Count);
        // A perpendicular in a very shallow valley may move further, and its peaks' uncertainty must say so.
        Assert.All(before.Zip(after), pair =>
            Assert.Equal(
                pair.First.Area!.Value,
                pair.Second.Area!.Value,
                Math.Max(pair.First.Area.Value / 50, pair.First.AreaUncertainty!.Value)
            )
        );
    }

    [Fact]
    public void The_corner_of_a_ramp_is_no_certain_peak()
    {
        var ramp = Scene.Detector with
        {
            Minutes = 12,
            Hertz = 5,
            Baseline = time => 20 + 30 * Math.Clamp(time - 4, 0, 4),
        };
        var scene = Scene.Of(
            ramp,
            [.. ((double[])[2, 4, 6, 8, 10.5]).Select(time => Scene.Peak(time, 0.04, 1400, 0.15))],
            1
        );

        var inflated = scene.Integrate().Where(peak => peak.Area > 3 * scene.Peaks[0].Area);

        Assert.DoesNotContain(inflated, peak => !peak.Flags.Contains(PeakFlags.DoubtfulBaseline));
    }

    private static Integration Integrate(Trace trace) => PeakIntegrator.Integrate(trace, Technique.LcGradient, new());
}
