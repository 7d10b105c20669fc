using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>One way of reading peaks as homologues: the earliest member, linked to the later ones.</summary>
/// <param name="Peak">The position of the earliest member among the peaks.</param>
/// <param name="Carbons">The carbons from this member to the next.</param>
/// <param name="Score">The evidence for the whole chain, as the logarithm of a likelihood ratio.</param>
/// <param name="LogSpacing">The logarithm of the distance to the next member, for each carbon.</param>
/// <param name="Trend">How that changes for each carbon; null where only one interval follows.</param>
internal sealed record Chain(int Peak, int Carbons, double Score, double LogSpacing, double? Trend, Chain? Later)
{
    /// <summary>The next best chains that start with the same two members.</summary>
    public IReadOnlyList<Chain> Rivals { get; init; } = [];

    /// <summary>The part of the score that the earliest member's place gives.</summary>
    public double Regularity { get; init; }

    public IEnumerable<Chain> Links()
    {
        for (var link = this; link is not null; link = link.Later)
            yield return link;
    }
}

/// <summary>
/// Finds the likeliest chains of homologues by dynamic programming (Viterbi) over pairs of neighbouring members. It works from
/// late to early, so that the spacing is well known on reaching the solvent and its impurities.
/// </summary>
internal sealed class ChainSearch
{
    // A chain that scores this much less than the best cannot be saved by agreeing with all that the method states.
    private const double KeptMargin = 12;
    private const int MaxRivals = 4;
    private const int MaxChains = 300;

    // Up to three members in a row may be missing.
    private const int MaxGap = 4;

    // No spacing differs from the trend of its neighbour by more than a factor of about 4.5.
    private const double MaxChange = 1.5;

    // A peak that is passed over competes with the members if it has this share of their size.
    private const double CompetingShare = 0.3;

    // A chain that has passed over this many such peaks in one step is no ladder, and need not be followed.
    private const int MaxPassedOver = 25;

    private readonly IReadOnlyList<Peak> peaks;
    private readonly ChainModel model;
    private readonly int step;
    private readonly double[] prior;
    private readonly double[,] likeness;
    private readonly (double PassingCost, double LogLength)?[,] pairs;
    private readonly List<Chain> ranking = [];

    // All chains are judged outwards from one time, so that they differ only where their members do.
    private double? middleMin;

    /// <summary>Prepares a search.</summary>
    /// <param name="peaks">The candidates, in order of time.</param>
    /// <param name="axis">Each one's place on an axis along which spacings are even or geometric.</param>
    /// <param name="prior">The evidence for each one being a member at all.</param>
    /// <param name="model">What homologues look like.</param>
    /// <param name="step">The carbons between members when none is missing.</param>
    public ChainSearch(IReadOnlyList<Peak> peaks, double[] axis, double[] prior, ChainModel model, int step)
    {
        this.peaks = peaks;
        this.prior = prior;
        this.model = model;
        this.step = step;
        likeness = new double[peaks.Count, peaks.Count];
        pairs = new (double, double)?[peaks.Count, peaks.Count];
        double[] sizes = [.. peaks.Select(LadderCandidates.Size)];
        for (var early = 0; early < peaks.Count; early++)
        {
            for (var late = early + 1; late < peaks.Count; late++)
            {
                likeness[early, late] = model.Likeness(peaks[early], peaks[late]);
                var competing = CompetingShare * Math.Min(sizes[early], sizes[late]);
                var passed = 0;
                for (var between = early + 1; between < late; between++)
                    passed += sizes[between] >= competing ? 1 : 0;
                if (passed <= MaxPassedOver && axis[late] > axis[early])
                    pairs[early, late] = (Math.Log(1 + passed), Math.Log(axis[late] - axis[early]));
            }
        }
    }

    /// <summary>The gaps that cost nothing, because the method lists an irregular mixture.</summary>
    public IReadOnlySet<int> ExpectedGaps { get; init; } = new HashSet<int>();

