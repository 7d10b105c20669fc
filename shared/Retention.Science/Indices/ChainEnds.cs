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

    // A stranger of a member's size just beyond a chain is more likely its true end. Members between may be missing,
    // and spacings shrink towards the solvent and grow in a final hold.
    private const double MemberFactor = 3;
    private const double MinUpperFactor = 5;
    private const double MinSpacingsBeyond = 0.35;
    private const double MaxSpacingsBefore = 4;
    private const double MaxSpacingsAfter = 3.2;
    private const double LeftOverCost = 3.5;

    // A first member under this share of both the next is more likely an impurity of the solvent, the more so the
    // smaller.
    private const double WeakShare = 0.4;
    private const double WeakEndEvidence = -1.6;

    // An impurity seldom falls just where a member is due, so a weak first member loses only this share of its
    // evidence.
    private const double WeakStartForfeit = 0.4;

    // Late members fade, so the last must be smaller still to be suspect.
    private const double FadedShare = 0.04;

    // The solvent lies at least one spacing before the first member, and no spacing is over this many times the last.
    private const double MaxGrowth = 2.57;

    // Where the first spacings do not grow, the ladder starts on the ramp, and the factor is no more than this.
    private const double MaxGrowthOnRamp = 2;

    // Towards the first hold, spacings grow by at most this factor times the square of their growth further on.
    private const double Steepening = 1.2;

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
            && !IsOnSolventTail(before)
        )
            cost += LeftOverCost;
        if (Strangers(last, MinSpacingsBeyond, MaxSpacingsAfter, MemberFactor).Count > 0)
            cost += LeftOverCost;
        if (crowded == 0 && last > 1)
            cost += WeakEndCost(WeakStartForfeit * earned[0], Size(0) / Math.Min(Size(1), Size(2)) / WeakShare);
        cost += FadedEndCost(earned);
        return MisfitsSolvent() ? cost + SolventMisfitCost : cost;
    }

    private static double WeakEndCost(double earned, double weakness) =>
        weakness is > 0 and < 1 ? Math.Max(0, earned - WeakEndEvidence - Math.Log(weakness)) : 0;

    // Traces of higher homologues can follow a mixture's last member, and one must not vouch for the next.
    private double FadedEndCost(IReadOnlyList<double> earned)
    {
        var cost = 0.0;
        var largest = 0.0;
        for (var start = chain.Members.Count - 1; start > 1; start--)
        {
            largest = Math.Max(largest, Size(start));
            var limit = FadedShare * Math.Min(Size(start - 1), Size(start - 2));
            if (largest < limit)
                cost = Enumerable.Range(start, earned.Count - start).Sum(i => WeakEndCost(earned[i], Size(i) / limit));
        }
        return cost;
    }

    // A chemist may or may not count a member that is not resolved from the solvent.
    private bool IsOnSolventTail(Peak peak)
    {
        static bool IsUnresolved(Peak one) =>
            one.Flags.Contains(PeakFlags.Fused) || one.Flags.Contains(PeakFlags.Skimmed);
        if (!IsUnresolved(peak))
            return false;
        var solventSize = LadderCandidates.SolventShare * Math.Max(Size(0), Size(1));
        bool IsSolvent(Peak one) => LadderCandidates.Size(one) > solventSize;
        return candidates.LastOrDefault(one => one.TimeMin < peak.TimeMin && (IsSolvent(one) || !IsUnresolved(one)))
                is { } before
            && IsSolvent(before);
    }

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
        // Where the first two members are several carbons apart, the first of those spacings is the shortest.
        bool IsTooNear(double growth) =>
            Math.Clamp(Steepening * growth * growth, MaxGrowthOnRamp, MaxGrowth) * sinceSolventMin
            < (TimeMin(1) - TimeMin(0)) * (growth - 1) / (Math.Pow(growth, carbons) - 1);
        if (chain.Members.Count < 3 || !isProgrammed)
            return IsTooNear(MaxGrowth);
        var distance = (chain.Members[2].Carbon - chain.FirstCarbon) / 2.0;
        var ratio = Math.Pow(chain.SpacingAt(1) / chain.SpacingAt(0), 1 / distance);
        if (IsTooNear(Math.Clamp(Steepening * ratio * ratio, Steepening, MaxGrowth)))
            return true;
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
            var crowd = Strangers(i, -CrowdReach, CrowdReach, ComparableFactor).Count;
            if (crowd >= (i == crowded ? MinCrowd : MinLaterCrowd) || IsOnSolventTail(chain.Members[i].Peak))
                crowded = i + 1;
        }
        return crowded >= chain.Members.Count / 2 ? 0 : crowded;
    }

    private bool IsCrowded(Peak stranger)
    {
        var reach = CrowdReach * step * chain.SpacingAt(0);
        var size = LadderCandidates.Size(stranger);
        var near = candidates.Count(peak =>
            Math.Abs(peak.TimeMin - stranger.TimeMin) <= reach
            && LadderCandidates.Size(peak) / size >= 1 / ComparableFactor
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
