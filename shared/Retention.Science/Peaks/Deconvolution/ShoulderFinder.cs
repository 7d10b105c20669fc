using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>
/// Finds shoulders by their curvature: each place where the signal is concave, between places where it is not.
/// </summary>
internal static class ShoulderFinder
{
    // A shoulder that bulges by less than this share of the cluster's greatest bulge is a flaw in the main peak's
    // shape.
    private const double LeastBulge = 0.01;

    // A bulge has 1 + 1/4 + 1/4 times the variance of the three means that make it.
    private const double BulgeGain = 1.225;

    /// <summary>The most concave point of each such place that holds none of the given tops.</summary>
    public static List<int> Find(ScaledSignal series, NoiseModel noise, Cluster cluster, int half, List<int> tops)
    {
        var reach = Math.Max(1, half / 2);
        var radius = half / 5;
        var bulges = Enumerable
            .Range(cluster.From, cluster.To - cluster.From + 1)
            .Select(i => series.Bulge(i, reach, radius))
            .ToArray();
        var shoulders = new List<int>();
        var least = LeastBulge * bulges.Max();
        for (int i = 0, start = 0, best = 0; i < bulges.Length; i++)
        {
            var threshold =
                least + CurvatureDetector.Significant * BulgeGain * noise.OfMean(2 * radius + 1, cluster.From + i);
            best = bulges[i] > bulges[best] ? i : best;
            if (bulges[best] > threshold && bulges[i] < -threshold / 2)
            {
                if (!tops.Exists(top => top >= cluster.From + start - reach && top <= cluster.From + i))
                    shoulders.Add(cluster.From + best);
                best = i;
            }
            if (bulges[i] < 0 && bulges[best] <= threshold)
                start = best = i;
        }
        return shoulders;
    }
}
