using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>
/// A trace that is fit to integrate: evenly sampled between its gaps, and without scans that recorded nothing.
/// </summary>
/// <param name="Gaps">The first point after each gap, rising.</param>
internal sealed record RepairedTrace(Trace Trace, IReadOnlyList<int> Gaps);

/// <summary>Drops lost scans, finds gaps, and resamples an uneven trace. Whatever it finds gets a warning.</summary>
internal static class TraceRepair
{
    // An interval this many times as long as the long ones elsewhere, and as those beside it, is a gap.
    private const double GapIntervals = 5;
    private const double LongShare = 0.9;

    // More zeros in a row than this are a detector that was off, and are not bridged.
    private const int MaxLostScans = 8;

    // Zero is out of the signal's reach where it is this many typical changes away.
    private const double MinDropInChanges = 8;

    // A trace that is mostly zero has zero for its baseline.
    private const double MaxZeroShare = 0.7;

    // Sampling is uneven where some span of a few intervals is this much longer than another. Rounded times stay below
    // it.
    private const int SpanIntervals = 4;
    private const double UnevenRatio = 1.6;

    // Resampling gives at most this many points for each recorded one.
    private const int MaxGrowth = 4;

    /// <param name="isEven">Whether <see cref="HasEvenIntervals"/> holds, so that there is no gap to look for.</param>
    public static RepairedTrace Apply(Trace trace, List<string> warnings, bool isEven = false)
    {
        if (isEven && !HasZero(trace.Signal.Span))
            return new RepairedTrace(trace, []);
        var gaps = FindGaps(trace.TimesMin.Span);
        if (gaps.Count > 0)
        {
            var times = trace.TimesMin.Span;
            warnings.Add(
                $"The trace has {(gaps.Count == 1 ? "a gap" : $"{gaps.Count} gaps, the first")} with no points from "
                    + $"{times[gaps[0] - 1]:0.###} to {times[gaps[0]]:0.###} min. No peak is integrated across a gap."
            );
        }
        return Resample(DropZeros(new RepairedTrace(trace, gaps), warnings));
    }

    /// <summary>Whether the times rise by nearly the same interval throughout, as most do.</summary>
    public static bool HasEvenIntervals(ReadOnlySpan<double> times) =>
        Intervals.Range(times) is (> 0 and var shortest, var longest) && longest < UnevenRatio * shortest;

    private static bool HasZero(ReadOnlySpan<double> signal)
    {
        foreach (var four in Vectors.Of(signal))
        {
            if (Vector256.EqualsAny(four, Vector256<double>.Zero))
                return true;
        }
        return signal[(signal.Length & -Vectors.Lanes)..] is [0, ..] or [_, 0, ..] or [_, _, 0];
    }

    private static List<int> FindGaps(ReadOnlySpan<double> times)
    {
        var gaps = new List<int>();
        var longest = GapIntervals * IntervalQuantile(times, LongShare);
        for (var i = 1; i < times.Length; i++)
        {
            var interval = times[i] - times[i - 1];
            if (interval <= longest)
                continue;
            var before = i > 1 ? times[i - 1] - times[i - 2] : 0;
            var after = i + 1 < times.Length ? times[i + 1] - times[i] : 0;
            if (interval > GapIntervals * Math.Max(before, after))
                gaps.Add(i);
        }
        return gaps;
    }

    private static double IntervalQuantile(ReadOnlySpan<double> times, double share)
    {
        Span<double> sample = stackalloc double[Math.Min(times.Length - 1, 255)];
        for (var i = 0; i < sample.Length; i++)
        {
            var point = (int)((long)i * (times.Length - 1) / sample.Length);
            sample[i] = times[point + 1] - times[point];
        }
        return Sums.Quantile(sample, share);
    }

    /// <summary>Bridges short runs of zeros that the signal jumps to and from, and turns long ones into gaps.</summary>
    private static RepairedTrace DropZeros(RepairedTrace source, List<string> warnings)
    {
        var runs = ZeroRuns(source.Trace.Signal.Span);
        if (runs.Count == 0)
            return source;
        var times = source.Trace.TimesMin.ToArray();
        var signal = source.Trace.Signal.ToArray();
        var isOff = new bool[signal.Length];
        var lost = new List<double>();
        foreach (var (from, to) in runs)
        {
            var isInside = from > 0 && to < signal.Length;
            if (isInside && to - from <= MaxLostScans)
            {
                for (var i = from; i < to; i++)
                {
                    signal[i] = Linear.Between(signal[from - 1], signal[to], (i - from + 1.0) / (to - from + 1));
                    lost.Add(times[i]);
                }
                continue;
            }
            Array.Fill(isOff, true, from, to - from);
            if (isInside)
                warnings.Add(
                    $"The signal is exactly zero from {times[from]:0.###} to {times[to - 1]:0.###} min, "
                        + "as when a detector is off. That is treated as a gap."
                );
        }
        if (lost.Count > 0)
            warnings.Add(
                $"{(lost.Count == 1 ? "A lost scan of exactly zero was bridged," : $"{lost.Count} lost scans of exactly zero were bridged, the first")} at {lost[0]:0.###} min."
            );

        var recordedGaps = source.Gaps.ToHashSet();
        var gaps = new List<int>();
        var count = 0;
        for (var i = 0; i < signal.Length; i++)
        {
            if (isOff[i])
                continue;
            if (count > 0 && (isOff[i - 1] || recordedGaps.Contains(i)))
                gaps.Add(count);
            times[count] = times[i];
            signal[count++] = signal[i];
        }
        return new RepairedTrace(new Trace(times.AsMemory(0, count), signal.AsMemory(0, count)), gaps);
    }

