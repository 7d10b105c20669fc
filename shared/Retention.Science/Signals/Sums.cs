using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>
/// Sums and ranks of short spans. Sums use four lanes in one order, so that they do not depend on the processor.
/// </summary>
internal static class Sums
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(Vector256<double> lanes) => lanes[0] + lanes[1] + lanes[2] + lanes[3];

    /// <summary>The root mean square of the first eight values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RootMeanSquareOfEight(ReadOnlySpan<float> values)
    {
        var eight = Vector256.Create(values);
        var squares = eight * eight;
        var lanes = squares.GetLower() + squares.GetUpper();
        return MathF.Sqrt((lanes[0] + lanes[1] + (lanes[2] + lanes[3])) / 8);
    }

    /// <summary>The mean of one value or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Mean(ReadOnlySpan<double> values)
    {
        var lanes = Vector256<double>.Zero;
        foreach (var next in Vectors.Of(values))
            lanes += next;
        var sum = Of(lanes);
        for (var i = values.Length & -Vectors.Lanes; i < values.Length; i++)
            sum += values[i];
        return sum / values.Length;
    }

    /// <summary>
    /// The mean of the lowest share of the values, which moves less than a quantile when one is added. It reorders
    /// them.
    /// </summary>
    public static double LowerMean(Span<double> values, double share)
    {
        Quantile(values, share);
        return Mean(values[..((int)(share * (values.Length - 1) + 0.5) + 1)]);
    }

    /// <summary>The value below which a share of the values lie, by quickselect. It reorders them.</summary>
    public static double Quantile(Span<double> values, double share)
    {
        var rank = (int)(share * (values.Length - 1) + 0.5);
        while (values.Length > 1)
        {
            var pivot = values[rank];
            var below = MoveToFront(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }
            // Values equal to the pivot are gathered only once it is the least.
            var upTo = below > 0 ? below : MoveToFront(values, Math.BitIncrement(pivot));
            if (rank < upTo || upTo == 0)
                return pivot;
            values = values[upTo..];
            rank -= upTo;
        }
        return values[0];
    }

    /// <summary>
    /// Lomuto's partition without a branch, which noise would defeat. It returns how many lie below the limit.
    /// </summary>
    private static int MoveToFront(Span<double> values, double limit)
    {
        var count = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[count];
            values[count] = value;
            count += value < limit ? 1 : 0;
        }
        return count;
    }
}
