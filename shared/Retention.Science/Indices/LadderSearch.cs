using MathNet.Numerics;
using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>Peaks with the carbon numbers that one chain gives them.</summary>
internal sealed record Numbering(IReadOnlyList<(Peak Peak, int Carbon)> Members, double Score)
{
    /// <summary>Whether the two disagree, rather than one merely being longer.</summary>
    public bool Contradicts(Numbering other) =>
        Members.Any(mine =>
            other.Members.Any(its => ReferenceEquals(mine.Peak, its.Peak) != (mine.Carbon == its.Carbon))
        );
}

/// <summary>Numbers the homologues among unnumbered peaks, from the first carbon number or one anchor.</summary>
internal static class LadderSearch
{
    // The search is cubic in the peaks, and no ladder's members are smaller than this many others.
    private const int MostCandidates = 160;

    // An anchor is read off a plot or another day's run: good to about 1%, and never worse than 5%.
    private const double AnchorScatter = 0.01;
    private const double AnchorReach = 0.05;
    private const int MostAnchorCandidates = 4;

    // In a ladder's own run, a peak under a tenth of the large ones is more likely an impurity, the more so the smaller it is.
    private const double MinorShare = 0.1;

    // There, too, strangers of a member's full size are rare. That evidence grows from nothing at this share of the large ones.
    private const double MajorShare = 0.35;
    private const double MajorEvidence = 2;

    // Members fade towards a ladder's end, while the solvent's impurities come first, so a middling peak counts for more late.
    private const double FadedEvidence = 1.5;
    private const double FadedShare = 0.04;

    /// <summary>The best numbering, and another that is about as good, if there is one.</summary>
    public static (Numbering Best, Numbering? Rival) Find(
        IReadOnlyList<Peak> all,
        Technique technique,
        Indexing settings,
        double? holdUp
    )
    {
        List<Peak> peaks =
        [
            .. all.Where(peak => !(peak.TimeMin <= holdUp))
                .OrderByDescending(peak => Math.Abs(peak.TimeMin / settings.Anchor?.TimeMin - 1 ?? 1) < AnchorScatter)
                .ThenByDescending(ChainSearch.Size)
                .Take(MostCandidates)
                .OrderBy(peak => peak.TimeMin),
        ];
        if (peaks.Count < 2)
            throw LadderAssignment.TooFew(peaks.Count);
        // The solvent and its like take the first places, so the large peaks are judged by the fourth.
        var large = peaks.Select(ChainSearch.Size).OrderDescending().ElementAt(Math.Min(3, peaks.Count - 1));
        var majors = peaks.FindAll(peak => ChainSearch.Size(peak) >= MajorShare * large);
        double[] prior =
        [
            .. peaks.Select(peak =>
                settings.Spiked || !(large > 0)
                    ? 0
                    : SizeEvidence(
                        ChainSearch.Size(peak) / large,
                        isLate: peak.TimeMin > majors[majors.Count / 2].TimeMin
                    )
            ),
        ];
        double[] axis =
        [
            .. peaks.Select(peak =>
                technique == Technique.Mekc ? -1 / (peak.TimeMin - holdUp ?? peak.TimeMin) : peak.TimeMin
            ),
        ];
        int[] listed = [.. settings.Members.Select(member => member.Carbon).Order()];
        int[] gaps = [.. listed.Zip(listed.Skip(1), (low, high) => high - low)];
        var step = settings.CarbonStep
            ?? gaps.DefaultIfEmpty(1).Aggregate((one, other) => (int)Euclid.GreatestCommonDivisor(one, other));
        var search = new ChainSearch(peaks, axis, prior, ChainModel.For(technique), step)
        {
            ExpectedGaps = gaps.ToHashSet(),
        };

        var found = new List<Numbering>();
        foreach (var (through, evidence) in Anchors(peaks, settings.Anchor))
        {
            double? best = null;
            foreach (var chain in search.Run(through).OrderByDescending(chain => chain.Score))
            {
                if (chain.Score < best - ChainSearch.Ambiguous)
                    break;
                foreach (var (links, score) in WithRivals(chain))
                {
                    if (Number(links, score + evidence, peaks, through, settings, listed) is not { } numbering)
                        continue;
                    found.Add(numbering);
                    best = Math.Max(best ?? double.MinValue, numbering.Score - evidence);
                }
            }
        }
        var winner = found.MaxBy(numbering => numbering.Score) ?? throw LadderAssignment.TooFew(1);
        return (
            winner,
            found
                .Where(other => other.Score > winner.Score - ChainSearch.Ambiguous && other.Contradicts(winner))
                .MaxBy(other => other.Score)
        );
    }

