using Retention.Science.Peaks.Baselines;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Measures;

/// <summary>The peak-to-peak noise of USP 621: the range of a peak-free stretch five half-height widths long, less its drift.</summary>
internal sealed class PeakToPeak
{
    private const int Widths = 5;

    // Fewer points would understate the range of the noise.
    private const int LeastPoints = 20;

    // Where the run has no such stretch: the range expected of 100 points of normal noise, in standard deviations.
    private const double ExpectedRange = 5;

    // Gaps between peaks that are tried on each side.
    private const int MostGaps = 50;

    private readonly ScaledSignal series;
    private readonly NoiseModel noise;
    private readonly List<int> starts = [];
    private readonly List<int> ends = [];

    /// <param name="regions">In order of their starts.</param>
    public PeakToPeak(ScaledSignal series, NoiseModel noise, List<PeakRegion> regions)
    {
        (this.series, this.noise) = (series, noise);
        var free = 0;
        for (var i = 0; i <= regions.Count; i++)
        {
            var (from, to) = i < regions.Count ? (regions[i].From, regions[i].To) : (series.Count, series.Count);
            if (from - free >= LeastPoints)
            {
                starts.Add(free);
                ends.Add(from);
            }
            free = Math.Max(free, to + 1);
        }
    }

    /// <summary>In counts, for a peak of so many points at half height: the lower of the nearest stretches before and after it.</summary>
    public double Near(int point, double widthPoints)
    {
        var length = (int)Math.Clamp(Math.Ceiling(Widths * widthPoints), LeastPoints, series.Count + LeastPoints);
        var after = Sorted.FirstFrom(starts, point);
        var range = Math.Min(Nearest(after - 1, -1, length), Nearest(after, 1, length));
        // A stretch of a coarse converter may not move at all.
        return double.IsFinite(range) ? Math.Max(range, 2 * noise.Sigma) : ExpectedRange * noise.At(point);
    }

    private double Nearest(int gap, int direction, int length)
    {
        for (var tried = 0; tried < MostGaps && gap >= 0 && gap < starts.Count; tried++, gap += direction)
        {
            var spare = ends[gap] - starts[gap] - length;
            if (spare >= 0)
                return Range(
                    direction < 0
                        ? ends[gap] - length - Math.Min(length, spare / 2)
                        : starts[gap] + Math.Min(length, spare / 2),
                    length
                );
        }
        return double.PositiveInfinity;
    }

    private double Range(int from, int length)
    {
        var half = length / 2;
        var slope =
            (series.Mean(from + length - half, from + length - 1) - series.Mean(from, from + half - 1))
            / (length - half);
        var (low, high, drift) = (double.MaxValue, double.MinValue, 0.0);
        foreach (var value in series.Values.Slice(from, length))
            (low, high, drift) = (
                double.MinNative(low, value - drift),
                double.MaxNative(high, value - drift),
                drift + slope
            );
        return high - low;
    }
}
