using MathNet.Numerics.Statistics;
using Retention.Science.Indices;
using Retention.Science.Peaks;

namespace Retention.Science.Electrophoresis;

/// <summary>
/// Finds the peaks of size or pI markers. The markers drift together and resemble each other in height, so the choice
/// is the set of peaks that one common stretch lays best on the stated times. Costs are natural logarithms of odds.
/// </summary>
internal static class ScaleMarkerChoice
{
    // A marker lies within this share of its stated time, and nearer to it than to any other marker's.
    private const double Reach = 0.03;

    // All markers drift by about the first share of their times, and each by the second on its own.
    private const double CommonDrift = 0.015;
    private const double OwnDrift = 0.003;

    // Markers' heights agree within a factor of about two.
    private const double SizeScatter = 0.7;

    // Another choice within this of the best is in doubt: odds of 1 to 20 or better.
    private const double DoubtMargin = 3;

    /// <summary>The peaks that could be each marker.</summary>
    public static List<Peak>[] Candidates(IReadOnlyList<Peak> peaks, ScaleMarker[] markers) =>
        Array.ConvertAll(markers, marker =>
            peaks
                .Where(peak => Math.Abs(peak.TimeMin / marker.TimeMin - 1) <= Reach)
                .Where(peak => ReferenceEquals(marker, markers.MinBy(other => Math.Abs(other.TimeMin - peak.TimeMin))))
                .ToList()
        );

    /// <summary>The markers' times, and the other choice that fits about as well if there is one.</summary>
    /// <param name="candidates">At least one peak for each marker.</param>
    public static (double[] Times, double[]? Rival) Choose(List<Peak>[] candidates, ScaleMarker[] markers)
    {
        var typicalSize = candidates.Select(near => near.Max(LogSize)).Median();
        double Cost(Peak peak, int marker, double stretch) =>
            ChainModel.Tail((peak.TimeMin / markers[marker].TimeMin - stretch) / OwnDrift)
            + ChainModel.Tail((LogSize(peak) - typicalSize) / SizeScatter);

        // Each candidate in turn is held to be its marker, and the others follow its stretch.
        List<(double[] Times, double Cost)> choices = [];
        foreach (var (held, near) in candidates.Index())
        {
            foreach (var peak in near)
            {
                var stretch = peak.TimeMin / markers[held].TimeMin;
                Peak[] chosen =
                [
                    .. candidates.Select((each, i) => i == held ? peak : each.MinBy(one => Cost(one, i, stretch))!),
                ];
                var common = chosen.Select((one, i) => one.TimeMin / markers[i].TimeMin).Median();
                var cost =
                    chosen.Select((one, i) => Cost(one, i, common)).Sum() + Math.Pow((common - 1) / CommonDrift, 2) / 2;
                choices.Add((Array.ConvertAll(chosen, one => one.TimeMin), cost));
            }
        }
        var best = choices.MinBy(choice => choice.Cost);
        var rival = choices
            .Where(choice => choice.Cost < best.Cost + DoubtMargin && !choice.Times.SequenceEqual(best.Times))
            .OrderBy(choice => choice.Cost)
            .Select(choice => choice.Times)
            .FirstOrDefault();
        return (best.Times, rival);
    }

    private static double LogSize(Peak peak) =>
        Math.Abs(peak.Height ?? peak.Area ?? 0) is > 0 and var size ? Math.Log(size) : 0;
}