    /// <summary>
    /// The runs of exact zeros, each from its first point to the one after it, that are no part of the signal.
    /// </summary>
    private static List<(int From, int To)> ZeroRuns(ReadOnlySpan<double> signal)
    {
        var runs = new List<(int, int)>();
        if (!HasZero(signal))
            return runs;
        var others = new List<double>();
        foreach (var value in signal)
        {
            if (value != 0)
                others.Add(value);
        }
        var changes = others.Zip(others.Skip(1), (a, b) => Math.Abs(a - b)).Where(change => change > 0).ToArray();
        if (others.Count < (1 - MaxZeroShare) * signal.Length || changes.Length < MaxLostScans)
            return runs;
        var minDrop = MinDropInChanges * Sums.Quantile(changes, 0.5);
        bool IsCliff(int edge, int outward) =>
            edge < 0
            || edge >= others.Count
            || Math.Abs(others[edge])
                > minDrop + 2 * Math.Abs(others[edge] - others[Math.Clamp(edge + outward, 0, others.Count - 1)]);

        var passed = 0;
        for (var from = 0; from < signal.Length; from++)
        {
            if (signal[from] != 0)
            {
                passed++;
                continue;
            }
            var to = from + 1;
            while (to < signal.Length && signal[to] == 0)
                to++;
            var isCrossing = from > 0 && to < signal.Length && signal[from - 1] * signal[to] < 0;
            if (
                !isCrossing
                && (IsCliff(passed - 1, -1) || IsCliff(passed, 1))
                && IsClear(passed - 1)
                && IsClear(passed)
            )
                runs.Add((from, to));
            from = to - 1;
        }
        return runs;

        bool IsClear(int edge) => edge < 0 || edge >= others.Count || Math.Abs(others[edge]) > minDrop;
    }

    /// <summary>
    /// Interpolates each unevenly sampled stretch to even times, since widths and scales are counted in points.
    /// </summary>
    private static RepairedTrace Resample(RepairedTrace source)
    {
        if (source.Gaps.Count == 0 && IsEven(source.Trace.TimesMin.Span))
            return source;
        int[] edges = [0, .. source.Gaps, source.Trace.Count];
        var stretches = Enumerable.Range(0, edges.Length - 1).Select(i => edges[i]..edges[i + 1]).ToList();
        if (stretches.TrueForAll(stretch => IsEven(source.Trace.TimesMin.Span[stretch])))
            return source;
        var times = new List<double>();
        var signal = new List<double>();
        var gaps = new List<int>();
        foreach (var stretch in stretches)
        {
            if (times.Count > 0)
                gaps.Add(times.Count);
            var part = new Trace(source.Trace.TimesMin[stretch], source.Trace.Signal[stretch]);
            var known = part.TimesMin.Span;
            if (IsEven(known))
            {
                times.AddRange(known);
                signal.AddRange(part.Signal.Span);
                continue;
            }
            var wanted = Math.Round((known[^1] - known[0]) / IntervalQuantile(known, 1 - LongShare));
            var intervals = (int)Math.Clamp(wanted, known.Length - 1, MaxGrowth * known.Length);
            for (var i = 0; i <= intervals; i++)
            {
                times.Add(Linear.Between(known[0], known[^1], (double)i / intervals));
                signal.Add(Blank.At(part, times[^1]));
            }
        }
        return new RepairedTrace(new Trace(times.ToArray(), signal.ToArray()), gaps);
    }

    private static bool IsEven(ReadOnlySpan<double> times)
    {
        var shortest = double.MaxValue;
        var longest = 0.0;
        for (var i = SpanIntervals; i < times.Length; i += SpanIntervals)
        {
            shortest = double.MinNative(shortest, times[i] - times[i - SpanIntervals]);
            longest = double.MaxNative(longest, times[i] - times[i - SpanIntervals]);
        }
        return longest / UnevenRatio < shortest;
    }
}
