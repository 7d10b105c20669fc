using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>Chooses the peaks that could be homologues, and says what their sizes alone show.</summary>
internal static class LadderCandidates
{
    // The search is cubic in the number of peaks, so only this many of the largest are candidates.
    private const int MaxCandidates = 160;

    // A peak under this share of a typical member is no candidate.
    private const double MinShare = 0.006;

    // A peak this near the anchor, as a share of its time, is a candidate whatever its size.
    private const double AnchorReach = 0.01;

    // Peaks within this share of the run of a larger one count once: an overloaded solvent falls into several.
    private const double ClusterShare = 0.01;

    // The solvent and its like take the first three places by size.
    private const int TypicalRank = 4;

    // In a ladder's own run, a peak under a tenth of the members is more likely an impurity, the more so the smaller it
    // is.
    private const double MinorShare = 0.1;

    // There, too, strangers of a member's full size are rare. That evidence grows from nothing at this share of the
    // members.
    public const double MajorShare = 0.35;
    private const double MajorEvidence = 2;

    // A peak of so many times their size is the solvent or a reagent.
    public const double SolventShare = 30;

    // Members fade towards a ladder's end, while the solvent's impurities come first, so a middling peak counts for
    // more late.
    private const double FadedEvidence = 1.5;
    private const double FadedShare = 0.04;
    private const double MinEvidence = -5;

    public static double Size(Peak peak) => Math.Abs(peak.Area ?? peak.Height ?? 1);

    /// <summary>A first estimate of a member's size, from two or more peaks in order of time.</summary>
    public static double TypicalSize(IReadOnlyList<Peak> peaks)
    {
        var reach = ClusterShare * (peaks[^1].TimeMin - peaks[0].TimeMin);
        List<Peak> leaders = [];
        foreach (var peak in peaks.OrderByDescending(Size))
        {
            if (leaders.Count < TypicalRank && !leaders.Exists(one => Math.Abs(one.TimeMin - peak.TimeMin) < reach))
                leaders.Add(peak);
        }
        return Size(leaders[^1]);
    }

    /// <summary>The candidates, in order of time.</summary>
    public static List<Peak> Select(IReadOnlyList<Peak> peaks, double typicalSize, Anchor? anchor)
    {
        bool IsAtAnchor(Peak peak) => anchor is not null && Math.Abs(peak.TimeMin / anchor.TimeMin - 1) < AnchorReach;
        var atAnchor = peaks.Where(IsAtAnchor).MaxBy(Size);
        return
        [
            .. peaks
                .Where(peak => ReferenceEquals(peak, atAnchor) || Size(peak) >= MinShare * typicalSize)
                .OrderByDescending(peak => ReferenceEquals(peak, atAnchor))
                .ThenByDescending(Size)
                .Take(MaxCandidates)
                .OrderBy(peak => peak.TimeMin),
        ];
    }

    /// <summary>
    /// For each candidate, the evidence from its size that it is a member at all, as a natural logarithm.
    /// </summary>
    public static double[] Evidence(List<Peak> candidates, double typicalSize)
    {
        if (!(typicalSize > 0))
            return new double[candidates.Count];
        var majors = candidates.FindAll(peak => Size(peak) >= MajorShare * typicalSize);
        var middle = majors[majors.Count / 2].TimeMin;
        return [.. candidates.Select(peak => Evidence(Size(peak) / typicalSize, isLate: peak.TimeMin > middle))];
    }

    private static double Evidence(double share, bool isLate)
    {
        if (share > SolventShare)
            return MinEvidence;
        if (share > MajorShare)
            return double.Lerp(isLate ? FadedEvidence : 0, MajorEvidence, Math.Min(1, share / MajorShare - 1));
        if (isLate)
            return Math.Clamp(Math.Log(share / FadedShare), MinEvidence, FadedEvidence);
        return Math.Clamp(Math.Log(share / MinorShare) / 2, MinEvidence, 0);
    }
}
