using BenchmarkDotNet.Attributes;
using Retention.Science;
using Retention.Science.Peaks;
using Retention.Science.Signals;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Peaks;

/// <summary>
/// Integration as a trace grows a hundredfold, by running longer or by being sampled faster. Time should grow alike.
/// </summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class IntegrationBySize
{
    private Trace trace = new(default, default);

    [Params("longer", "faster")]
    public string Growth { get; set; } = "";

    [Params(20_000, 200_000, 2_000_000)]
    public int Points { get; set; }

    [GlobalSetup]
    public void Record()
    {
        var hertz = Growth == "faster" ? Points / 2000.0 : 10;
        var detector = new SimulatedDetector { Hertz = hertz, Minutes = Points / hertz / 60 };
        var random = new Random(1);
        var peaks = Enumerable
            .Range(1, (int)detector.Minutes - 1)
            .Select(minute => new SimulatedPeak(minute, 0.02, Math.Pow(10, 1 + 2 * random.NextDouble()), 0.015));
        trace = detector.Record(peaks, 1);
    }

    [Benchmark]
    public Integration Integrate() => PeakIntegrator.Integrate(trace, Technique.GcProgrammed, new());
}
