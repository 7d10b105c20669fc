using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>A peak with its limits and its baseline, all over points.</summary>
internal sealed record PlacedPeak(PeakOutline Outline, PeakFamily Family, Polyline Baseline, int From, int To)
{
    /// <summary>The area of the shoulders that are counted with it for want of a valley, in counts times points.</summary>
    public double Shoulders { get; init; }
}

/// <summary>
/// Divides peaks whose limits overlap by a perpendicular at the valley. Where there is no valley, they are one peak.
/// </summary>
internal sealed class FusedPeakSplitter(ScaledSignal signal, NoiseModel noise)
{
    // A valley is deeper than this share of the lower peak's height, plus the noise.
    private const double MinDepthShare = 0.003;
    private const double MinDepthSigmas = 1.5;

    // Two Gaussians with a valley of 2% have their maxima a half width apart. Closer ones with a shallow notch are one
    // top.
    private const double MinSeparation = 0.9;
    private const double ShallowNotch = 0.25;

    // The floor of a valley is what lies within this share of its depth of the lowest point.
    private const double FloorShare = 0.2;

    // A neighbour's foot cancels most of a shoulder's curvature, so the shoulder is about this many times as large as
    // it seems. A far narrower kink is as large as it seems.
    private const double ShoulderFactor = 5;

    /// <param name="peaks">In order of their tops.</param>
    public List<PlacedPeak> Split(IEnumerable<PlacedPeak> peaks)
    {
        var row = new List<PlacedPeak>();
        foreach (var next in peaks)
        {
            var right = next;
            while (row.Count > 0 && row[^1].To >= right.From)
            {
                var left = row[^1];
                if (Valley(left, right) is { } valley)
                {
                    var cut = Math.Clamp(valley, right.From, left.To);
                    row[^1] = left with { To = cut };
                    right = right with { From = cut, To = Math.Max(left.To, right.To) };
                    break;
                }
                row.RemoveAt(row.Count - 1);
                var taller = Net(left, left.Outline.Top, 0) > Net(right, right.Outline.Top, 0) ? left : right;
                var lower = ReferenceEquals(taller, left) ? right : left;
                right = taller with
                {
                    From = left.From,
                    To = Math.Max(left.To, right.To),
                    Shoulders = left.Shoulders + right.Shoulders + ShoulderArea(lower.Outline, taller.Outline),
                };
            }
            row.Add(right);
        }
        return row;
    }

    /// <summary>Nothing where the two are so close that they are parts of one top.</summary>
    private static double ShoulderArea(PeakOutline shoulder, PeakOutline peak) =>
        Linear.Between(1, ShoulderFactor, Linear.Ramp(shoulder.Width / peak.Width, 0.25, 0.5))
        * Math.Sqrt(2 * Math.PI)
        * shoulder.Candidate.Size
        * Linear.Ramp(Math.Abs(shoulder.Top - peak.Top) / (shoulder.Width + peak.Width), 1, 1.5);

    private double Net(PlacedPeak peak, int point, int radius) =>
        signal.Around(point, radius) - peak.Baseline.At(point);

    /// <summary>
    /// The lowest point that has higher ground on both sides; null where the dip is too slight to be a valley.
    /// </summary>
    private int? Valley(PlacedPeak left, PlacedPeak right)
    {
        var radius = (int)(Math.Min(left.Outline.Width, right.Outline.Width) / 4);
        var stride = 1 + radius / 4;
        var from = Math.Max(left.From, left.Outline.Top - (int)(left.Outline.Width / 2));
        var to = Math.Min(right.To, right.Outline.Top + (int)(right.Outline.Width / 2));
        if (to - from < 2)
            return null;
        var nets = new double[(to - from) / stride + 1];
        // The two baselines may differ, and a jump from one to the other would pass for a valley.
        var start = left.Baseline.At(from);
        var slope = (right.Baseline.At(to) - start) / (to - from);
        for (var i = 0; i < nets.Length; i++)
            nets[i] = signal.Around(from + i * stride, radius) - start - slope * i * stride;
        var highestAfter = new int[nets.Length];
        highestAfter[^1] = nets.Length - 1;
        for (var i = nets.Length - 2; i >= 0; i--)
            highestAfter[i] = nets[i] > nets[highestAfter[i + 1]] ? i : highestAfter[i + 1];

        var valley = 0;
        var before = 0;
        var depth = 0.0;
        for (int i = 1, highest = 0; i < nets.Length; i++)
        {
            highest = nets[i] > nets[highest] ? i : highest;
            if (Math.Min(nets[highest], nets[highestAfter[i]]) - nets[i] is var water && water > depth)
            {
                valley = i;
                before = highest;
                depth = water;
            }
        }
        var point = from + valley * stride;
        var top = nets[valley] + depth;
        if (depth <= MinDepthShare * Math.Abs(top) + MinDepthSigmas * noise.OfMean(2 * radius + 1, point))
            return null;
        var firstTop = from + before * stride;
        var secondTop = from + highestAfter[valley] * stride;
        var isNotch =
            depth < ShallowNotch * top
            && secondTop - firstTop
                < MinSeparation * Math.Min(HalfWidth(left, firstTop, left.From), HalfWidth(right, secondTop, right.To))
            && Math.Max(nets[before], nets[highestAfter[valley]]) < top / (1 - ShallowNotch);
        if (isNotch)
            return null;
        var floor = FloorShare * depth + noise.OfMean(2 * radius + 1, point);
        return from
            + (int)
                Math.Round(
                    stride * (before + MiddleOfFloor(nets.AsSpan(before..highestAfter[valley]), nets[valley] + floor))
                );
    }

    /// <summary>
    /// The centroid of what lies below a level. Unlike the lowest point, it cannot jump along a flat valley.
    /// </summary>
    private static double MiddleOfFloor(ReadOnlySpan<double> nets, double level)
    {
        var total = 0.0;
        var moment = 0.0;
        for (var i = 0; i < nets.Length; i++)
        {
            total += Math.Max(0, level - nets[i]);
            moment += Math.Max(0, level - nets[i]) * i;
        }
        return moment / total;
    }

    private int HalfWidth(PlacedPeak peak, int top, int end)
    {
        var half = Net(peak, top, 0) / 2;
        var point = top;
        while (point != end && Net(peak, point, 0) > half)
            point += Math.Sign(end - top);
        return Math.Abs(point - top);
    }
}
