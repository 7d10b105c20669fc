using System.Runtime.Intrinsics;
using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>
/// The peak-to-peak noise of USP 621: the range, less drift, in one window of five half-height widths about a peak's
/// place. The window is chosen by position alone, never by how quiet it is.
/// </summary>
internal sealed class PeakToPeak
{
    private const int Widths = 5;

    // Fewer points would understate the range of the noise.
    private const int MinPoints = 20;

    // Where the run has no such window: the range expected of 100 points of normal noise, in standard deviations.
    private const double ExpectedRange = 5;

    // Gaps between peaks that are tried on each side.
    private const int MaxGaps = 50;

    private readonly ScaledSignal signal;
    private readonly NoiseModel noise;
    private readonly Trace? blank;
    private readonly List<int> starts = [];
    private readonly List<int> ends = [];

    /// <param name="regions">In order of their starts.</param>
    public PeakToPeak(ScaledSignal signal, NoiseModel noise, List<PeakRegion> regions, Trace? blank)
    {
        this.signal = signal;
        this.noise = noise;
        this.blank = blank;
        var free = 0;
        for (var i = 0; i <= regions.Count; i++)
        {
            var from = i < regions.Count ? regions[i].From : signal.Count;
            if (from - free >= MinPoints)
            {
                starts.Add(free);
                ends.Add(from);
            }
            if (i < regions.Count)
                free = Math.Max(free, regions[i].To + 1);
        }
    }

    /// <summary>In counts, for a peak of so many points at half height.</summary>
    public double Near(int point, double widthPoints)
    {
        var length = (int)Math.Clamp(Math.Ceiling(Widths * widthPoints), MinPoints, signal.Count + MinPoints);
        // A stretch of a coarse converter may not move at all.
        return (InBlank(point, length) ?? AboutPeak(point, length)) is { } range
            ? Math.Max(range, 2 * noise.Sigma)
            : ExpectedRange * noise.At(point);
    }

    // The lowest and highest departure from the line through the means of the two halves.
    private static (double Low, double High) Extremes(ReadOnlySpan<double> values)
    {
        var half = values.Length / 2;
        var early = Sums.Mean(values[..half]);
        var slope = (Sums.Mean(values[^half..]) - early) / (values.Length - half);
        var line = early - slope * (half - 1) / 2;
        var lines = Vector256.Create(line) + Vector256.Create(0.0, 1, 2, 3) * slope;
        var lows = Vector256.Create(double.MaxValue);
        var highs = -lows;
        foreach (var four in Vectors.Of(values))
        {
            lows = Vector256.MinNative(lows, four - lines);
            highs = Vector256.MaxNative(highs, four - lines);
            lines += Vector256.Create(Vectors.Lanes * slope);
        }
        var low = Vectors.Min(lows);
        var high = Vectors.Max(highs);
        for (var i = values.Length & -Vectors.Lanes; i < values.Length; i++)
        {
            low = double.MinNative(low, values[i] - line - slope * i);
            high = double.MaxNative(high, values[i] - line - slope * i);
        }
        return (low, high);
    }

    private double? InBlank(int point, int length)
    {
        if (blank is null)
            return null;
        var times = blank.TimesMin.Span;
        var centre = signal.Times[point];
        var reach =
            (
                signal.Times[Math.Min(signal.Count - 1, point + length / 2)]
                - signal.Times[Math.Max(0, point - length / 2)]
            ) / 2;
        var from = Sorted.FirstFrom(times, centre - reach);
        var to = Math.Min(times.Length, Math.Max(from + MinPoints, Sorted.FirstFrom(times, centre + reach) + 1));
        if (centre < times[0] || to - from < MinPoints)
            return null;
        var (low, high) = Extremes(blank.Signal.Span[from..to]);
        return (high - low) / Math.Abs(signal.Unit);
    }

    // Half of the window lies on each side of the peak. Where one side has no room, all of it lies on the other.
    private double? AboutPeak(int point, int length)
    {
        var next = Sorted.FirstFrom(starts, point);
        var half = Math.Max(MinPoints, (length + 1) / 2);
        if (FreeStretch(next - 1, -1, half) is { } before && FreeStretch(next, 1, half) is { } after)
        {
            var early = Extremes(signal.Values.Slice(before, half));
            var late = Extremes(signal.Values.Slice(after, half));
            return Math.Max(early.High, late.High) - Math.Min(early.Low, late.Low);
        }
        if ((FreeStretch(next - 1, -1, length) ?? FreeStretch(next, 1, length)) is not { } from)
            return null;
        var (low, high) = Extremes(signal.Values.Slice(from, length));
        return high - low;
    }

    // The start of the nearest peak-free stretch in a direction, set back from the peak's foot where there is room.
    private int? FreeStretch(int gap, int direction, int length)
    {
        for (var tried = 0; tried < MaxGaps && gap >= 0 && gap < starts.Count; tried++, gap += direction)
        {
            var spare = ends[gap] - starts[gap] - length;
            if (spare < 0)
                continue;
            var margin = Math.Min(length, spare / 2);
            return direction < 0 ? ends[gap] - length - margin : starts[gap] + margin;
        }
        return null;
    }
}
