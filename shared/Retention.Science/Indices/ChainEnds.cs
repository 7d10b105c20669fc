using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>
/// Judges where a chain starts and ends, since counting from a stated end stands or falls with that one peak.
/// </summary>
/// <param name="chain">The chain.</param>
/// <param name="candidates">All peaks that could be members.</param>
/// <param name="step">The carbons between members when none is missing.</param>
/// <param name="isProgrammed">
/// Whether members come about evenly, so that those close before another crowd it too.
/// </param>
internal sealed class ChainEnds(Numbering chain, IReadOnlyList<Peak> candidates, int step, bool isProgrammed)
{
    // A peak with two others within a factor of ten in size, and within this share of its spacing, lies among the
    // solvent's impurities. Some of those are homologues and some are not, so it is left out unless a statement needs
    // it.
    private const double ComparableFactor = 10;
    private const double CrowdReach = 0.45;
    private const int MinCrowd = 2;
    private const double CrowdedEvidence = -2.4;

    // Within this share of the run, a larger crowd also discounts the members before it.
    private const double SolventShareOfRun = 0.25;
    private const int MinLaterCrowd = 3;

    // A stranger of a member's size, about one spacing beyond a chain, is more likely its true end. Spacings shrink
    // towards the solvent and grow in a final hold.
    private const double MemberFactor = 3;
    private const double MinUpperFactor = 5;
    private const double MinSpacingsBeyond = 0.35;
    private const double MaxSpacingsBefore = 2.6;
    private const double MaxSpacingsAfter = 3.2;
    private const double LeftOverCost = 3.5;

    // A first member under this share of both the next is more likely an impurity of the solvent, the more so the
    // smaller.
    private const double WeakShare = 0.4;
    private const double WeakEndEvidence = -1.6;

    // Late members fade, so the last must be smaller still to be suspect.
    private const double FadedShare = 0.04;

    // Counted from the solvent, a homologue takes at least this share of the time of the next.
    private const double MinShareOfNext = 0.28;

    // Spacings that shrink by at least this factor for each carbon converge on the hold-up time, so the solvent cannot
    // lie more than so many times further back than their sum.
    private const double MinHoldRatio = 1.2;
    private const double MaxHoldDistance = 2.2;
    private const double SolventMisfitCost = 4;

    private readonly HashSet<object?> members = chain
        .Members.Select(member => (object?)member.Peak)
        .ToHashSet(ReferenceEqualityComparer.Instance);

    /// <summary>What speaks against the chain's ends, as a natural logarithm.</summary>
    /// <param name="earned">The evidence that each member adds to the chain of those after it.</param>
    public double Cost(IReadOnlyList<double> earned)
    {
        var last = chain.Members.Count - 1;
        var crowded = CrowdedAtStart();
        var cost = earned.Take(crowded).Sum(evidence => Math.Max(0, evidence - CrowdedEvidence));
        if (
            Strangers(0, -MaxSpacingsBefore, -MinSpacingsBeyond, MemberFactor) is [.., var before]
            && !IsCrowded(before)
        )
            cost += LeftOverCost;
        if (Strangers(last, MinSpacingsBeyond, MaxSpacingsAfter, MemberFactor).Count > 0)
            cost += LeftOverCost;
        if (crowded == 0 && last > 1)
            cost += WeakEndCost(earned[0], Size(0) / Math.Min(Size(1), Size(2)) / WeakShare);
        if (last > 1)
            cost += WeakEndCost(earned[last], Size(last) / Math.Min(Size(last - 1), Size(last - 2)) / FadedShare);
        return MisfitsSolvent() ? cost + SolventMisfitCost : cost;
    }

    private static double WeakEndCost(double earned, double weakness) =>
        weakness is > 0 and < 1 ? Math.Max(0, earned - WeakEndEvidence - Math.Log(weakness)) : 0;

    private double Size(int position) => LadderCandidates.Size(chain.Members[position].Peak);

    private double TimeMin(int position) => chain.Members[position].Peak.TimeMin;

    private bool MisfitsSolvent()
    {
        var solventSize = LadderCandidates.SolventShare * Math.Max(Size(0), Size(1));
        if (candidates.FirstOrDefault(peak => LadderCandidates.Size(peak) > solventSize) is not { } solvent)
            return false;
        var sinceSolventMin = TimeMin(0) - solvent.TimeMin;
        var carbons = chain.Members[1].Carbon - chain.FirstCarbon;
        if (sinceSolventMin <= 0)
            return false;
        if (sinceSolventMin / (TimeMin(1) - solvent.TimeMin) < Math.Pow(MinShareOfNext, carbons))
            return true;
        if (chain.Members.Count < 3 || !isProgrammed)
            return false;
        var distance = (chain.Members[2].Carbon - chain.FirstCarbon) / 2.0;
        var ratio = Math.Pow(chain.SpacingAt(1) / chain.SpacingAt(0), 1 / distance);
        var remainingMin = (TimeMin(1) - TimeMin(0)) / (Math.Pow(ratio, carbons) - 1);
        return ratio >= MinHoldRatio && sinceSolventMin > MaxHoldDistance * remainingMin;
    }

    // How many of the first members lie among the solvent's impurities; none in a run that is crowded throughout.
    private int CrowdedAtStart()
    {
        var last = chain.Members.Count - 1;
        var crowded = 0;
        for (var i = 0; i < last && (i == crowded || TimeMin(i) < SolventShareOfRun * TimeMin(last)); i++)
        {
            if (
                Strangers(i, -CrowdReach, CrowdReach, ComparableFactor).Count
                >= (i == crowded ? MinCrowd : MinLaterCrowd)
            )
                crowded = i + 1;
        }
        return crowded >= chain.Members.Count / 2 ? 0 : crowded;
    }

    private bool IsCrowded(Peak stranger)
    {
        var reach = CrowdReach * step * chain.SpacingAt(0);
        var minSize = LadderCandidates.Size(stranger) / ComparableFactor;
        var near = candidates.Count(peak =>
            Math.Abs(peak.TimeMin - stranger.TimeMin) <= reach && LadderCandidates.Size(peak) >= minSize
        );
        return near > MinCrowd;
    }

    private List<Peak> Strangers(int position, double fromSpacings, double toSpacings, double sizeFactor)
    {
        var low = Math.Min(position, chain.Members.Count - 2);
        var spacing = step * Math.Max(chain.SpacingAt(low), isProgrammed ? chain.SpacingAt(low + 1) : 0);
        var time = TimeMin(position);
        var size = Math.Max(Size(low), Size(low + 1));
        return
        [
            .. candidates.Where(peak =>
                peak.TimeMin >= time + fromSpacings * spacing
                && peak.TimeMin <= time + toSpacings * spacing
                && LadderCandidates.Size(peak) >= size / sizeFactor
                && LadderCandidates.Size(peak) <= size * Math.Max(sizeFactor, MinUpperFactor)
                && (!members.Contains(peak) || (isProgrammed && peak.TimeMin < time))
            ),
        ];
    }
}
