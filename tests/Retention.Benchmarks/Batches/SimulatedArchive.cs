using System.Buffers;
using System.Globalization;
using System.Text.Unicode;
using Retention.Science.Identification;
using Retention.Science.Signals;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Batches;

/// <summary>
/// Simulated runs of 18,000 points as instruments export them, no two alike. The index rises by 50 a minute from 800 at
/// 1 min.
/// </summary>
internal static class SimulatedArchive
{
    private const int Compounds = 30;

    public static Library Library { get; } =
        new()
        {
            Name = "simulated",
            Entries =
            [
                .. Enumerable
                    .Range(0, Compounds)
                    .Select(k => new LibraryEntry { Name = $"compound {k + 1}", Index = 800 + 50 * (TimeOf(k) - 1) }),
            ],
        };

    public static double TimeOf(int compound) => 1.5 + 0.92 * compound;

    /// <summary>C8 to C22.</summary>
    public static byte[] Ladder() =>
        Text(
            new SimulatedDetector().Record(
                Enumerable.Range(0, 15).Select(k => new SimulatedPeak(1 + 2 * k, 0.02, 300)),
                0
            )
        );

    /// <summary>Tailing peaks over a hundredfold range of area, on a wandering baseline.</summary>
    public static byte[] Sample(int seed)
    {
        var random = new Random(seed);
        var phase = 6 * random.NextDouble();
        List<SimulatedPeak> peaks =
        [
            .. Enumerable
                .Range(0, Compounds)
                .Select(k =>
                {
                    var sigma = 0.015 * (1 + random.NextDouble());
                    return new SimulatedPeak(
                        TimeOf(k) + 0.04 * (random.NextDouble() - 0.5),
                        sigma,
                        7 * Math.Pow(100, random.NextDouble()),
                        sigma * (0.1 + 1.4 * random.NextDouble())
                    );
                }),
        ];
        return Text(
            new SimulatedDetector { Baseline = time => 12 + 0.05 * time + 0.6 * Math.Sin(time / 7 + phase) }.Record(
                peaks,
                seed
            )
        );
    }

    // Through decimal, which prints fixed places several times faster than double.
    private static byte[] Text(Trace trace)
    {
        var text = new ArrayBufferWriter<byte>(24 * trace.Count);
        text.Write("Time (min),Signal (pA)\n"u8);
        for (var i = 0; i < trace.Count; i++)
        {
            Utf8.TryWrite(
                text.GetSpan(64),
                CultureInfo.InvariantCulture,
                $"{(decimal)trace.TimesMin.Span[i]:F6},{(decimal)trace.Signal.Span[i]:F5}\n",
                out var length
            );
            text.Advance(length);
        }
        return text.WrittenSpan.ToArray();
    }
}
