using MathNet.Numerics.Distributions;
using Retention.Science.Simulation;

namespace Retention.Science.Tests.Peaks;

/// <summary>
/// The kinds of trace that the integrator must get right untouched. Heights are in standard deviations of the noise.
/// </summary>
internal sealed class Scenes(int seed)
{
    private readonly Random random = new(seed);

    private static SimulatedDetector Usual => Scene.Detector;

    public Scene Make(string kind) =>
        kind switch
        {
            "resolved" => Record(Row(30, 0.9)),
            "faint" => Record(Row(20, 1.3, least: 20, most: 40)),
            "no noise" => Record(Row(), Usual with { Noise = 0 }),
            "filtered noise" => Record(Row(), Usual with { Noise = 0 }).WithFilteredNoise(random, 0.9),
            "coarse converter" => Record(Row(least: 300)).With((_, signal) => Math.Round(signal / 0.2) * 0.2),
            "counting noise" => Record(Row(least: 300), Usual with { Hertz = 3 })
                .With((_, signal) => Normal.Sample(random, signal, Math.Sqrt(signal / 1000))),
            "few points" => Record(Row(sigma: 0.012), Usual with { Hertz = 1 }),
            "fast sampling" => Record(Row(5, 0.8), Usual with { Minutes = 7, Hertz = 200 }),
            "broadening" => Record([
                .. Enumerable
                    .Range(0, 14)
                    .Select(i => 1.2 * Math.Pow(1.26, i))
                    .Select(time => Scene.Peak(time, time / 200, Spread(200, 5000), time / 400)),
            ]),
            "crowded" => Record([
                .. Enumerable.Range(0, 180).Select(i => Scene.Peak(0.5 + 0.16 * i, 0.02, Spread(800, 3000))),
            ]),
            "hump" => Record(Row(), Usual with { Baseline = Hump }),
            "steps" => Steps(Record(Row())),
            "solvent tail" => Record(
                Row(12, 0.8, least: 300),
                Usual with
                {
                    Baseline = time => 10 + 150 * Math.Exp(-time / 1.2),
                }
            ),
            "dips" => Dips(Record(Row(least: 500))),
            "spikes" => Spikes(Record(Row())),
            "fused pairs" => Record(Fused(12, 2, 0.5, 1.1)),
            "fused fives" => Record(Fused(8, 5, 0.6, 1.1)),
            "sixty on a hump" => Record(Fused(1, 60, 0.8, 1.4, first: 11), Usual with { Baseline = Hump }),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    public Scene Blank(string kind) =>
        kind switch
        {
            "white noise" => Record([]),
            "filtered noise" => Record([], Usual with { Noise = 0 }).WithFilteredNoise(random, 0.95),
            "coarse converter" => Record([]).With((_, signal) => Math.Round(signal / 0.06) * 0.06),
            "no noise" => Record([], Usual with { Noise = 0 }),
            "counts above zero" => Record([], Usual with { Baseline = _ => -0.01 })
                .With((_, signal) => Math.Max(0, signal)),
            "ripple" => Record([]).With((time, signal) => signal + 0.1 * Math.Sin(40 * time)),
            "steps" => Steps(Record([])),
            "dips" => Record([]).Plus([.. Row(7, 3.6).Select(peak => peak with { Area = -peak.Area })]),
            "spikes" => Spikes(Record([])),
            _ => throw new ArgumentOutOfRangeException(nameof(kind)),
        };

    private static double Hump(double time) => 10 + 20 * Math.Exp(-Math.Pow((time - 15) / 3, 2) / 2);

    private Scene Record(SimulatedPeak[] peaks, SimulatedDetector? detector = null) =>
        Scene.Of(detector ?? Usual, peaks, seed);

    private double Between(double low, double high) => ContinuousUniform.Sample(random, low, high);

    private double Spread(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

    private SimulatedPeak[] Row(
        int count = 15,
        double apart = 1.8,
        double sigma = 0.02,
        double least = 100,
        double most = 10_000
    ) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    Scene.Peak(
                        2 + apart * (i + Between(-0.1, 0.1)),
                        sigma * Between(0.8, 1.4),
                        Spread(least, most),
                        sigma * Between(0, 1)
                    )
                ),
        ];

    private SimulatedPeak[] Fused(int groups, int size, double leastResolution, double mostResolution, double first = 2)
    {
        var peaks = new List<SimulatedPeak>();
        for (var group = 0; group < groups; group++)
        {
            var time = first + 26.0 * group / groups;
            var sigma = Between(0.02, 0.03);
            var tail = sigma * Between(0.2, 0.8);
            for (
                var i = 0;
                i < size;
                i++, time += 4 * double.Hypot(sigma, tail) * Between(leastResolution, mostResolution)
            )
                peaks.Add(Scene.Peak(time, sigma, Spread(1000, 5000), tail));
        }
        return [.. peaks];
    }

    private Scene Steps(Scene scene)
    {
        var steps = ((double[])[4.7, 10.1, 15.5, 22.7])
            .Select(time => (Time: time, Size: Between(-8, 8), Width: Spread(0.001, 0.03)))
            .ToList();
        return scene.With(
            (time, signal) => signal + steps.Sum(step => step.Size * Math.Tanh((time - step.Time) / step.Width))
        );
    }

    private Scene Dips(Scene scene) =>
        scene.Plus([
            .. scene.Peaks.Select(
                (peak, i) =>
                    Scene.Peak(
                        peak.CentreMin + (i % 2 == 0 ? -8 : 12) * peak.SigmaMin,
                        peak.SigmaMin,
                        -Spread(200, 3000)
                    )
            ),
        ]);

    private Scene Spikes(Scene scene) =>
        scene.With((_, signal) => random.Next(700) == 0 ? signal + (random.Next(2) * 2 - 1) * Spread(0.5, 20) : signal);
}
