using MathNet.Numerics.Distributions;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Science.Tests.Indices;

/// <summary>
/// Simulated ladders and samples go through the integrator, and 1.96 uncertainties should hold the true index 95 times
/// in 100.
/// </summary>
public class CoverageTests(ITestOutputHelper output)
{
    // With four peaks in each, the share's own standard error is under one point.
    private const int Pairs = 250;
    private const double HoldUp = 1;
    private const double Micelle = 5.6;

    public static MatrixTheoryData<Technique, double> Cases { get; } =
        new(
            [
                Technique.GcProgrammed,
                Technique.GcIsothermal,
                Technique.LcGradient,
                Technique.LcIsocratic,
                Technique.Mekc,
            ],
            [0, 0.1]
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_95_percent_interval_holds_the_true_index(Technique technique, double repeatabilityPercent)
    {
        var random = new Random(7 + (int)technique);
        var method = new Method
        {
            Technique = technique,
            Indexing = new() { FirstCarbon = 6, RepeatabilityPercent = repeatabilityPercent },
            Electrophoresis = new() { FlowWindow = technique == Technique.Mekc ? new(0.9, 1.1) : null },
        };
        var isLiquid = technique is Technique.LcGradient or Technique.LcIsocratic;
        Measurement Record(double[] indices, double leastHeight, double mostHeight, out double stretch)
        {
            var factor = stretch = Normal.Sample(random, 1, repeatabilityPercent / 100);
            SimulatedPeak Peak(double time)
            {
                var sigma = (isLiquid ? 1.5 : 1) * (technique.IsProgrammed() ? 0.012 : 0.006 + 0.003 * time);
                var height = leastHeight * Math.Pow(mostHeight / leastHeight, random.NextDouble());
                return new(factor * time, sigma, height * 60 * sigma * Math.Sqrt(2 * Math.PI));
            }

            var times = indices
                .Select(index => Time(technique, index))
                .Concat(technique == Technique.Mekc ? [HoldUp] : []);
            return Measurement.Of(
                new SimulatedDetector
                {
                    Minutes = 6,
                    Hertz = 8,
                    Noise = 1,
                }.Record([.. times.Select(Peak)], random.Next()),
                method
            );
        }

        var held = 0;
        for (var pair = 0; pair < Pairs; pair++)
        {
            var ladder = Ladder.Assign(Record([600, 700, 800, 900, 1000], 100, 200, out _), method);
            double[] truth = [.. Enumerable.Range(6, 4).Select(carbon => 100 * carbon + 20 + 60 * random.NextDouble())];
            var sample = Record(truth, 20, 500, out var stretch);
            var peaks = Runs.Evaluate(sample, method, ladder).Peaks;
            held += truth.Count(index =>
                peaks.MinBy(peak => Math.Abs(peak.TimeMin - stretch * Time(technique, index))) is { } peak
                && Math.Abs(peak.Index - index ?? double.NaN) <= 1.96 * peak.IndexUncertainty
            );
        }

        var percent = 100.0 * held / (4 * Pairs);
        output.WriteLine($"{technique}, repeatability {repeatabilityPercent}%: {percent:F1}%");
        Assert.InRange(percent, 92, 98);
    }

    private static double Time(Technique technique, double index)
    {
        var z = index / 100 - 6;
        var k = technique == Technique.Mekc ? 0.9 * Math.Pow(10, 0.4 * z) : 0.4 * Math.Pow(10, 0.255 * z);
        return technique.IsProgrammed()
            ? 1.2 + z
            : HoldUp * (1 + k) / (technique == Technique.Mekc ? 1 + k * HoldUp / Micelle : 1);
    }
}
