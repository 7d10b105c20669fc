using System.Runtime.Intrinsics;

namespace Retention.Science.Signals;

/// <summary>
/// Removes spikes: up to three points that leave the signal and return with no flanks, as from a bubble or a spark.
/// </summary>
internal static class Spikes
{
    // In standard deviations of the noise. A difference of two points has 1.41, so noise alone does not get there.
    private const double MinJump = 8;

    // A Gaussian whose standard deviation is 0.55 points already bends its neighbours by more than this share of the
    // jump.
    private const double MaxFlank = 0.07;

    private const int MaxPoints = 3;

    /// <summary>Bridges each spike with a straight line, and gives the first point of each.</summary>
    public static List<int> Remove(ScaledSignal series, LocalNoise noise)
    {
        var y = series.Values;
        var spikes = new List<int>();
        var least = MinJump * noise.Bend;
        for (var i = NextJump(y, 4, least); i < y.Length - MaxPoints - 3; i = NextJump(y, i + 1, least))
        {
            var before = y[i - 1] - y[i - 2];
            var jump = y[i] - y[i - 1] - before;
            if (Math.Abs(jump) < least)
                continue;
            var sigma = Math.Max(noise.Bend, noise.At(i));
            for (var next = i + 1; next <= i + MaxPoints; next++)
            {
                var after = y[next + 1] - y[next];
                var back = y[next] - y[next - 1] - after;
                var size = Math.Min(Math.Abs(jump), Math.Abs(back));
                if (jump * back >= 0 || size < MinJump * sigma)
                    continue;
                // The bend that a peak under the spike explains, from the slopes one point further out.
                var underlying = (y[i - 2] - y[i - 3] - y[next + 2] + y[next + 1]) * (next - i + 2) / (next - i + 4);
                var offset = y[next] - y[i - 1] - (next - i + 1) * (before + after) / 2;
                var room = MaxFlank * size + 8 * sigma;
                if (
                    Math.Abs(before - after - underlying) > Math.Min(room, size / 2)
                    || Math.Abs(offset) > Math.Min(2 * room, size / 2)
                    || Math.Abs(underlying) > size
                )
                {
                    continue;
                }
                if (IsNarrowPeak(y, i, next - 1, Math.Sign(jump), sigma))
                    break;
                for (var j = i; j < next; j++)
                    y[j] = Math.Round(Linear.Between(y[i - 1], y[next], (j - i + 1.0) / (next - i + 1)));
                spikes.Add(i);
                break;
            }
        }
        if (spikes.Count > 0)
            series.Refresh();
        return spikes;
    }

    /// <summary>Passes over points, four at a time, at which the slope changes by less than a jump.</summary>
    private static int NextJump(ReadOnlySpan<double> y, int from, double least)
    {
        var earlier = Vectors.Of(y[(from - 2)..]);
        var last = Vectors.Of(y[(from - 1)..]);
        var these = Vectors.Of(y[from..]);
        var limit = Vector256.Create(least);
        var k = 0;
        while (
            k < these.Length && Vector256.LessThanAll(Vector256.Abs(these[k] - last[k] - (last[k] - earlier[k])), limit)
        )
            k++;
        return from + Vectors.Lanes * k;
    }

    /// <summary>
    /// Whether the points rise to their middle, or the signal begins to move just outside them: a spike gives no
    /// warning.
    /// </summary>
    private static bool IsNarrowPeak(Span<double> y, int first, int last, int sign, double sigma)
    {
        var risesToMiddle =
            last - first == 2
            && sign * (y[first + 1] - y[first]) > sign * (y[first] - y[first - 1]) / 2
            && sign * (y[first + 1] - y[last]) > sign * (y[last] - y[last + 1]) / 2;
        return risesToMiddle
            || HasFoot(y, first - 2, -1, sign, sigma)
            || (last > first && HasFoot(y, last + 2, 1, sign, sigma));
    }

    private static bool HasFoot(Span<double> y, int point, int outward, int sign, double sigma) =>
        sign * (y[point - 1] - 2 * y[point] + y[point + 1])
        > MinJump * sigma + 3 * Math.Abs(y[point] - 2 * y[point + outward] + y[point + 2 * outward]);
}
