using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Retention.Science.Peaks;
using Retention.Science.Peaks.Baselines;
using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;
using static Retention.Science.Tests.Peaks.MeasureTests;

namespace Retention.Science.Tests.Peaks;

/// <summary>The integrator's stages, each against a closed form or a plain reference.</summary>
public class StageTests
{
    [Fact]
    public void The_bulge_of_a_gaussian_follows_its_closed_form_whatever_the_slope()
    {
        const double width = 20;
        var values = Enumerable
            .Range(0, 2049)
            .Select(i => 3 * i + 1000 * Math.Exp(-Math.Pow((i - 1024) / width, 2) / 2));

        using var space = new ScaleSpace([.. values]);

        Assert.All(space.Scales.Take(9), scale =>
            Near(
                1000 * width * scale.Sigma * scale.Sigma / Math.Pow(width * width + scale.Sigma * scale.Sigma, 1.5),
                scale.Bulges[1024 / scale.Stride],
                5
            )
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    [InlineData(0.9)]
    public void The_noise_of_a_point_and_of_a_mean_are_those_simulated(double memory)
    {
        const int points = 64;
        var scene = Scene.Of(Scene.Detector with { Noise = 0 }, [], 1).WithFilteredNoise(new Random(1), memory);
        // The variance of a mean of an autoregressive series.
        var factor =
            (1 + memory) / (1 - memory)
            - 2 * memory * (1 - Math.Pow(memory, points)) / points / Math.Pow(1 - memory, 2);

        Examine(scene, (signal, _, noise) =>
        {
            Near(Scene.Noise, noise.Sigma * signal.Unit, 20);
            Near(Scene.Noise * Math.Sqrt(factor / points), noise.OfMean(points, 9000) * signal.Unit, 30);
        });
    }

    [Fact]
    public void The_noise_follows_a_louder_stretch()
    {
        var random = new Random(1);
        var scene = Scene
            .Of()
            .With((time, signal) => time < 15 ? signal : Normal.Sample(random, signal, 20 * Scene.Noise));

        Examine(scene, (signal, _, noise) =>
        {
            Near(Scene.Noise, noise.At(signal.PointAt(7)) * signal.Unit, 30);
            Near(
                20 * Scene.Noise,
                Enumerable.Range(16, 13).Select(minute => noise.At(600 * minute)).Median() * signal.Unit,
                30
            );
        });
    }

    [Theory]
    [InlineData(0.005)]
    [InlineData(0.04)]
    [InlineData(0.3)]
    public void Curvature_gives_the_place_width_and_height_of_a_gaussian(double sigmaMin) =>
        Examine(Scene.Of(Scene.Peak(12, sigmaMin, 2000)), (signal, space, noise) =>
        {
            var candidate = Assert.Single(new CurvatureDetector(signal, space, noise).Find().Peaks);

            Assert.Equal(12 * 600, candidate.Centre, 1.0);
            Near(600 * sigmaMin, candidate.Width, 5);
            Near(2000 * Scene.Noise, candidate.Height * signal.Unit, 8);
        });

    [Theory]
    [InlineData(0.0001)]
    [InlineData(0.02)]
    public void A_step_is_found_however_sharp_and_a_flank_is_none(double lengthMin) =>
        Examine(
            Scene
                .Of(Scene.Peak(5, 0.03, 500))
                .With((time, signal) => signal + 3 * Math.Tanh((time - 20.001) / lengthMin)),
            (signal, space, noise) =>
            {
                var step = Assert.Single(new CurvatureDetector(signal, space, noise).Find().Steps);

                Assert.InRange(signal.PointAt(20), step.From, step.To);
                Near(6, step.Height * signal.Unit, 15);
            }
        );

    [Fact]
    public void A_taut_string_bends_only_where_a_gate_makes_it()
    {
        var line = TautString.Through([
            new(0, 0, 0),
            new(1, -5, 5),
            new(2, 2, 9),
            new(3, -9, 9),
            new(4, -9, -1),
            new(6, 0, 0),
        ]);

        Assert.Equal([0.0, 2, 4, 6], line.Times.ToArray());
        Assert.Equal([1, 2, 0.5, -1], ((double[])[1, 2, 3, 4]).Select(x => line.At(x)));
    }

    [Fact]
    public void A_taut_string_passes_every_gate()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            var gates = Enumerable.Range(0, random.Next(2, 30)).Select(i => RandomGate(i, random)).ToList();

            var line = TautString.Through(gates);

            Assert.All(gates, gate => Assert.InRange(line.At(gate.X), gate.Low - 1e-9, gate.High + 1e-9));
        }
    }

