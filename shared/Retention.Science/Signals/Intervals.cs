using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>The intervals between the times of a trace.</summary>
internal static class Intervals
{
    /// <summary>The shortest and the longest. Where a time is no number, both are none.</summary>
    public static (double Shortest, double Longest) Range(ReadOnlySpan<double> times)
    {
        var earlier = Vectors.Of(times);
        var later = Vectors.Of(times[1..]);
        var lows = Vector256.Create(double.MaxValue);
        var highs = -lows;
        // The processor's own minimum would pass over a NaN.
        var sums = Vector256<double>.Zero;
        for (var k = 0; k < later.Length; k++)
        {
            var intervals = later[k] - earlier[k];
            lows = Vector256.MinNative(lows, intervals);
            highs = Vector256.MaxNative(highs, intervals);
            sums += intervals;
        }
        if (double.IsNaN(Sums.Of(sums)))
            return (double.NaN, double.NaN);
        var (shortest, longest) = (Vectors.Min(lows), Vectors.Max(highs));
        for (var i = 1 + Vectors.Lanes * later.Length; i < times.Length; i++)
            (shortest, longest) = (
                Math.Min(shortest, times[i] - times[i - 1]),
                Math.Max(longest, times[i] - times[i - 1])
            );
        return (shortest, longest);
    }
}
