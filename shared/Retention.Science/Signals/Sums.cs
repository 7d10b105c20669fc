using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>Sums and ranks of short spans. Sums use four lanes in one order, so that they do not depend on the processor.</summary>
internal static class Sums
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(Vector256<double> lanes) => lanes[0] + lanes[1] + lanes[2] + lanes[3];

    /// <summary>The root mean square of values whose number is a multiple of four.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double RootMeanSquare(ReadOnlySpan<double> values)
    {
        var lanes = Vector256<double>.Zero;
        for (var i = 0; i < values.Length; i += 4)
        {
            var next = Vector256.Create(values[i..]);
            lanes += next * next;
        }
        return Math.Sqrt(Of(lanes) / values.Length);
    }

    /// <summary>The mean of one value or more.</summary>
    public static double Mean(ReadOnlySpan<double> values)
    {
        var lanes = Vector256<double>.Zero;
        var i = 0;
        for (; i <= values.Length - 4; i += 4)
            lanes += Vector256.Create(values[i..]);
        var sum = Of(lanes);
        for (; i < values.Length; i++)
            sum += values[i];
        return sum / values.Length;
    }

    /// <summary>The mean of the lowest share of the values, which moves less than a quantile when one is added. It reorders them.</summary>
    public static double LowerMean(Span<double> values, double share)
    {
        Quantile(values, share);
        return Mean(values[..((int)(share * (values.Length - 1) + 0.5) + 1)]);
    }

    /// <summary>The value below which a share of the values lie, by Hoare's selection. It reorders them.</summary>
    public static double Quantile(Span<double> values, double share)
    {
        var rank = (int)(share * (values.Length - 1) + 0.5);
        var low = 0;
        var high = values.Length - 1;
        while (low < high)
        {
            var pivot = values[rank];
            var i = low;
            var j = high;
            while (i <= j)
            {
                while (values[i] < pivot)
                    i++;
                while (values[j] > pivot)
                    j--;
                if (i > j)
                    break;
                (values[i], values[j]) = (values[j], values[i]);
                i++;
                j--;
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
        return values[rank];
    }
}
