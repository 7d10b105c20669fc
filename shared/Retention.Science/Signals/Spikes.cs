using System.Runtime.CompilerServices;

namespace Retention.Science.Signals;

/// <summary>Removes spikes: one or two points that leave the signal and return with no flanks, as from a bubble or a spark.</summary>
internal static class Spikes
{
    // In standard deviations of the noise. A difference of two points has 1.41, so noise alone does not get there.
    private const double LeastJump = 8;

    // A Gaussian whose standard deviation is half a point already bends its neighbours by more than this share of the jump.
    private const double MostFlank = 0.2;

    /// <summary>Bridges each spike with a straight line, and gives the first point of each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<int> Remove(Series series, NoiseModel noise)
    {
        var y = series.Values;
        var (spikes, least) = (new List<int>(), LeastJump * noise.Sigma);
        for (var i = 2; i < y.Length - 3; i++)
        {
            var before = y[i - 1] - y[i - 2];
            var jump = y[i] - y[i - 1] - before;
            if (Math.Abs(jump) < least)
                continue;
            for (var next = i + 1; next <= i + 2; next++)
            {
                var after = y[next + 1] - y[next];
                var back = y[next] - y[next - 1] - after;
                var size = Math.Min(Math.Abs(jump), Math.Abs(back));
                var room = MostFlank * size + 3 * noise.At(i);
                var offset = y[next] - y[i - 1] - (next - i + 1) * (before + after) / 2;
                if (jump * back >= 0 || size < LeastJump * noise.At(i) || Math.Abs(before - after) > room || Math.Abs(offset) > room)
                    continue;
                for (var j = i; j < next; j++)
                    y[j] = Math.Round(double.Lerp(y[i - 1], y[next], (j - i + 1.0) / (next - i + 1)));
                spikes.Add(i);
                break;
            }
        }
        if (spikes.Count > 0)
            series.Refresh();
        return spikes;
    }
}
