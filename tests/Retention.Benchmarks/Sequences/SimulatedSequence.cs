using System.Text;
using Retention.Formats.Delimited;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Sequences;

/// <summary>
/// The files of a simulated assay with impurities. Each block of 20 injections has a blank, three standards, a control
/// and 15 samples, which are read from the standards around them. Three more standards close the last block.
/// </summary>
internal sealed class SimulatedSequence : IDisposable
{
    private const int Block = 20;

    private static readonly SimulatedDetector Detector = new()
    {
        Minutes = 3,
        Hertz = 5,
        Noise = 0.002,
    };

    private readonly TempFolder folder = new();

    public SimulatedSequence(int injections, int seed)
    {
        var random = new Random(seed);
        var table = new StringBuilder("file,role,sample,amount\n");
        for (var i = 0; i < injections; i++)
        {
            var (role, amount) = (i % Block) switch
            {
                _ when injections - i <= 3 => ("standard", 60 + 20 * (injections - i)),
                0 => ("blank", 0),
                1 or 2 or 3 => ("standard", 60 + 20 * (i % Block)),
                4 => ("control", 100),
                _ => ("sample", random.Next(97, 104)),
            };
            var area = 25 * amount * (1 + 0.002 * random.NextDouble());
            SimulatedPeak[] peaks = [new(1.05, 0.012, area / 1000), new(1.5, 0.015, area), new(2.1, 0.02, area / 1500)];
            folder.Write($"{i}.csv", TraceCsv.Write(Detector.Record(peaks, random.Next()), "mAU"));
            table.Append($"{i}.csv,{role},{role} {i},{(role is "standard" or "control" ? amount : null)}\n");
        }
        Table = folder.Write("day.csv", table.ToString());
    }

    public string Table { get; }

    /// <summary>The path of the method. Another least height has every run integrated again.</summary>
    public string Method(string leastHeight) =>
        folder.Write(
            "method.yaml",
            $$"""
            technique: lc-isocratic
            integration: {leastHeight: {{leastHeight}}}
            identification: {compounds: [{name: drug, timeMin: 1.5}]}
            quantitation: {unit: mg/l, bracketing: true, analytes: [{name: drug, labelClaim: 100}]}
            suitability: {leastRSquared: 0.99, mostControlErrorPercent: 5, mostBlankPercent: 1}
            profile: {basis: main-peak, mainPeak: drug, compounds: [{name: impurity, relativeRetention: 0.7}]}
            specification:
              limits:
                - {name: drug, measure: label-claim, least: 90, most: 110}
                - {name: impurity, measure: area-percent, most: 0.5}
                - {measure: total, most: 1}
            """
        );

    public void Dispose() => folder.Dispose();
}
