using BenchmarkDotNet.Attributes;
using Retention.Science;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Peaks;

/// <summary>
/// Deconvolving one cluster of sixty peaks on a hump should take no more than a hundred plain integrations.
/// </summary>
public class SixtyFusedPeaks
{
    private const int Count = 60;

    private Trace trace = new(default, default);

    [GlobalSetup]
    public void Record()
    {
        var random = new Random(1);
        var peaks = Enumerable
            .Range(0, Count)
            .Select(i => new SimulatedPeak(
                9 + 0.11 * i + 0.03 * random.NextDouble(),
                0.025,
                40 + 160 * random.NextDouble(),
                0.012
            ));
        trace = new SimulatedDetector
        {
            Baseline = time => 10 + 15 * Math.Exp(-Math.Pow((time - 12) / 3, 2) / 2),
        }.Record(peaks, 1);
        if (Deconvolved().Peaks.Count(peak => peak.Flags.Contains(PeakFlags.Deconvolved)) != Count)
            throw new InvalidOperationException("A fit that fails is not worth timing.");
    }

    [Benchmark(Baseline = true)]
    public Integration Plain() => PeakIntegrator.Integrate(trace, Technique.GcProgrammed, new());

    [Benchmark]
    public Integration Deconvolved() =>
        PeakIntegrator.Integrate(trace, Technique.GcProgrammed, new() { Deconvolve = true });
}
