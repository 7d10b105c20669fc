using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Deconvolution;

/// <summary>A maximum from which a fit starts. Places and widths are in points, heights in counts.</summary>
/// <param name="Front">About how far before the top it has half its height.</param>
/// <param name="Back">The same after the top.</param>
internal sealed record Apex(int Point, int Front, int Back, double Height)
{
    public int Width => Front + Back;

    /// <summary>The half width of the steeper side, which a tail or a neighbour has widened least.</summary>
    public int SteepHalf => Math.Min(Front, Back);
}

/// <summary>Peaks whose limits meet, which are fitted together; often just one. Places are points.</summary>
internal sealed record Cluster(List<Apex> Apexes, int From, int To)
{
    // Limits that are this share of a peak's span apart stand in one valley.
    private const double MaxGapShare = 0.15;

    public static bool Meet(PeakRegion left, PeakRegion right) =>
        right.From - left.To <= MaxGapShare * Math.Min(left.To - left.From, right.To - right.From);

    /// <param name="regions">In order, each meeting the last.</param>
    public static Cluster Of(ScaledSignal signal, List<PeakRegion> regions) =>
        new(regions.ConvertAll(region => ApexOf(signal, region)), regions[0].From, regions[^1].To);

    /// <summary>The regions' baselines, joined.</summary>
    public static Polyline BaselineOf(ScaledSignal signal, List<PeakRegion> regions)
    {
        List<double> times = [signal.Times[regions[0].From]];
        List<double> levels = [regions[0].Baseline.At(times[0])];
        foreach (var region in regions)
        {
            var end = signal.Times[region.To];
            foreach (var time in (double[])[.. region.Baseline.Times, end])
            {
                if (time <= times[^1] || time > end)
                    continue;
                times.Add(time);
                levels.Add(region.Baseline.At(time));
            }
        }
        return new Polyline([.. times], [.. levels]);
    }

    private static Apex ApexOf(ScaledSignal signal, PeakRegion region)
    {
        var top = region.Top.GetValueOrDefault();
        var height = region.Baseline.Above(signal, top, 0);
        int HalfWidth(int direction, int limit)
        {
            var point = top;
            while (direction * (limit - point) > 0 && region.Baseline.Above(signal, point, 1) > height / 2)
                point += direction;
            return Math.Max(1, Math.Abs(point - top));
        }
        return new Apex(top, HalfWidth(-1, region.From), HalfWidth(1, region.To), height);
    }
}