    [Fact]
    public void A_concave_stretch_runs_between_changes_of_sign_and_has_the_first_top()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 500; trial++)
        {
            var sign = random.Next(2) * 2 - 1;
            float[] inside = [.. Enumerable.Range(0, random.Next(1, 40)).Select(_ => random.Next(1, 9))];
            float[] beyond = [.. Enumerable.Range(0, random.Next(12)).Select(i => i == 0 ? -3 : random.Next(-20, 20))];
            var bulges = Array.ConvertAll<float, float>([0, -1, .. inside, .. beyond, 0], bulge => sign * bulge);

            var stretch = ConcaveStretch.Around(bulges, 2);

            Assert.Equal(
                (sign, 1, 2 + inside.Length, 2 + Array.IndexOf(inside, inside.Max())),
                (stretch.Sign, stretch.Before, stretch.After, stretch.Top)
            );
        }
    }

    [Fact]
    public void Intervals_range_from_the_shortest_to_the_longest_unless_a_time_is_no_number()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 200; trial++)
        {
            double[] times = [.. Enumerable.Range(0, random.Next(2, 20)).Select(_ => random.NextDouble())];
            var intervals = times.Zip(times[1..], (earlier, later) => later - earlier).ToList();

            Assert.Equal((intervals.Min(), intervals.Max()), Intervals.Range(times));
            times[random.Next(times.Length)] = double.NaN;
            Assert.Equal((double.NaN, double.NaN), Intervals.Range(times));
        }
    }

    [Fact]
    public void An_orthogonal_fit_recovers_a_cubic()
    {
        static double Truth(double x) => 4 - x + 0.3 * x * x - 0.02 * x * x * x;
        double[] x = [0, 1, 2, 3, 8, 9, 11, 12];
        double[] y = [.. x[..^1].Select(Truth), 99];

        var fit = new OrthogonalFit(x, y, [1, 2, 1, 3, 1, 1, 2, 0], 5);

        Assert.Equal(0, fit.Misfit(3), 1e-18);
        Assert.Equal(Truth(5.5), fit.Shrunk(1e-12, 2, 3, 8).Curve.At(5.5), 1e-9);
    }

    [Fact]
    public void A_quantile_is_that_of_the_sorted_values()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            double[] values = [.. Enumerable.Range(0, random.Next(1, 60)).Select(_ => random.Next(-5, 1 + trial))];
            var share = random.NextDouble();

            Assert.Equal(
                values.Order().ElementAt((int)(share * (values.Length - 1) + 0.5)),
                Sums.Quantile(values, share)
            );
        }
    }

    [Fact]
    public void Slack_covers_the_valley_between_two_tails_and_is_slight_at_the_foot_of_a_gaussian()
    {
        static double Gaussian(double widths) => Math.Exp(-widths * widths / 2);

        Assert.InRange(ValleySlack.Remainder(Math.Cosh(0.7) - 1, Math.Cosh(1.4) - 1), 1, 10);
        Assert.InRange(ValleySlack.Remainder(Gaussian(3) - Gaussian(4), Gaussian(2) - Gaussian(4)), Gaussian(4), 0.001);
    }

    [Fact]
    public void A_flag_on_nearly_every_peak_is_said_once()
    {
        var peaks = Enumerable
            .Range(1, 10)
            .Select(i => new Peak { TimeMin = i, Flags = i == 4 ? [PeakFlags.Fused] : [PeakFlags.Undersampled] })
            .ToList();

        Assert.Equal([PeakFlags.Undersampled], CommonFlags.Of(peaks));
        Assert.Equal(
            "Every peak is flagged undersampled, except at 4.000 min.",
            CommonFlags.Describe(peaks, PeakFlags.Undersampled)
        );
        Assert.Empty(CommonFlags.Of(peaks[..3]));
    }

    private static Gate RandomGate(int place, Random random)
    {
        var high = 10 * random.NextDouble();
        return new Gate(place, high - 8 * random.NextDouble() * random.Next(2), high);
    }

    private static void Examine(Scene scene, Action<ScaledSignal, ScaleSpace, NoiseModel> check)
    {
        using var signal = new ScaledSignal(scene.Trace.TimesMin, scene.Trace.Signal.Span, inverted: false);
        using var space = new ScaleSpace(signal.Values);
        check(signal, space, new NoiseModel(signal, space, new LocalNoise(signal.Values)));
    }
}
