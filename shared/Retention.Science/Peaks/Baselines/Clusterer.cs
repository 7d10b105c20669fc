using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Groups apexes into clusters. Without <paramref name="riders"/>, a peak on another's flank joins that one's cluster.</summary>
internal sealed class Clusterer(Series series, NoiseModel noise, Dips dips, List<Apex> apexes, bool riders)
{
    // A valley is baseline where it lies this many half widths from both apexes, and bends by less than this share of the
    // lower one's height.
    private const double ResolvedHalfWidths = 2.5;
    private const double FlatValley = 0.01;

    // The same for the best valley of a cluster that is too long: a resolution of about 1.5, if the valley is low anyway.
    private const double NearlyResolvedHalfWidths = 2.2;
    private const double RoundValley = 0.5;
    private const double LowValley = 0.06;

    // As a share of the tallest peak on either side, above the line between their far limits.
    private const double HighBorder = 0.2;

    // No baseline stays straight under more peaks than this.
    private const int MostPeaks = 16;

    private readonly Foot[] fronts = new Foot[apexes.Count];
    private readonly Foot[] backs = new Foot[apexes.Count];

    public List<Cluster> Group()
    {
        for (var i = 0; i < apexes.Count; i++)
        {
            fronts[i] = OutOfDip(FootFinder.Find(series, noise, apexes, i, -1), i, -1);
            backs[i] = OutOfDip(FootFinder.Find(series, noise, apexes, i, 1), i, 1);
        }
        var first = 0;
        foreach (var cluster in ByFeet())
        {
            var last = first + cluster.Apexes.Count - 1;
            var (start, end) = (
                new Foot(cluster.From, cluster.From, fronts[first].Landed),
                new Foot(cluster.To, cluster.To, backs[last].Landed)
            );
            if (Further(last, 1, end, first, start) is var back && back != end)
                backs[last] = back;
            if (Further(first, -1, start, last, end) is var front && front != start)
                fronts[first] = front;
            first = last + 1;
        }
        var clusters = new List<Cluster>();
        foreach (var cluster in JoinedAtHighBorders(ByFeet()))
            AddInPieces(cluster, clusters);
        return clusters;
    }

    /// <summary>The outer foot of a cluster, carried on past any shoulder or long tail.</summary>
    private Foot Further(int index, int direction, Foot foot, int other, Foot otherFoot)
    {
        var further = FootFinder.Descend(series, noise, apexes[index], direction, foot, otherFoot.Limit);
        further = FootFinder.Extend(series, noise, apexes, index, direction, further, (apexes[other], otherFoot));
        return dips.Contains(further.Limit) ? foot : further;
    }

    private Foot OutOfDip(Foot foot, int index, int direction)
    {
        if (!foot.Landed || !(dips.Contains(foot.Point) || dips.Contains(foot.Limit)))
            return foot;
        if (!dips.Contains(foot.Point))
            return foot with { Limit = dips.Beyond(foot.Limit, -direction) };
        var beyond = dips.Beyond(foot.Point, direction);
        return new Foot(beyond, series.Inside(beyond + direction * apexes[index].Half(direction)), true);
    }

    private List<Cluster> ByFeet()
    {
        var clusters = new List<Cluster>();
        // The furthest that any flank reaches forward from the peaks so far, and backward from the peaks to come.
        var reachesBack = (Foot[])fronts.Clone();
        for (var i = apexes.Count - 2; i >= 0; i--)
            reachesBack[i] = reachesBack[i + 1].Point < reachesBack[i].Point ? reachesBack[i + 1] : reachesBack[i];

        var reach = default(Foot);
        for (var i = 0; i < apexes.Count; i++)
        {
            var next = new Cluster { From = reachesBack[i].Limit, FreeTo = series.Count - 1 };
            if (i == 0 || Part(clusters[^1], next, i, reach, reachesBack[i]))
                clusters.Add(next);
            reach = backs[i].Point > reach.Point ? backs[i] : reach;
            clusters[^1].Apexes.Add(apexes[i]);
            clusters[^1].To = reach.Limit;
        }
        return clusters;
    }