    private static double SizeEvidence(double share, bool isLate) =>
        share > MajorShare ? double.Lerp(isLate ? FadedEvidence : 0, MajorEvidence, Math.Min(1, share / MajorShare - 1))
        : isLate ? Math.Clamp(Math.Log(share / FadedShare), -5, FadedEvidence)
        : Math.Clamp(Math.Log(share / MinorShare) / 2, -5, 0);

    private static IEnumerable<(int? Peak, double Evidence)> Anchors(List<Peak> peaks, Anchor? anchor)
    {
        if (anchor is null)
            return [(null, 0)];
        double Off(int i) => Math.Abs(peaks[i].TimeMin / anchor.TimeMin - 1);
        var nearest = Enumerable.Range(0, peaks.Count).MinBy(Off);
        if (Off(nearest) > AnchorReach)
        {
            throw new InputException(
                $"No peak lies near the anchor, C{anchor.Carbon} at {anchor.TimeMin:0.###} min; the nearest is at "
                    + $"{peaks[nearest].TimeMin:0.###} min. Check the anchor, which is in minutes, and the file's unit of time."
            );
        }
        // The nearer the nearest peak, the more exact the anchor evidently is.
        var scatter = Math.Clamp(2 * Off(nearest), AnchorScatter / 2, AnchorScatter * 2);
        return Enumerable
            .Range(0, peaks.Count)
            .Where(i => Off(i) <= AnchorReach)
            .OrderByDescending(i => i == nearest)
            .ThenByDescending(i => Math.Log(ChainSearch.Size(peaks[i])) - Off(i) / scatter)
            .Take(MostAnchorCandidates)
            .Select(i => ((int?)i, -Math.Pow(Off(i) / scatter, 2) / 2));
    }

    // The chain itself, then each one that differs from it beyond some member.
    private static IEnumerable<(List<Chain> Links, double Score)> WithRivals(Chain chain)
    {
        List<Chain> links = [.. chain.Links()];
        yield return (links, chain.Score);
        for (var i = 0; i < links.Count; i++)
        {
            foreach (var rival in links[i].Rivals ?? [])
                yield return ([.. links.Take(i), .. rival.Links()], chain.Score - links[i].Score + rival.Score);
        }
    }

    private static Numbering? Number(
        List<Chain> links,
        double score,
        List<Peak> peaks,
        int? through,
        Indexing settings,
        int[] listed
    )
    {
        var first = settings.FirstCarbon ?? (listed.Length > 0 ? listed[0] : 1);
        var carbon =
            settings.Anchor?.Carbon - links.TakeWhile(link => link.Peak != through).Sum(link => link.Carbons) ?? first;
        var members = new List<(Peak Peak, int Carbon)>();
        foreach (var link in links)
        {
            if (carbon >= first && !(carbon > settings.LastCarbon) && (listed.Length == 0 || listed.Contains(carbon)))
                members.Add((peaks[link.Peak], carbon));
            carbon += link.Carbons;
        }
        if (members.Count < 2)
            return null;
        // What the method says of the mixture counts against a chain that misses a stated member, or runs through an unlisted one.
        int[] stated =
            listed.Length > 0 ? listed : [.. new[] { settings.FirstCarbon, settings.LastCarbon }.OfType<int>()];
        var misses =
            stated.Count(one => !members.Exists(member => member.Carbon == one))
            + (listed.Length > 0 ? 2 * (links.Count - members.Count) : 0);
        return new(members, score - ChainModel.MissingCost * misses);
    }
}
