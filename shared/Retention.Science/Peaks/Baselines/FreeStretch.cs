using Retention.Science.Peaks.Detection;
using Retention.Science.Signals;

namespace Retention.Science.Peaks.Baselines;

/// <summary>
/// The stretch around a peak up to the feet of the nearest neighbours that are neither trifles nor background to it.
/// </summary>
/// <param name="NeighbourShare">The height of the tallest neighbour that reaches its sides, over its own.</param>
internal readonly record struct FreeStretch(int From, int To, double NeighbourShare)
{
    /// <summary>A neighbour under this share of a peak's height is only roughness of its sides.</summary>
    public const double TrifleShare = 0.02;

    // Any other reaches so many of its widths.
    private const double NeighbourWidths = 4;

    // No side is longer than this many flanks, so neighbours further off do not matter.
    private const double HorizonFlanks = 8;

    /// <param name="candidates">In order of place.</param>
    /// <param name="centres">Their places.</param>
    public static FreeStretch Around(PeakOutline peak, List<PeakCandidate> candidates, double[] centres)
    {
        var before = Edge(peak, candidates, centres, -1);
        var after = Edge(peak, candidates, centres, 1);
        return new FreeStretch(before.Point, after.Point, Math.Max(before.Tallest, after.Tallest) / peak.Height);
    }

    private static (int Point, double Tallest) Edge(
        PeakOutline peak,
        List<PeakCandidate> candidates,
        double[] centres,
        int direction
    )
    {
        var side = peak.Side(direction);
        var flank = Math.Abs(side.Point - peak.Top);
        var horizon = HorizonFlanks * Math.Max(flank, NeighbourWidths * peak.Width);
        var extent = Math.Min(flank, side.Extent);
        var sideEnd = Math.Max(extent, NeighbourWidths * peak.Width) + NeighbourWidths * peak.Width;
        var first = Sorted.FirstFrom(centres, peak.Top + direction * extent);
        int? edge = null;
        var tallest = 0.0;
        for (var i = direction < 0 ? first - 1 : first; i >= 0 && i < centres.Length; i += direction)
        {
            var other = candidates[i];
            if (Math.Abs(other.Centre - peak.Top) > horizon)
                break;
            var isComparable =
                other.Height > TrifleShare * peak.Height && other.Width < BaselineHumps.WidthRatio * peak.Width;
            if (!isComparable || other == peak.Candidate)
                continue;
            var foot = (int)(other.Centre - direction * NeighbourWidths * other.Width);
            edge ??= foot;
            if (direction * (foot - peak.Top) > sideEnd)
                break;
            tallest = Math.Max(tallest, other.Height);
        }
        return (edge ?? direction * (int.MaxValue / 2), tallest);
    }
}
