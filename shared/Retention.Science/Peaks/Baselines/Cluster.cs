using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Peaks between which the signal does not return to the baseline; often just one. Places are points.</summary>
internal sealed class Cluster
{
    // A valley that bends by less than this share of the lower peak's height has a flat floor, which is baseline.
    private const double FlatValley = 0.01;

    public List<Apex> Apexes { get; } = [];

    public int From { get; private set; }

    public int To { get; private set; }

    /// <summary>The first point of the peak-free stretch before the cluster.</summary>
    public int FreeFrom { get; private set; }

    /// <summary>The last point of the peak-free stretch after the cluster.</summary>
    public int FreeTo { get; private set; }

    /// <summary>Whether a flank runs on under a neighbour, so that the neighbour must be skimmed off first.</summary>
    public bool CarriesRider { get; private set; }

    /// <summary>Groups the apexes. Without <paramref name="riders"/>, a peak on another's flank joins that one's cluster.</summary>
    public static List<Cluster> Group(Series series, NoiseModel noise, List<Apex> apexes, bool riders)
    {
        var clusters = new List<Cluster>();
        // The furthest that any flank reaches forward from the peaks so far, and backward from the peaks to come.
        var (fronts, backs) = (new Foot[apexes.Count], new Foot[apexes.Count]);
        for (int i = 0, j = apexes.Count - 1; j >= 0; i++, j--)
        {
            backs[i] = FootFinder.Find(series, noise, apexes, i, 1);
            fronts[j] = FootFinder.Find(series, noise, apexes, j, -1);
        }
        var reachesBack = (Foot[])fronts.Clone();
        for (var i = apexes.Count - 2; i >= 0; i--)
            reachesBack[i] = reachesBack[i + 1].Point < reachesBack[i].Point ? reachesBack[i + 1] : reachesBack[i];

        var reach = default(Foot);
        for (var i = 0; i < apexes.Count; i++)
        {
            var next = new Cluster { From = reachesBack[i].Limit, FreeTo = series.Count - 1 };
            if (i == 0 || clusters[^1].Part(next, series, noise, apexes[i], (backs[i - 1], reach), (fronts[i], reachesBack[i]), riders))
                clusters.Add(next);
            reach = backs[i].Point > reach.Point ? backs[i] : reach;
            clusters[^1].Apexes.Add(apexes[i]);
            clusters[^1].To = reach.Limit;
        }
        return clusters;
    }

    /// <summary>Sets the border between this cluster and the next peak's; false where they are one cluster.</summary>
    private bool Part(Cluster next, Series series, NoiseModel noise, Apex right, (Foot Own, Foot Any) back, (Foot Own, Foot Any) front, bool riders)
    {
        var left = Apexes[^1];
        if (back.Any.Landed && front.Any.Landed && back.Any.Point <= front.Any.Point)
        {
            if (To > next.From)
                To = next.From = Math.Clamp((To + next.From) / 2, back.Any.Point, front.Any.Point);
            (FreeTo, next.FreeFrom) = (next.From, To);
            return true;
        }
        var half = Math.Min(left.Back, right.Front);
        var valley = series.Lowest(left.Point + 1, right.Point - 1, half / 2);
        var leftLands = back.Own.Landed && back.Own.Limit < right.Point - right.Front;
        var rightLands = front.Own.Landed && front.Own.Limit > left.Point + left.Back;
        var (overrun, underrun) = (back.Any.Point > right.Point, front.Any.Point < left.Point);
        if (riders && (leftLands || rightLands) && (overrun || underrun))
        {
            (To, next.From) = (leftLands ? back.Own.Limit : front.Own.Limit, rightLands ? front.Own.Limit : back.Own.Limit);
            if (To > next.From)
                To = next.From = (To + next.From) / 2;
            (FreeTo, next.FreeFrom) = (leftLands && rightLands ? next.From : right.Point, leftLands && rightLands ? To : left.Point);
            CarriesRider |= !leftLands || back.Own.Point > right.Point;
            next.CarriesRider = !rightLands || front.Own.Point < left.Point;
            return true;
        }
        var flat = FlatValley * Math.Min(left.Height, right.Height) + 2 * ApexFinder.BulgeNoise(noise.OfMean(half / 2, valley));
        if (overrun || underrun || valley - left.Point < 2.5 * left.Back || right.Point - valley < 2.5 * right.Front
            || -2 * series.Bulge(valley, half, half / 4) > flat)
        {
            return false;
        }
        To = FreeTo = next.From = next.FreeFrom = valley;
        return true;
    }
}
