using BenchmarkDotNet.Attributes;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Formats.Methods;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Identification;

/// <summary>
/// What a loaded library of 100,000 entries adds to reading, integrating and indexing 400 simulated runs of 30 peaks.
/// </summary>
public class LargeLibrary
{
    private const int Runs = 400;
    private const int Entries = 100_000;

    private readonly Method method = new()
    {
        Conditions = new() { Phase = "DB-5" },
        Indexing = new() { FirstCarbon = 8 },
    };
    private SourceFile[] files = [];
    private Ladder? ladder;
    private Library[] libraries = [];

    [GlobalSetup]
    public void Load()
    {
        var random = new Random(1);
        var detector = new SimulatedDetector();
        ladder = Ladder.Assign(
            Measurement.Of(
                detector.Record(Enumerable.Range(2, 28).Select(minute => new SimulatedPeak(minute, 0.02, 500)), 0),
                method
            ),
            method
        );
        files =
        [
            .. Enumerable
                .Range(1, 20)
                .Select(seed => new SourceFile(
                    $"{seed}.csv",
                    TraceCsv.Write(
                        detector.Record(
                            [
                                .. Enumerable
                                    .Range(0, 30)
                                    .Select(i => new SimulatedPeak(
                                        2 + 0.88 * i + 0.5 * random.NextDouble(),
                                        0.02,
                                        5 * Math.Pow(200, random.NextDouble())
                                    )),
                            ],
                            seed
                        )
                    )
                )),
        ];
        // Every entry is on the run's phase and within its range, which is the most work that a library of this size
        // can make.
        LibraryEntry Entry(int i) =>
            new()
            {
                Name = $"compound {i}",
                Phase = "DB-5",
                Scale = HomologousSeries.Alkanes,
                Index = 800 + 2700 * random.NextDouble(),
                IndexUncertainty = 1 + 19 * random.NextDouble(),
            };
        libraries = [new() { Name = "large", Entries = [.. Enumerable.Range(0, Entries).Select(Entry)] }];
        // The first use sorts the library, which is part of loading it.
        if (!Evaluate(0, libraries).Peaks.All(peak => peak.Candidates.Count == 5))
            throw new InvalidOperationException("The library should give every peak a full list of candidates.");
    }

    [Benchmark(Baseline = true)]
    public int WithoutLibrary() => Enumerable.Range(0, Runs).Sum(run => Evaluate(run, []).Peaks.Count);

    [Benchmark]
    public int WithLibrary() => Enumerable.Range(0, Runs).Sum(run => Evaluate(run, libraries).Peaks.Count);

    private RunResult Evaluate(int run, Library[] used) =>
        RunEvaluator.Evaluate(
            Measurer.Measure(Recording.Read(files[run % files.Length]), method),
            method,
            ladder,
            used
        );
}
