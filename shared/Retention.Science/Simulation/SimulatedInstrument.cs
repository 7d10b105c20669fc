using MathNet.Numerics.Distributions;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.Signals;

namespace Retention.Science.Simulation;

/// <summary>
/// A simulated gas chromatograph that runs C9 to C14 and a check sample of three terpenes, for examples, drills and
/// benchmarks. The seed fixes its own flow, which moves times by some percent, and its own bias, which moves indices by
/// about one unit.
/// </summary>
public sealed record SimulatedInstrument(int Seed)
{
    private const double SigmaMin = 0.012;

    // From run to run: the share by which all times move, and the index units by which one peak does.
    private const double FlowScatter = 0.0005;
    private const double IndexScatter = 0.2;
    private const double ShapeScatter = 0.015;

    // The polar compounds move most when the phase is damaged.
    private static readonly (string Name, double Index, double Polarity)[] Compounds =
    [
        ("limonene", 1029, 0.2),
        ("camphor", 1144, 0.7),
        ("carvone", 1243, 1),
    ];

    /// <summary>The method for both kinds of run.</summary>
    public static Method Method { get; } =
        new()
        {
            Conditions = new() { Phase = "DB-5" },
            Indexing = new() { FirstCarbon = 9, RepeatabilityPercent = 100 * FlowScatter },
            Identification = new()
            {
                Compounds =
                [
                    .. Compounds.Select(one => new ExpectedCompound
                    {
                        Name = one.Name,
                        Index = one.Index,
                        Uncertainty = 2.5,
                    }),
                ],
            },
        };

    /// <summary>What records its traces. The peaks fill the run, however long it is.</summary>
    public SimulatedDetector Detector { get; init; } = new() { Minutes = 7, Hertz = 5 };

    /// <summary>The peaks of the homologues. Each injection has its own scatter.</summary>
    public IReadOnlyList<SimulatedPeak> Ladder(int injection) =>
        Elute(injection, 0, Enumerable.Range(9, 6).Select(carbon => 100.0 * carbon));

    /// <summary>The peaks of the check sample.</summary>
    /// <param name="wear">
    /// The index units by which a damaged column holds the most polar compound back. Peaks also widen and tail.
    /// </param>
    public IReadOnlyList<SimulatedPeak> Check(int injection, double wear = 0)
    {
        var bias = Normal.Sample(Chance(-1), 0, 0.8);
        return Elute(injection, wear, Compounds.Select(one => one.Index + one.Polarity * (bias + wear)));
    }

    /// <summary>The trace of an injection's peaks.</summary>
    public Trace Record(IReadOnlyList<SimulatedPeak> peaks, int injection) =>
        Detector.Record(peaks, Chance(injection).Next());

    private List<SimulatedPeak> Elute(int injection, double wear, IEnumerable<double> indices)
    {
        var random = Chance(injection);
        var scale =
            Detector.Minutes / 7 * (0.92 + 0.16 * Chance(-2).NextDouble()) * Normal.Sample(random, 1, FlowScatter);
        return
        [
            .. indices.Select(index => new SimulatedPeak(
                scale * (1.3 + 0.009 * (Normal.Sample(random, index, IndexScatter) - 900)),
                SigmaMin * Normal.Sample(random, 1 + 0.01 * wear, ShapeScatter),
                Normal.Sample(random, 100, 1),
                SigmaMin * Normal.Sample(random, 0.4 + 0.06 * wear, ShapeScatter)
            )),
        ];
    }

    // Generators with neighbouring seeds start alike, so the seed is scrambled first (the finaliser of SplitMix64).
    private Random Chance(int stream)
    {
        var bits = ((ulong)(uint)Seed << 32 | (uint)stream) * 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return new Random((int)(bits >> 33));
    }
}
