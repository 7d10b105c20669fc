using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>
/// The noise from one point to the next, in counts, along a trace. It serves where no smoothing has been done.
/// </summary>
internal sealed class LocalNoise
{
    // The points that share one value.
    private const int Block = 16;

    // The standard deviations of the second and the fourth difference of white noise whose own is 1.
    private const double SecondDifferenceGain = 2.449;
    private const double FourthDifferenceGain = 8.367;

    // The mean zigzag of white noise whose standard deviation is 1, by simulation.
    private const double ZigzagGain = 0.366;

    // The quiet part of a run, as a share of its blocks, and how far that quantile of white noise lies below its mean.
    private const double QuietShare = 0.25;
    private const double QuietBias = 1.5;

    // Enough blocks for that quantile to about 3%.
    private const int MaxBlocks = 256;

    // A hundred-millionth of the range, for traces that have no noise at all.
    private const double MinNoise = ScaledSignal.FullScale * 1e-8;

    // A stretch counts as louder where its zigzag exceeds the run's noise by 4.5 times its scatter: 47% in three
    // blocks, 21% in fifteen.
    private const int NearBlocks = 3;
    private const double NearExcess = 3.2;
    private const int WideBlocks = 15;
    private const double WideExcess = 2;

    // It begins to count at this share of that excess.
    private const double FirstShare = 0.7;

    private readonly double[] zigzags;
    private readonly double[] fourths;

    public LocalNoise(ReadOnlySpan<double> values)
    {
        Floor = Math.Max(MinNoise, QuantisationNoise.Of(values));
        fourths = new double[(values.Length - 4) / Block];
        var seconds = new double[fourths.Length];
        for (var block = 0; block < fourths.Length; block++)
            (seconds[block], fourths[block]) = Differences(values.Slice(block * Block, Block + 4));
        White = QuietLevel(fourths);
        Bend = QuietLevel(seconds);
        zigzags = Zigzags(values);
    }

    /// <summary>The least noise that the trace can have: that of its converter.</summary>
    public double Floor { get; }

    /// <summary>
    /// The white noise in the quiet part of the run, from fourth differences, which peaks hardly enter.
    /// </summary>
    public double White { get; }

    /// <summary>The same from second differences, which take in more of a filtered noise.</summary>
    public double Bend { get; }

    /// <summary>
    /// The white noise near a point: <see cref="White"/>, unless it is clearly more, as on the top of a counted peak.
    /// </summary>
    public double At(int point)
    {
        if (zigzags.Length <= NearBlocks)
            return White;
        // The stretches below may take in the noisy tops of other peaks. Peaks only raise the fourth differences, so
        // those of the point's own block are a bound.
        var most = NearExcess * fourths[Math.Clamp(point / Block, 0, fourths.Length - 1)];
        var near = Zigzag(point, NearBlocks);
        // The near stretch must bear the wide one out.
        var wide = Math.Min(NearExcess * near, Zigzag(point, Math.Min(WideBlocks, zigzags.Length - 1)));
        if (near <= FirstShare * NearExcess * White && wide <= FirstShare * WideExcess * White)
            return White;
        return Math.Max(White, Math.Min(most, Math.Max(Beyond(near, NearExcess), Beyond(wide, WideExcess))));
    }

    /// <summary>
    /// The same from fourth differences, on the louder side of a point. It follows filtered noise too, and narrow
    /// peaks.
    /// </summary>
    public double Around(int point)
    {
        Span<double> levels = stackalloc double[Math.Min(WideBlocks, fourths.Length)];
        var loudest = White;
        for (var side = 0; side <= 1 && !levels.IsEmpty; side++)
        {
            var from = Math.Clamp(point / Block - side * (levels.Length - 1), 0, fourths.Length - levels.Length);
            fourths.AsSpan(from, levels.Length).CopyTo(levels);
            loudest = Math.Max(loudest, QuietBias * Sums.LowerMean(levels, QuietShare));
        }
        return loudest;
    }

    private double QuietLevel(double[] blocks)
    {
        var spacing = 1 + blocks.Length / MaxBlocks;
        Span<double> levels = stackalloc double[blocks.Length / spacing];
        var count = 0;
        for (var i = 0; i < levels.Length; i++)
        {
            levels[count] = blocks[i * spacing];
            // A detector that holds its value says nothing of the noise.
            count += levels[count] > 0 ? 1 : 0;
        }
        return count > levels.Length / 2
            ? Math.Max(Floor, QuietBias * Sums.LowerMean(levels[..count], QuietShare))
            : Floor;
    }

    private double Beyond(double level, double excess) =>
        level * Linear.Ramp(level / White, FirstShare * excess, excess);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Zigzag(int point, int blocks)
    {
        var from = Math.Clamp(point / Block - blocks / 2, 0, zigzags.Length - 1 - blocks);
        return (zigzags[from + blocks] - zigzags[from]) / (blocks * Block * ZigzagGain);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double Second, double Fourth) Differences(ReadOnlySpan<double> y)
    {
        var y0 = Vectors.Of(y);
        var y1 = Vectors.Of(y[1..]);
        var y2 = Vectors.Of(y[2..]);
        var y3 = Vectors.Of(y[3..]);
        var y4 = Vectors.Of(y[4..]);
        var second = Vector256<double>.Zero;
        var fourth = Vector256<double>.Zero;
        for (var k = 0; k < y4.Length; k++)
        {
            var middle = y2[k] * 2;
            var bend = y1[k] + y3[k] - middle;
            var twist = y0[k] + y4[k] - middle - bend * 4;
            second += bend * bend;
            fourth += twist * twist;
        }
        return (
            Math.Sqrt(Sums.Of(second) / Block) / SecondDifferenceGain,
            Math.Sqrt(Sums.Of(fourth) / Block) / FourthDifferenceGain
        );
    }

    /// <summary>
    /// The running sum, by blocks, of zigzags: the least of four second differences in a row whose signs alternate. No
    /// peak makes one, however narrow. The values are whole counts, so the sum is exact.
    /// </summary>
    private static double[] Zigzags(ReadOnlySpan<double> values)
    {
        var sums = new double[Math.Max(0, values.Length - 5) / Block + 1];
        if (sums.Length == 1)
            return sums;
        var y0 = Vectors.Of(values);
        var y1 = Vectors.Of(values[1..]);
        var y2 = Vectors.Of(values[2..]);
        var y3 = Vectors.Of(values[3..]);
        var y4 = Vectors.Of(values[4..]);
        var y5 = Vectors.Of(values[5..]);
        for (int block = 1, k = 0; block < sums.Length; block++)
        {
            var sum = Vector256<double>.Zero;
            for (; k < block * (Block / Vectors.Lanes); k++)
            {
                var first = y0[k] - y1[k] - y1[k] + y2[k];
                var second = y2[k] + y2[k] - y1[k] - y3[k];
                var third = y2[k] - y3[k] - y3[k] + y4[k];
                var fourth = y4[k] + y4[k] - y3[k] - y5[k];
                var up = Vector256.MinNative(Vector256.MinNative(first, second), Vector256.MinNative(third, fourth));
                var down = Vector256.MaxNative(Vector256.MaxNative(first, second), Vector256.MaxNative(third, fourth));
                sum += Vector256.MaxNative(Vector256<double>.Zero, Vector256.MaxNative(up, -down));
            }
            sums[block] = sums[block - 1] + Sums.Of(sum);
        }
        return sums;
    }
}
