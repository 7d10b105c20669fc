using System.Globalization;
using System.Text.Unicode;
using Retention.Benchmarks.Batches;

namespace Retention.Benchmarks.Fleet;

/// <summary>
/// Simulated files that cost almost nothing to hand out, since real instruments do not make theirs on the server's
/// cores. Each is one of a stock with other last digits at its highest point, so no two files, areas or results are
/// alike and the store can share none.
/// </summary>
internal sealed class SampleStock
{
    // A prime, so that every instrument gets every trace. With three digits, it lasts for 199,000 files.
    private const int Traces = 199;

    private readonly (byte[] Text, int Digits)[] stock =
    [
        .. Enumerable.Range(1, Traces).Select(SimulatedArchive.Sample).Select(text => (text, EndOfHighest(text) - 3)),
    ];
    private int handedOut;

    public (int Number, byte[] Content) Next()
    {
        var number = Interlocked.Increment(ref handedOut);
        var (text, digits) = stock[number % Traces];
        byte[] content = [.. text];
        return Utf8.TryWrite(content.AsSpan(digits, 3), CultureInfo.InvariantCulture, $"{number / Traces:000}", out _)
            ? (number, content)
            : throw new InvalidOperationException("The stock of simulated files has run out.");
    }

    private static int EndOfHighest(ReadOnlySpan<byte> text)
    {
        var highest = double.MinValue;
        var end = 0;
        foreach (var line in text.Split((byte)'\n'))
        {
            if (
                double.TryParse(
                    text[line][(text[line].IndexOf((byte)',') + 1)..],
                    CultureInfo.InvariantCulture,
                    out var signal
                )
                && signal > highest
            )
            {
                highest = signal;
                end = line.End.Value;
            }
        }
        return end;
    }
}