    /// <summary>The best chains, with carbons counted from 0, among those that hold the given peak if one is given.</summary>
    public List<Numbering> Run(int? through)
    {
        var starting = new List<Chain>[peaks.Count];
        for (var early = peaks.Count - 1; early >= 0; early--)
        {
            starting[early] = [];
            for (var late = early + 1; late < peaks.Count && !(early < through && late > through); late++)
            {
                for (var gap = 1; gap <= MaxGap && pairs[early, late] is not null; gap++)
                {
                    if (Best(early, late, gap, starting[late], mayEnd: !(late < through)) is { } chain)
                        starting[early].Add(chain);
                }
            }
        }
        List<Chain> chains = [.. starting.Take(through + 1 ?? peaks.Count).SelectMany(each => each)];
        if (chains.MaxBy(chain => chain.Score)?.Links().ToList() is not { } best)
            return [];
        middleMin ??= peaks[best[(best.Count - 1) / 2].Peak].TimeMin;
        // The best chain may owe its lead to peaks among the solvent's, so the best from each start are judged first.
        var judged = chains
            .OrderByDescending(chain => chain.Score)
            .Take(MaxChains)
            .Select(chain => (Chain: chain, Count(chain.Links(), chain.Score).Score))
            .ToList();
        var least = judged.Max(one => one.Score) - KeptMargin;
        return
        [
            .. judged
                .Where(one => one.Score >= least)
                .SelectMany(one => WithRivals(one.Chain), (one, variant) => (variant.Links, variant.Score, Judged: variant.Score + one.Score - one.Chain.Score))
                .Where(chain => chain.Judged >= least)
                .OrderByDescending(chain => chain.Judged)
                .Take(MaxChains)
                .Select(chain => Count(chain.Links, chain.Score)),
        ];
    }

    // The chain itself, then each one that differs from it beyond some member.
    private static IEnumerable<(IEnumerable<Chain> Links, double Score)> WithRivals(Chain chain)
    {
        List<Chain> links = [.. chain.Links()];
        yield return (links, chain.Score);
        for (var i = 0; i < links.Count; i++)
        {
            foreach (var rival in links[i].Rivals)
                yield return (links.Take(i).Concat(rival.Links()), chain.Score - links[i].Score + rival.Score);
        }
    }

    private Numbering Count(IEnumerable<Chain> links, double score)
    {
        List<Chain> chain = [.. links];
        List<(Peak, int)> members = [];
        var carbon = 0;
        foreach (var link in chain)
        {
            members.Add((peaks[link.Peak], carbon));
            carbon += link.Carbons;
        }
        var numbering = new Numbering(members, score);
        double[] earned = [.. chain.Select(link => link.Score - link.Later?.Score ?? 0)];
        if (model.IsProgrammed)
        {
            var sharper = ProgrammedRegularity.Evidence(numbering, middleMin!.Value, step);
            for (var i = 0; i < earned.Length; i++)
                earned[i] += sharper[i] - chain[i].Regularity;
            numbering = numbering with { Score = score + sharper.Sum() - chain.Sum(link => link.Regularity) };
        }
        return numbering with { Score = numbering.Score - new ChainEnds(numbering, peaks, model.IsProgrammed).Cost(earned) };
    }

    private Chain? Best(int early, int late, int gap, List<Chain> continuations, bool mayEnd)
    {
        var (passingCost, logLength) = pairs[early, late]!.Value;
        var carbons = gap * step;
        var logSpacing = logLength - Math.Log(carbons);
        var evidence = prior[early] - passingCost;
        var isExpected = ExpectedGaps.Contains(carbons);
        double GapCost(int before) => isExpected ? 0 : ChainModel.GapCost(gap, before / step);

        ranking.Clear();
        if (mayEnd)
        {
            var score = evidence + likeness[early, late] + prior[late] - GapCost(step);
            ranking.Add(new(early, carbons, score, logSpacing, null, new(late, 0, 0, 0, null, null)));
        }
        foreach (var later in continuations)
        {
            var logRatio = logSpacing - later.LogSpacing;
            if (Math.Abs(logRatio - model.UsualTrend * (carbons + later.Carbons) / 2) > MaxChange)
                continue;
            var alike = Math.Max(likeness[early, late], likeness[early, later.Later!.Peak] - ChainModel.AlternationCost);
            var score = later.Score + evidence + alike - GapCost(later.Carbons);
            if (!CouldRank(score + ChainModel.MaxRegularity))
                continue;
            var (regularity, trend) = model.Regularity(logRatio, later.Trend, carbons, later.Carbons, step);
            if (CouldRank(score + regularity))
                Rank(new(early, carbons, score + regularity, logSpacing, trend, later) { Regularity = regularity });
        }
        return ranking.Count == 0 ? null : ranking[0] with { Rivals = ranking[1..] };
    }

    private bool CouldRank(double score)
    {
        if (ranking.Count == 0)
            return true;
        return score > (ranking.Count > MaxRivals ? ranking[^1].Score : ranking[0].Score - KeptMargin);
    }

    private void Rank(Chain chain)
    {
        var place = ranking.Count;
        while (place > 0 && ranking[place - 1].Score < chain.Score)
            place--;
        ranking.Insert(place, chain);
        if (ranking.Count > MaxRivals + 1)
            ranking.RemoveAt(ranking.Count - 1);
    }
}
