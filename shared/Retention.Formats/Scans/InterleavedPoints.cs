using Retention.Science.Signals;

namespace Retention.Formats.Scans;

/// <summary>
/// Finds two kinds of scan in a trace that does not say which point is of which kind, as in an exported total ion
/// current.
/// </summary>
internal static class InterleavedPoints
{
    // Fewer repeats could be chance.
    private const int MinCycles = 20;

    // Methods alternate between a few kinds of scan at most.
    private const int MaxCycleLength = 8;

    // The rhythm may slip now and then, as where a scan is lost.
    private const double MinRegularShare = 0.9;

    // In noise, two points in three are turning points.
    private const double MinTurningShare = 0.95;

    // Well above the ripple of a pump or of the mains.
    private const double MinZigzagRatio = 1.2;

    /// <summary>
    /// Leaves out empty scans that come in a fixed rhythm, and warns of a zigzag that cannot be undone.
    /// </summary>
    public static Channel Separate(Channel channel, List<string> warnings)
    {
        var signal = channel.Trace.Signal.Span;
        if (signal.Length < 2 * MinCycles)
            return channel;
        if (HasRegularZeros(signal))
            return WithoutZeros(channel, warnings);
        if (IsZigzag(signal))
            warnings.Add(
                $"The points of '{channel.Name}' alternate between two levels, "
                    + "as when two kinds of scan (such as scan and SIM) "
                    + "are interleaved. Its peaks are not to be trusted: use the instrument's own file, "
                    + "or export each kind alone."
            );
        return channel;
    }

    /// <summary>
    /// Whether zeros recur at one distance, through the whole trace and also beside its highest point.
    /// </summary>
    private static bool HasRegularZeros(ReadOnlySpan<double> signal)
    {
        // So many zeros would show in any long stretch, and most traces have none.
        var stretch = (int)((1 - MinRegularShare) * signal.Length) + 2 * MaxCycleLength;
        if (!signal[..stretch].Contains(0) || signal.Count(0) < signal.Length / (MaxCycleLength + 1))
            return false;
        Span<int> cyclesByLength = stackalloc int[MaxCycleLength + 1];
        var cycleStart = 0;
        var highest = 0;
        for (var i = 0; i < signal.Length; i++)
        {
            // A signal that passes through zero is no count of ions.
            if (signal[i] < 0)
                return false;
            if (signal[i] > signal[highest])
                highest = i;
            if (i == 0 || signal[i] != 0 || signal[i - 1] == 0)
                continue;
            if (i - cycleStart <= MaxCycleLength)
                cyclesByLength[i - cycleStart]++;
            cycleStart = i;
        }
        for (var length = 2; length <= MaxCycleLength; length++)
        {
            var cycles = cyclesByLength[length];
            if (cycles >= MinCycles && cycles * length >= MinRegularShare * signal.Length)
                return signal[Math.Max(0, highest - length)..Math.Min(signal.Length, highest + length)].Contains(0);
        }
        return false;
    }

    private static Channel WithoutZeros(Channel channel, List<string> warnings)
    {
        var trace = channel.Trace;
        bool IsKept(int point) => trace.Signal.Span[point] != 0;
        int[] kept = [.. Enumerable.Range(0, trace.Count).Where(IsKept)];
        warnings.Add(
            $"{trace.Count - kept.Length} of the {trace.Count} points of '{channel.Name}' are zeros in a fixed rhythm. "
                + "They were taken for empty scans of another kind, and left out."
        );
        return channel with
        {
            Trace = new Trace(
                Array.ConvertAll(kept, point => trace.TimesMin.Span[point]),
                Array.ConvertAll(kept, point => trace.Signal.Span[point])
            ),
            Scans = channel.Scans is { } scans
                ? new ScanSeries(scans.Kind, () =>
                    scans.Read().Where((_, point) => point < trace.Count && IsKept(point))
                )
                : null,
        };
    }

    private static bool IsZigzag(ReadOnlySpan<double> signal)
    {
        var missesLeft = (int)((1 - MinTurningShare) * signal.Length);
        for (var i = 1; i < signal.Length - 1; i++)
        {
            var lower = Math.Min(signal[i - 1], signal[i + 1]);
            var higher = Math.Max(signal[i - 1], signal[i + 1]);
            var isTurn = signal[i] > MinZigzagRatio * higher || MinZigzagRatio * signal[i] < lower;
            if (signal[i] < 0 || (!isTurn && --missesLeft < 0))
                return false;
        }
        return true;
    }
}
