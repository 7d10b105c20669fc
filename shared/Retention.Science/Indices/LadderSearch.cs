using MathNet.Numerics;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>Numbers the homologues among unnumbered peaks, by their regularity and by what is stated of them.</summary>
internal sealed class LadderSearch(Method method, LadderStatements statements, double? holdUpMin)
{
    // A numbering within this of the best leaves the ladder in doubt: odds of 1 to 20 or better.
    private const double DoubtMargin = 3;

    // An anchor is never further than this share of its time from its peak, of which the likeliest few are tried.
    private const double AnchorReach = 0.05;
    private const double AnchorScatter = 0.01;
    private const int MaxAnchorCandidates = 4;

    // Where the method states no step, one carbon is a little likelier than two.
    private const double DoubleStepCost = 1;

    /// <summary>
    /// The best numbering, and then those that are about as good. None is yet cut to the stated members.
    /// </summary>
    /// <returns>Nothing, if no chain of peaks can be numbered.</returns>
    public List<Numbering> Find(IReadOnlyList<Peak> all)
    {
        List<Peak> peaks = [.. all.Where(peak => !(peak.TimeMin <= holdUpMin))];
        if (peaks.Count < 2)
            throw LadderAssignment.TooFew(peaks.Count);
        var anchorMiss = AnchorMiss(peaks);
        var typicalSize = LadderCandidates.TypicalSize(peaks);
        var chains = Chains(peaks, typicalSize);
        if (chains.MaxBy(chain => chain.Score) is { } best && !method.Indexing.Spiked)
        {
            // Where solvents and reagents dwarf the members, the chain itself shows their size.
            var sizes = best.Members.Select(member => LadderCandidates.Size(member.Peak)).OrderDescending();
            var large = sizes.ElementAt(best.Members.Count / 4);
            if (large < LadderCandidates.MajorShare * typicalSize)
                chains = Chains(peaks, large);
        }
        List<Numbering> ranked =
        [
            .. chains
                .SelectMany(Numberings)
                .Where(numbering => numbering.FirstCarbon >= 1 || statements.Anchor is not null)
                .Where(numbering => statements.Cut(numbering).Members.Count >= 2)
                .Select(numbering =>
                    numbering with
                    {
                        Score = numbering.Score - statements.Cost(numbering, anchorMiss),
                    }
                )
                .OrderByDescending(numbering => numbering.Score),
        ];
        return [.. ranked.TakeWhile(numbering => numbering.Score > ranked[0].Score - DoubtMargin)];
    }

    private List<Numbering> Chains(List<Peak> all, double typicalSize)
    {
        var isSpiked = method.Indexing.Spiked;
        var peaks = LadderCandidates.Select(all, isSpiked ? 0 : typicalSize, statements.Anchor);
        var prior = isSpiked ? new double[peaks.Count] : LadderCandidates.Evidence(peaks, typicalSize);
        var gaps = statements.ListedGaps;
        var step = method.Indexing.CarbonStep
            ?? gaps.DefaultIfEmpty(1).Aggregate((one, other) => (int)Euclid.GreatestCommonDivisor(one, other));
        var search = new ChainSearch(peaks, [.. peaks.Select(Axis)], prior, ChainModel.For(method.Technique), step)
        {
            ExpectedGaps = gaps.ToHashSet(),
        };
        if (statements.Anchor is not { } anchor)
            return search.Run(through: null);
        double Miss(int i) => Math.Abs(peaks[i].TimeMin / anchor.TimeMin - 1);
        var nearest = Enumerable.Range(0, peaks.Count).MinBy(Miss);
        return
        [
            .. Enumerable
                .Range(0, peaks.Count)
                .Where(i => Miss(i) <= AnchorReach)
                .OrderByDescending(i => i == nearest)
                .ThenByDescending(i => Math.Log(LadderCandidates.Size(peaks[i])) - Miss(i) / AnchorScatter)
                .Take(MaxAnchorCandidates)
                .SelectMany(i => search.Run(through: i)),
        ];
    }

    private double Axis(Peak peak) =>
        method.Technique == Technique.Mekc ? -1 / (peak.TimeMin - (holdUpMin ?? 0)) : peak.TimeMin;

    private IEnumerable<Numbering> Numberings(Numbering chain)
    {
        var single = statements.Shifts(chain).Distinct().Select(chain.Shifted);
        if (method.Indexing.CarbonStep is not null || method.Indexing.Members.Count > 0)
            return single;
        var doubled = new Numbering(
            [.. chain.Members.Select(member => (member.Peak, 2 * member.Carbon))],
            chain.Score - DoubleStepCost
        )
        {
            IsDoubleStep = true,
        };
        return single.Concat(
            statements
                .Shifts(doubled)
                .Distinct()
                .Where(int.IsEvenInteger)
                .Select(doubled.Shifted)
                .Where(CouldBeEvenOnly)
        );
    }

    // Any ladder could be counted in twos, so that is considered only where something speaks for it.
    private bool CouldBeEvenOnly(Numbering doubled)
    {
        var single = new Numbering([
            .. doubled.Members.Select(member => (member.Peak, (member.Carbon + doubled.FirstCarbon) / 2)),
        ]);
        return HomologueSpacing.IsEster(method.Indexing.Series)
            || statements.ConfirmsStep(doubled)
            || HomologueSpacing.HeatingRateCost(doubled, method) + DoubleStepCost
                < HomologueSpacing.HeatingRateCost(single, method);
    }

    private double AnchorMiss(List<Peak> peaks)
    {
        if (statements.Anchor is not { } anchor)
            return 0;
        var nearest = peaks.MinBy(peak => Math.Abs(peak.TimeMin - anchor.TimeMin))!;
        var miss = Math.Abs(nearest.TimeMin / anchor.TimeMin - 1);
        if (miss > AnchorReach)
        {
            throw new InputException(
                $"No peak lies near the anchor, C{anchor.Carbon} at {anchor.TimeMin:0.###} min; the nearest is at "
                    + $"{nearest.TimeMin:0.###} min. Check the anchor, which is in minutes, "
                    + "and the file's unit of time."
            );
        }
        return miss;
    }
}
