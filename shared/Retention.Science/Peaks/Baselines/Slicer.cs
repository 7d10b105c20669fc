using Retention.Science.Peaks.Deconvolution;
using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>Gives each apex its limits and baseline. Riders go first and are erased, so that the flank under them can be followed.</summary>
internal static class Slicer
{
    // Riders, riders' carriers, and what carries those.
    private const int Rounds = 3;

    /// <param name="shape">The shape to fit to fused peaks; null for perpendiculars.</param>
    public static List<Slice> Cut(Series recorded, NoiseModel noise, List<Apex> apexes, PeakShape? shape)
    {
        using var series = recorded.Copy();
        var (slices, dips) = (new List<Slice>(), new Dips(recorded, noise));
        for (var round = 1; apexes.Count > 0; round++)
        {
            var clusters = new Clusterer(series, noise, dips, apexes, riders: round < Rounds).Group();
            var earlier = slices.Count;
            apexes = [];
            foreach (var cluster in clusters)
            {
                if (cluster.CarriesRider)
                {
                    apexes.AddRange(cluster.Apexes);
                    continue;
                }
                StopShort(recorded, cluster, slices, earlier);
                var smooth = ClusterBaseline.Draw(series, noise, cluster);
                if (
                    smooth.Times.Length == 2
                    && cluster.Apexes is [var only]
                    && Math.Abs(series.Values[cluster.From] - series.Values[cluster.To]) > only.Height
                    && ClusterBaseline.UnderRider(series, noise, only, cluster.FreeFrom, cluster.FreeTo) is { } rider
                )
                {
                    slices.Add(Carry(rider, slices, earlier));
                    continue;
                }
                var divided = new Divider(
                    series,
                    noise,
                    cluster,
                    LowerHull.Under(series, noise, dips, cluster, smooth)
                ).Divide();
                foreach (
                    var slice in shape is null
                        ? divided
                        : Deconvolver.Apply(series, noise, cluster, smooth, divided, shape)
                )
                    slices.Add(Carry(slice, slices, earlier));
            }
            for (var i = earlier; i < slices.Count && apexes.Count > 0; i++)
                Erase(series, slices[i]);
            if (apexes.Count > 0)
                series.Refresh();
        }
        return slices;
    }

    /// <summary>Keeps a cluster from ending inside a peak of an earlier round, and from running under one that is taller than itself.</summary>
    private static void StopShort(Series recorded, Cluster cluster, List<Slice> slices, int earlier)
    {
        var (first, last, tallest) = (cluster.Apexes[0], cluster.Apexes[^1], 0.0);
        foreach (var apex in cluster.Apexes)
            tallest = Math.Max(tallest, apex.Height);
        for (var i = 0; i < earlier; i++)
        {
            var other = slices[i];
            if (other.From >= cluster.To || other.To <= cluster.From)
                continue;
            var taller = other.Baseline.Above(recorded, other.Top ?? other.From, 0) > tallest;
            if (other.From > last.Point + last.Back && (taller || other.To > cluster.To))
                cluster.To = cluster.FreeTo = other.From;
            if (other.To < first.Point - first.Front && (taller || other.From < cluster.From))
                cluster.From = cluster.FreeFrom = other.To;
        }
    }

    /// <summary>Marks the peaks of earlier rounds that lie on this one as skimmed, and stops it short of those that it only touches.</summary>
    private static Slice Carry(Slice slice, List<Slice> slices, int earlier)
    {
        for (var i = 0; i < earlier; i++)
        {
            var other = slices[i];
            if (other.To <= slice.From || other.From >= slice.To)
                continue;
            if (
                (other.From >= slice.From && other.To <= slice.To) || (other.From <= slice.Top && other.To >= slice.Top)
            )
                slices[i] = other with { Skimmed = true };
            else
                slice = other.From > slice.Top ? slice with { To = other.From } : slice with { From = other.To };
        }
        return slice;
    }

    private static void Erase(Series series, Slice slice)
    {
        for (int i = slice.From, piece = 0; i <= slice.To && !slice.Skimmed; i++)
            series.Values[i] = Math.Round(slice.Baseline.At(series.Times[i], ref piece));
    }
}
