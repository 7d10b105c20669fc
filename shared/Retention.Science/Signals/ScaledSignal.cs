using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>
/// A working copy of a signal, in whole counts from 0 to <see cref="FullScale"/>, with running sums that give the mean
/// of any stretch in constant time. Whole counts add exactly, so no decision depends on the signal's unit or offset,
/// nor on the width of the processor's vectors.
/// </summary>
internal sealed class ScaledSignal : IDisposable
{
    /// <summary>2^32: finer than any converter, while two million points still add exactly in a double.</summary>
    public const double FullScale = 4294967296;

    /// <summary>Above this a level stretch is the top of the range, where an overloaded detector rests.</summary>
    public const double NearTop = 0.98 * FullScale;

    private readonly ReadOnlyMemory<double> times;
    private readonly WorkingArray values;
    private readonly WorkingArray sums;

    /// <param name="inverted">Turn the signal upside down, so that dips become peaks.</param>
    public ScaledSignal(ReadOnlyMemory<double> timesMin, ReadOnlySpan<double> signal, bool inverted)
    {
        times = timesMin;
        Count = signal.Length;
        values = new WorkingArray(Count);
        sums = new WorkingArray(Count + 1);
        var (low, high) = Extremes(signal);
        Zero = inverted ? high : low;
        Unit = (high - low > 1e-280 ? high - low : 1) / FullScale * (inverted ? -1 : 1);
        var perUnit = 1 / Unit;
        var zeros = Vector256.Create(Zero);
        var fours = Vectors.Of(signal);
        var counts = Vectors.Writable(Values);
        for (var k = 0; k < fours.Length; k++)
            counts[k] = Vector256.Round((fours[k] - zeros) * perUnit);
        for (var i = Vectors.Lanes * fours.Length; i < Count; i++)
            Values[i] = Math.Round((signal[i] - Zero) * perUnit);
        Refresh();
    }

    private ScaledSignal(ScaledSignal source)
    {
        times = source.times;
        Count = source.Count;
        Zero = source.Zero;
        Unit = source.Unit;
        values = new WorkingArray(Count);
        sums = new WorkingArray(Count + 1);
        source.Values.CopyTo(Values);
        source.sums.Span[..(Count + 1)].CopyTo(sums.Span);
    }

    public int Count { get; }

    /// <summary>The signal at a count of 0.</summary>
    public double Zero { get; }

    /// <summary>The signal per count; negative when inverted.</summary>
    public double Unit { get; }

    public ReadOnlySpan<double> Times => times.Span;

    /// <summary>The counts. Call <see cref="Refresh"/> after changing any.</summary>
    public Span<double> Values => values.Span[..Count];

    public ScaledSignal Copy() => new(this);

    public void Refresh()
    {
        var counts = Values;
        var running = sums.Span.Slice(1, counts.Length);
        var sum = sums.Span[0] = 0;
        for (var i = 0; i < counts.Length; i++)
            running[i] = sum += counts[i];
    }

    /// <summary>The sum of so many points, which must all exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum(int from, int count) => sums.Difference(from + count, from);

    /// <summary>
    /// The mean of the points from one to another, both included. A stretch beyond an end stops at that end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Mean(int from, int to)
    {
        (from, to) = (Inside(from), Inside(to));
        return sums.Difference(to + 1, from) / (to + 1 - from);
    }

    /// <summary>The mean of a point and of <paramref name="radius"/> points on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Around(int point, int radius) => Mean(point - radius, point + radius);

    /// <summary>
    /// How far the smoothed signal stands above the chord between the points <paramref name="reach"/> before and after.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bulge(int point, int reach, int radius) =>
        Around(point, radius) - (Around(point - reach, radius) + Around(point + reach, radius)) / 2;

    /// <summary>The first point at which the smoothed signal is lowest.</summary>
    public int Lowest(int from, int to, int radius)
    {
        var lowest = from;
        var level = double.MaxValue;
        for (var i = from; i <= to; i += 1 + radius / 4)
        {
            if (Around(i, radius) is var mean && mean < level)
            {
                lowest = i;
                level = mean;
            }
        }
        return lowest;
    }

    public bool Has(int point) => point >= 0 && point < Count;

    /// <summary>The nearest point that exists.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Inside(int point) => Math.Max(0, Math.Min(point, Count - 1));

    /// <summary>The time to which <see cref="Mean"/> of the same points belongs.</summary>
    public double MiddleTime(int from, int to)
    {
        var twice = Inside(from) + Inside(to);
        return (Times[twice / 2] + Times[(twice + 1) / 2]) / 2;
    }

    /// <summary>The point nearest to a time.</summary>
    public int PointAt(double timeMin) => Sorted.Nearest(Times, timeMin);

    public void Dispose()
    {
        values.Dispose();
        sums.Dispose();
    }

    private static (double Low, double High) Extremes(ReadOnlySpan<double> signal)
    {
        var low = signal[0];
        var high = signal[0];
        var lows = Vector256.Create(low);
        var highs = lows;
        // Zero times a finite number is zero; the processor's own minimum would pass over a NaN.
        var zeros = Vector256<double>.Zero;
        foreach (var next in Vectors.Of(signal))
        {
            lows = Vector256.MinNative(lows, next);
            highs = Vector256.MaxNative(highs, next);
            zeros += next * 0;
        }
        for (var lane = 0; lane < Vectors.Lanes; lane++)
        {
            low = Math.Min(low, lows[lane] + zeros[lane]);
            high = Math.Max(high, highs[lane] + zeros[lane]);
        }
        for (var i = signal.Length & -Vectors.Lanes; i < signal.Length; i++)
        {
            low = Math.Min(low, signal[i]);
            high = Math.Max(high, signal[i]);
        }
        return double.IsFinite(high - low)
            ? (low, high)
            : throw new InputException("the signal holds a value that is not a finite number");
    }
}
