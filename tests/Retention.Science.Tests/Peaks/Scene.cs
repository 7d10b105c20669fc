using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Science.Simulation;

namespace Retention.Science.Tests.Peaks;

/// <summary>A simulated trace with the peaks that it truly holds, and ways to spoil it.</summary>
internal sealed record Scene(Trace Trace, IReadOnlyList<SimulatedPeak> Peaks)
{
    public const double Noise = 0.02;

    public static SimulatedDetector Detector { get; } =
        new() { Baseline = time => 12 + 0.05 * time + 0.6 * Math.Sin(time / 7) };

    /// <summary>A peak that would be so many standard deviations of the noise high, if it had no tail.</summary>
    public static SimulatedPeak Peak(double centreMin, double sigmaMin, double sigmas, double tailMin = 0) =>
        new(centreMin, sigmaMin, sigmas * Noise * sigmaMin * Constants.Sqrt2Pi * 60, tailMin);

    public static Scene Of(params SimulatedPeak[] peaks) => Of(Detector, peaks, 1);

    public static Scene Of(SimulatedDetector detector, IReadOnlyList<SimulatedPeak> peaks, int seed) =>
        new(detector.Record(peaks, seed), peaks);

    public static double ApexOf(SimulatedPeak peak) =>
        Generate.LinearSpaced(4001, peak.CentreMin, peak.CentreMin + 4 * peak.SigmaMin).MaxBy(peak.At);

    /// <summary>The same scene with each point changed, given its time and signal.</summary>
    public Scene With(Func<double, double, double> change) =>
        this with
        {
            Trace = new Trace(Trace.TimesMin, Trace.TimesMin.ToArray().Zip(Trace.Signal.ToArray(), change).ToArray()),
        };

    /// <summary>Adds signal that is no peak to be found, such as a dip.</summary>
    public Scene Plus(params SimulatedPeak[] others) =>
        With(
            (time, signal) =>
                signal + others.Where(other => time > other.FromMin && time < other.ToMin).Sum(other => other.At(time))
        );

    /// <summary>Adds noise of the usual size, of which each point keeps a share of the one before.</summary>
    public Scene WithFilteredNoise(Random random, double memory)
    {
        var level = 0.0;
        return With(
            (_, signal) =>
                signal + (level = memory * level + Math.Sqrt(1 - memory * memory) * Normal.Sample(random, 0, Noise))
        );
    }

    public IReadOnlyList<Peak> Integrate(
        IntegrationSettings? settings = null,
        Technique technique = Technique.GcProgrammed
    ) => PeakIntegrator.Integrate(Trace, technique, settings ?? new()).Peaks;
}
