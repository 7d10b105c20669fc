using Retention.Contracts.Api;
using Retention.Formats.Delimited;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Harness;

/// <summary>
/// Short simulated runs of a programme in which the index rises by 100 a minute: C8 comes at 1 min, C12 at 5.
/// </summary>
internal static class Traces
{
    private static readonly SimulatedDetector Detector = new() { Minutes = 6, Hertz = 5 };

    public static RecipeRequest LadderRecipe { get; } =
        new() { Method = new Method { Indexing = new() { FirstCarbon = 8 } } };

    /// <param name="delayMin">
    /// Makes every member this much later, which takes 100 times as much from every index.
    /// </param>
    public static byte[] Ladder(int seed = 0, double delayMin = 0) =>
        Of(seed, [.. Enumerable.Range(1, 5).Select(minute => minute + delayMin)]);

    /// <summary>Two peaks, with the indices 850 and 1025.</summary>
    public static byte[] Sample(int seed = 1) => Of(seed, 1.5, 3.25);

    public static byte[] Of(int seed, params double[] timesMin) =>
        TraceCsv.Write(Detector.Record(timesMin.Select(time => new SimulatedPeak(time, 0.02, 100)), seed), "pA");
}