    /// <summary>Sets the border between a cluster and the one that the apex at an index would begin; false where they are one.</summary>
    /// <param name="anyBack">The furthest foot of the peaks before the border.</param>
    /// <param name="anyFront">The earliest foot of the peaks after it.</param>
    private bool Part(Cluster cluster, Cluster next, int index, Foot anyBack, Foot anyFront)
    {
        var (left, right, back, front) = (apexes[index - 1], apexes[index], backs[index - 1], fronts[index]);
        if (anyBack.Landed && anyFront.Landed && anyBack.Point <= anyFront.Point)
        {
            if (cluster.To > next.From)
                cluster.To = next.From = Math.Clamp((cluster.To + next.From) / 2, anyBack.Point, anyFront.Point);
            (cluster.FreeTo, next.FreeFrom) = (next.From, cluster.To);
            return true;
        }
        var leftLands = back.Landed && back.Limit < right.Point - right.Front;
        var rightLands = front.Landed && front.Limit > left.Point + left.Back;
        if (anyBack.Point > right.Point || anyFront.Point < left.Point)
        {
            if (!riders || !(leftLands || rightLands))
                return false;
            (cluster.To, next.From) = (leftLands ? back.Limit : front.Limit, rightLands ? front.Limit : back.Limit);
            if (cluster.To > next.From)
                cluster.To = next.From = (cluster.To + next.From) / 2;
            (cluster.FreeTo, next.FreeFrom) =
                leftLands && rightLands ? (next.From, cluster.To) : (right.Point, left.Point);
            cluster.CarriesRider |= !leftLands || back.Point > right.Point;
            next.CarriesRider = !rightLands || front.Point < left.Point;
            return true;
        }
        if (Floor(left, right, ResolvedHalfWidths, FlatValley) is not { } valley)
            return false;
        cluster.To = cluster.FreeTo = next.From = next.FreeFrom = valley;
        return true;
    }

    /// <summary>Joins clusters whose border is high on a flank, where a ragged signal looked level for a moment.</summary>
    private List<Cluster> JoinedAtHighBorders(List<Cluster> clusters)
    {
        for (var i = 1; i < clusters.Count; i++)
        {
            var (left, right) = (clusters[i - 1], clusters[i]);
            if (right.From - left.To > Math.Max(left.Apexes[^1].Width, right.Apexes[0].Width))
                continue;
            double Height(int point) =>
                series.Around(point, 1)
                - Linear.Between(
                    series.Around(left.From, 1),
                    series.Around(right.To, 1),
                    (double)(point - left.From) / (right.To - left.From)
                );
            var (border, tallest) = (Math.Min(Height(left.To), Height(right.From)), 0.0);
            foreach (var apex in (Apex[])[.. left.Apexes, .. right.Apexes])
                tallest = Math.Max(tallest, Height(apex.Point));
            if (border < HighBorder * tallest + ApexFinder.LeastHeight * noise.Sigma)
                continue;
            left.Apexes.AddRange(right.Apexes);
            (left.To, left.FreeTo, left.CarriesRider) = (
                right.To,
                right.FreeTo,
                left.CarriesRider && right.CarriesRider
            );
            clusters.RemoveAt(i);
            i = Math.Max(0, i - 2);
        }
        return clusters;
    }

    /// <summary>The valley between two resolved peaks, if it bends by no more than a share of the lower one's height.</summary>
    private int? Floor(Apex left, Apex right, double halfWidths, double share)
    {
        var half = Math.Min(left.Back, right.Front);
        var valley = series.Lowest(left.Point + 1, right.Point - 1, half / 2);
        var most = share * Math.Min(left.Height, right.Height) + 2 * noise.OfBulge(half / 2, valley);
        return
            valley - left.Point >= halfWidths * left.Back
            && right.Point - valley >= halfWidths * right.Front
            && -2 * series.Bulge(valley, half, half / 4) <= most
            && !dips.Contains(valley)
            ? valley
            : null;
    }

    /// <summary>Divides a cluster that is too long at the lowest resolved valley of its middle half, again and again.</summary>
    private void AddInPieces(Cluster cluster, List<Cluster> clusters)
    {
        var (members, count) = (cluster.Apexes, cluster.Apexes.Count);
        var slope = (series.Values[cluster.To] - series.Values[cluster.From]) / (cluster.To - cluster.From);
        var (index, border, lowest) = (0, 0, double.MaxValue);
        for (var i = count / 4; i <= count * 3 / 4 && count > MostPeaks && !cluster.CarriesRider; i++)
        {
            var (left, right) = (members[i - 1], members[i]);
            if (Floor(left, right, NearlyResolvedHalfWidths, RoundValley) is not { } valley)
                continue;
            var level =
                series.Around(valley, right.Front / 2) - series.Values[cluster.From] - slope * (valley - cluster.From);
            var isLow = level < LowValley * Math.Min(left.Height, right.Height);
            if (level < lowest && (isLow || Floor(left, right, ResolvedHalfWidths, RoundValley / 3) is not null))
                (index, border, lowest) = (i, valley, level);
        }
        if (index == 0)
        {
            clusters.Add(cluster);
            return;
        }
        AddInPieces(
            new Cluster
            {
                Apexes = members[..index],
                FreeFrom = cluster.FreeFrom,
                From = cluster.From,
                To = border,
                FreeTo = border,
            },
            clusters
        );
        AddInPieces(
            new Cluster
            {
                Apexes = members[index..],
                FreeFrom = border,
                From = border,
                To = cluster.To,
                FreeTo = cluster.FreeTo,
            },
            clusters
        );
    }
}
