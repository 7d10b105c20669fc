using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Divides a cluster among its peaks: by perpendiculars at the valleys, and by tangents under riders.</summary>
internal sealed class Divider(Series series, NoiseModel noise, Cluster cluster, Polyline baseline)
{
    // The usual rule: a peak under a tenth of its neighbour's height is skimmed, if it stands mostly on that neighbour.
    private const double SkimHeightRatio = 10;
    private const double SkimValleyShare = 0.5;

    // Two Gaussians have a valley only when 1.7 half widths apart. Closer maxima with a shallow notch are one ragged top.
    private const double LeastSeparation = 1.2;
    private const double ShallowNotch = 0.75;

    public List<Slice> Divide()
    {
        var apexes = cluster.Apexes.FindAll(apex =>
            Height(apex) > ApexFinder.LeastHeight * noise.At(apex.Point) && Height(apex) > apex.Height / 10
        );
        JoinRaggedTops(apexes);
        var (slices, riders) = (new List<Slice>(), new List<Slice>());
        var borders = new int[apexes.Count + 1];
        (borders[0], borders[^1]) = (cluster.From, cluster.To);
        for (var i = 1; i < apexes.Count; i++)
            borders[i] = Valley(apexes[i - 1], apexes[i]);

        var parents = new int[apexes.Count];
        for (var i = 0; i < apexes.Count; i++)
            parents[i] =
                i > 0 && Rides(apexes[i], apexes[parents[i - 1]], borders[i], borders[i + 1]) ? parents[i - 1] : i;
        for (var i = apexes.Count - 2; i >= 0; i--)
        {
            if (
                parents[i] == i
                && parents[i + 1] > i
                && Rides(apexes[i], apexes[parents[i + 1]], borders[i + 1], borders[i])
            )
                parents[i] = parents[i + 1];
        }
        for (int i = 0, first = 0; i < apexes.Count; i++)
        {
            if (parents[i] != i)
                riders.Add(Skim(apexes, i, borders, Math.Sign(i - parents[i])));
            if (i + 1 < apexes.Count && parents[i + 1] == parents[i])
                continue;
            var parent = apexes[parents[i]];
            var (from, to) = (
                Landing(parent, apexes[first].Point, borders[first]),
                Landing(parent, apexes[i].Point, borders[i + 1])
            );
            slices.Add(new Slice(from, to, baseline) { Top = parent.Point });
            first = i + 1;
        }
        if (slices.Count > 0 && ClusterBaseline.IsCutOff(series, noise, cluster, -1))
            slices[0] = slices[0].Flagged(PeakFlags.Truncated);
        if (slices.Count > 0 && ClusterBaseline.IsCutOff(series, noise, cluster, 1))
            slices[^1] = slices[^1].Flagged(PeakFlags.Truncated);
        slices.AddRange(riders);
        return slices;
    }

    private double Height(Apex apex) => baseline.Above(series, apex.Point, apex.SteepHalf / 4);

    /// <summary>The lowest point above the baseline between two apexes.</summary>
    private int Valley(Apex left, Apex right)
    {
        var radius = Math.Min(Math.Min(left.Back, right.Front), (right.Point - left.Point) / 2) / 4;
        var (valley, lowest) = (left.Point + 1, double.MaxValue);
        for (var i = left.Point + 1; i < right.Point; i += 1 + radius / 8)
        {
            if (baseline.Above(series, i, radius) is var above && above < lowest)
                (valley, lowest) = (i, above);
        }
        return valley;
    }

