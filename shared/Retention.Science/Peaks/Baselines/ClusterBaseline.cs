using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Draws the baseline under a cluster, from the peak-free signal on its two sides.</summary>
internal static class ClusterBaseline
{
    // Means taken on each side, over at most this many half widths: the baseline then adds less noise than the peak's own points.
    private const int Blocks = 6;
    private const int SideHalfWidths = 6;

    // A term is added to the polynomial when it lowers chi-squared by this, 3.5 standard deviations.
    private const double WorthATerm = 12;

    // Chi-squared for each mean, above which the sides hold something other than a smooth baseline and noise.
    private const double MostMisfit = 3;

    // As a share of the lowest peak's height: a misfit that does not matter, even where there is no noise.
    private const double Negligible = 1e-4;

    // This far from its top, a rider with a slight tail is down to a thousandth.
    private const int RiderHalfWidths = 4;

    // A flank that still falls by this share of the height in its last half width was cut off by the end of the run.
    private const double StillFalling = 0.02;

    /// <summary>A line or gentle curve through both sides where they are smooth; else a line from limit to limit.</summary>
    public static Polyline Draw(Series series, NoiseModel noise, Cluster cluster)
    {
        var (first, last) = (cluster.Apexes[0], cluster.Apexes[^1]);
        if (Smooth(series, noise, cluster) is { } smooth)
            return smooth;
        var (startRadius, endRadius) = (AnchorRadius(first, first.Front, noise), AnchorRadius(last, last.Back, noise));
        var (start, end) = (series.Around(cluster.From, startRadius), series.Around(cluster.To, endRadius));
        return new Polyline(
            [
                series.MiddleTime(cluster.From - startRadius, cluster.From + startRadius),
                series.MiddleTime(cluster.To - endRadius, cluster.To + endRadius),
            ],
            [
                IsCutOff(series, noise, cluster, -1) ? Math.Min(start, end) : start,
                IsCutOff(series, noise, cluster, 1) ? Math.Min(start, end) : end,
            ]
        );
    }

    /// <summary>A peak on a steep flank, above the curve that continues that flank; null where too little of it shows on either side.</summary>
    public static Slice? UnderRider(Series series, NoiseModel noise, Apex rider, int freeFrom, int freeTo)
    {
        var reach = RiderHalfWidths * rider.SteepHalf;
        var alone = new Cluster
        {
            Apexes = [rider],
            From = rider.Point - reach,
            To = rider.Point + reach,
            FreeFrom = freeFrom,
            FreeTo = freeTo,
        };
        return Smooth(series, noise, alone) is { } flank && flank.Above(series, rider.Point, 0) > rider.Height / 2
            ? new Slice(alone.From, alone.To, flank) { Top = rider.Point }
            : null;
    }

    /// <summary>The line or gentle curve through the longest sides that one describes; null where there is none.</summary>
    private static Polyline? Smooth(Series series, NoiseModel noise, Cluster cluster)
    {
        var half = Math.Max(cluster.Apexes[0].Width, cluster.Apexes[^1].Width) / 2;
        for (var side = Math.Max(SideHalfWidths * half, 2 * Blocks); side >= Math.Max(half, Blocks); side /= 2)
        {
            var (before, after) = (
                Math.Min(side, cluster.From - cluster.FreeFrom),
                Math.Min(side, cluster.FreeTo - cluster.To)
            );
            if (
                Math.Min(before, after) >= Blocks
                && ThroughSides(series, noise, cluster, before / Blocks, after / Blocks) is { } smooth
            )
                return smooth;
        }
        return null;
    }

    /// <summary>Whether the run starts (-1) or ends (+1) on the flank of the cluster's outermost peak.</summary>
    public static bool IsCutOff(Series series, NoiseModel noise, Cluster cluster, int direction)
    {
        var (apex, limit) = direction < 0 ? (cluster.Apexes[0], cluster.From) : (cluster.Apexes[^1], cluster.To);
        var (half, room) = (apex.Half(direction), Math.Abs(limit - apex.Point));
        var fall =
            series.Around(limit - direction * Math.Min(half, room) / 2, half / 8) - series.Around(limit, half / 8);
        return series.Inside(limit + direction) == limit
            && room < 4 * half
            && fall > StillFalling * apex.Height + 3 * noise.OfMean(1 + half / 8, limit);
    }

    /// <summary>Averaging at a valley takes in some of the peaks, so it goes no further than the noise demands.</summary>
    private static int AnchorRadius(Apex apex, int half, NoiseModel noise) =>
        apex.Height > 1000 * noise.Sigma ? half / 4 : half / 2;

    private static Polyline? ThroughSides(
        Series series,
        NoiseModel noise,
        Cluster cluster,
        int blockBefore,
        int blockAfter
    )
    {
        var (fromMin, toMin) = (series.Times[cluster.From], series.Times[cluster.To]);
        double X(double time) => (2 * time - fromMin - toMin) / (toMin - fromMin);
        var lowest = double.MaxValue;
        foreach (var apex in cluster.Apexes)
            lowest = Math.Min(lowest, apex.Height);
        var (x, y, weights) = (new double[2 * Blocks], new double[2 * Blocks], new double[2 * Blocks]);
        for (var i = 0; i < 2 * Blocks; i++)
        {
            var (start, size) =
                i < Blocks
                    ? (cluster.From - (i + 1) * blockBefore, blockBefore)
                    : (cluster.To + 1 + (i - Blocks) * blockAfter, blockAfter);
            var sigma = Math.Max(noise.OfMean(size, start), Negligible * lowest);
            (x[i], y[i], weights[i]) = (
                X(series.MiddleTime(start, start + size - 1)),
                series.Mean(start, start + size - 1),
                1 / (sigma * sigma)
            );
        }
        // A curve is trusted only across a gap that is not much longer than the sides which determine it. On a steep tail a line
        // is certainly wrong, so more is allowed.
        var steep = Math.Abs(y[Blocks - 1] - y[^1]) > lowest;
        var mostDegree =
            (steep ? 6 : 5) * Blocks * Math.Min(blockBefore, blockAfter) < cluster.To - cluster.From ? 1
            : steep ? 4
            : 3;
        var (fit, degree) = (LocalPolynomial.Fit(x, y, weights, 1), 1);
        for (var higher = 2; higher <= mostDegree && fit?.Misfit > WorthATerm; higher++)
        {
            if (LocalPolynomial.Fit(x, y, weights, higher) is { } curve && curve.Misfit < fit.Misfit - WorthATerm)
                (fit, degree) = (curve, higher);
        }
        return fit?.Misfit < MostMisfit * x.Length
            ? Polyline.Along(time => fit.At(X(time)), fromMin, toMin, degree == 1 ? 1 : Polyline.CurvePieces)
            : null;
    }
}
