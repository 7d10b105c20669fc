using System.Text.Json;
using CsCheck;
using Retention.Science.Peaks;
using Retention.Science.Signals;

namespace Retention.Science.Tests.Peaks;

/// <summary>What holds for every trace.</summary>
public class PropertyTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly string[] Kinds =
    [
        "resolved",
        "faint",
        "filtered noise",
        "coarse converter",
        "few points",
        "hump",
        "steps",
        "dips",
        "spikes",
        "fused pairs",
    ];

    private static readonly Gen<(string Kind, int Seed)> AnyScene = Gen.Int[0, Kinds.Length - 1]
        .Select(kind => Kinds[kind])
        .Select(Gen.Int[1, 1000]);

    [Fact]
    public void Scaling_and_shifting_the_signal_changes_only_its_unit() =>
        Check(AnyScene.Select(Gen.Double[-12, 12], Gen.Double[-1e4, 1e4]), 30, drawn =>
        {
            var ((kind, seed), power, shift) = drawn;
            var scene = new Scenes(seed).Make(kind);
            var factor = Math.Pow(10, power);
            AssertAlike(scene, scene.With((_, signal) => factor * (signal + shift)), factor, 1, kind == "fused pairs");
        });

    [Fact]
    public void Time_in_seconds_changes_only_its_unit() => Check(AnyScene, 20, drawn =>
        {
            var scene = new Scenes(drawn.Seed).Make(drawn.Kind);
            var inSeconds = new Trace(
                Array.ConvertAll(scene.Trace.TimesMin.ToArray(), time => 60 * time),
                scene.Trace.Signal
            );
            AssertAlike(scene, scene with { Trace = inSeconds }, 1, 60, drawn.Kind == "fused pairs");
        });

    [Fact]
    public void Any_signal_gives_positive_peaks_in_order() =>
        Check(Gen.Select(Gen.Int, Gen.Int[0, 600], Gen.Bool), 400, drawn =>
        {
            var (seed, count, deconvolve) = drawn;
            var trace = Wild(new Random(seed), count);

            var result = PeakIntegrator.Integrate(
                trace,
                seed % 2 == 0 ? Technique.Cze : Technique.LcGradient,
                new() { Deconvolve = deconvolve }
            );

            Assert.All(result.Peaks, peak =>
                Assert.True(
                    peak is { Area: > 0, Height: > 0 } && peak.StartMin <= peak.TimeMin && peak.TimeMin <= peak.EndMin
                )
            );
            Assert.All(result.Peaks.Zip(result.Peaks.Skip(1)), pair =>
                Assert.True(pair.First.TimeMin < pair.Second.TimeMin)
            );
            // The serializer refuses a number that is not finite.
            Assert.NotEmpty(JsonSerializer.Serialize(result, ResultJson.Options));
        });

    [Fact]
    public void Threads_do_not_change_a_result()
    {
        var scenes = Enumerable.Range(1, 8).Select(seed => new Scenes(seed).Make("fused pairs")).ToList();
        static string Result(Scene scene) =>
            JsonSerializer.Serialize(scene.Integrate(new() { Deconvolve = true }), ResultJson.Options);

        Assert.Equal(scenes.Select(Result), scenes.AsParallel().AsOrdered().WithDegreeOfParallelism(8).Select(Result));
    }

    /// <summary>Draws every case from one seed, so that each run checks the same ones.</summary>
    private static void Check<T>(Gen<T> generator, int cases, Action<T> property) =>
        generator.Array[cases].Sample(drawn => Assert.All(drawn, property), seed: Seed, iter: 1);

    /// <summary>Stretches of noise, ramps, flats, jumps and peaks of any size, at uneven times.</summary>
    private static Trace Wild(Random random, int count)
    {
        var times = new double[count];
        var signal = new double[count];
        var level = 0.0;
        for (var start = 0; start < count; )
        {
            var length = random.Next(1, 80);
            var kind = random.Next(6);
            var size = Math.Pow(10, random.Next(0, 4)) * (random.NextDouble() - 0.3);
            for (var i = 0; i < length && start < count; i++, start++)
            {
                level +=
                    kind == 0 ? size / length
                    : kind == 1 && i == 0 ? size
                    : 0;
                times[start] = start + random.NextDouble() / 2;
                signal[start] =
                    level
                    + (kind == 2 ? 0 : random.NextDouble() / 10)
                    + (kind > 2 ? size * Math.Exp(-Math.Pow(6.0 * i / length - 3, 2)) : 0);
            }
        }
        return new Trace(times, signal);
    }

    private static void AssertAlike(Scene scene, Scene other, double perSignal, double perTime, bool deconvolve)
    {
        var expected = scene.Integrate(new() { Deconvolve = deconvolve });
        var actual = other.Integrate(new() { Deconvolve = deconvolve });
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Select(peak => peak.Flags), actual.Select(peak => peak.Flags));
        foreach (
            var measure in typeof(Peak)
                .GetProperties()
                .Where(property => property.PropertyType.IsAssignableFrom(typeof(double)))
        )
        {
            var unit = measure.Name switch
            {
                nameof(Peak.Area) or nameof(Peak.AreaUncertainty) => perSignal * perTime,
                nameof(Peak.Height) => perSignal,
                nameof(Peak.VarianceMin2) => perTime * perTime,
                _ => measure.Name.EndsWith("Min", StringComparison.Ordinal) ? perTime : 1,
            };
            foreach (
                var (first, second) in expected.Zip(actual, (one, two) =>
                    ((double?)measure.GetValue(one), (double?)measure.GetValue(two) / unit)
                )
            )
                Assert.True(
                    first is null
                        ? second is null
                        : Math.Abs(first.Value - second ?? double.NaN) <= 1e-5 * Math.Abs(first.Value),
                    $"{measure.Name}: {first} became {second}"
                );
        }
    }
}