    private void JoinRaggedTops(List<Apex> apexes)
    {
        for (var i = apexes.Count - 1; i > 0; i--)
        {
            var (left, right) = (apexes[i - 1], apexes[i]);
            var (lower, higher) = Height(left) < Height(right) ? (left, right) : (right, left);
            if (baseline.Above(series, Valley(left, right), 0) < ShallowNotch * Height(higher))
                continue;
            var front = HalfWayDown(left, i > 1 ? apexes[i - 2].Point : cluster.From);
            var back = HalfWayDown(right, i + 1 < apexes.Count ? apexes[i + 1].Point : cluster.To);
            if (right.Point - left.Point < LeastSeparation * Math.Min(front ?? back ?? 0, back ?? front ?? 0))
                apexes.Remove(lower);
        }
    }

    private int? HalfWayDown(Apex apex, int border)
    {
        var (direction, half) = (Math.Sign(border - apex.Point), Height(apex) / 2);
        for (var i = apex.Point; i != border; i += direction)
        {
            if (baseline.Above(series, i, 0) < half)
                return Math.Abs(i - apex.Point);
        }
        return null;
    }

    private bool Rides(Apex rider, Apex parent, int near, int far)
    {
        var valley = baseline.Above(series, near, rider.Width / 8);
        var small =
            Height(parent) > SkimHeightRatio * Height(rider)
            || (
                Height(parent) > Height(rider)
                && Height(rider) > SkimHeightRatio * rider.Height
                && rider.Width < parent.Width / 4
            );
        return small
            && valley > SkimValleyShare * Height(rider)
            && valley > baseline.Above(series, far, rider.Width / 8)
            && rider.Width < 0.7 * parent.Width;
    }

    /// <summary>A rider on the side of its parent given by a direction: above the flank's own curve, or else above a tangent.</summary>
    private Slice Skim(List<Apex> apexes, int index, int[] borders, int direction)
    {
        var rider = apexes[index];
        var freeFrom = index > 0 ? apexes[index - 1].Point + 2 * apexes[index - 1].Back : cluster.FreeFrom;
        var freeTo = index + 1 < apexes.Count ? apexes[index + 1].Point - 2 * apexes[index + 1].Front : cluster.FreeTo;
        if (ClusterBaseline.UnderRider(series, noise, rider, freeFrom, freeTo) is { } curved)
            return curved with { Skimmed = true };

        // The tangent touches the flank further up than the valley is.
        var (near, far) =
            direction > 0
                ? (Math.Min(borders[index], Math.Max(freeFrom, rider.Point - 2 * rider.Width)), borders[index + 1])
                : (Math.Max(borders[index + 1], Math.Min(freeTo, rider.Point + 2 * rider.Width)), borders[index]);
        var radius = rider.Width / 8;
        int Touch(int pivot, int border)
        {
            var (outward, touch, least) = (Math.Sign(border - rider.Point), border, double.MaxValue);
            for (var i = border; i != rider.Point; i -= outward)
            {
                var slope = (series.Around(i, radius) - series.Around(pivot, radius)) / Math.Abs(i - pivot);
                if (slope <= least)
                    (touch, least) = (i, slope);
            }
            return touch;
        }
        var end = Touch(borders[direction > 0 ? index : index + 1], far);
        var start = Touch(end, near);
        end = Touch(start, far);
        var (from, to) = (Math.Min(start, end), Math.Max(start, end));
        var line = new Polyline(
            [series.Times[from], series.Times[to]],
            [series.Around(from, radius), series.Around(to, radius)]
        );
        return new Slice(from, to, line) { Top = rider.Point, Skimmed = true };
    }

    /// <summary>The border; or, where the signal goes below the baseline before it, as into a dip, the last point above.</summary>
    private int Landing(Apex apex, int start, int border)
    {
        var (direction, radius) = (Math.Sign(border - start), apex.SteepHalf / 4);
        var (tolerance, above) = (5 * noise.OfMean(2 * radius + 1, border) + 1e-3 * apex.Height, start + direction);
        for (var i = start; direction * (border - i) > 0; i += direction * (1 + radius))
        {
            var height = baseline.Above(series, i, radius);
            if (height < -tolerance)
                return above;
            if (i != start && height > 0)
                above = i;
        }
        return border;
    }
}
