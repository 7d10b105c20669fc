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

    /// <summary>What the earliest member adds to the score.</summary>
    public double Evidence => Score - (Later?.Score ?? 0);

    public IEnumerable<Chain> Links()
    {
        for (var link = this; link is not null; link = link.Later)
            yield return link;
    }
}

/// <summary>
/// Finds the likeliest chains of homologues by dynamic programming (Viterbi) over pairs of neighbouring members. It
/// works from late to early, so that the spacing is well known on reaching the solvent and its impurities.
/// </summary>
internal sealed class ChainSearch
{
    // A chain that scores this much less than the best cannot be saved by agreeing with all that the method states.
    private const double KeptMargin = 12;
    private const int MaxRivals = 4;
    private const int MaxStarts = 60;
    private const int MaxVaried = 12;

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

    /// <summary>
    /// The best chains, with carbons counted from 0, among those that hold the given peak if one is given.
    /// </summary>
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
        return Refine(chains.OrderByDescending(chain => chain.Score).Take(MaxStarts));
    }

    // Judges each chain whole, then the variants of the best ones, and so on until the best have all been varied.
    private List<Numbering> Refine(IEnumerable<Chain> starts)
    {
        List<Numbering> judged = [];
        PriorityQueue<List<Chain>, double> unvaried = new();
        HashSet<string> seen = [];
        void Add(List<Chain> links)
        {
            if (!seen.Add(string.Join(' ', links.Select(link => (MaxGap * step + 1) * link.Peak + link.Carbons))))
                return;
            judged.Add(Judge(links));
            unvaried.Enqueue(links, -judged[^1].Score);
        }

        foreach (var chain in starts)
            Add([.. chain.Links()]);
        for (var n = 0; n < MaxVaried && unvaried.TryDequeue(out var links, out _); n++)
        {
            foreach (var (i, link) in links.Index())
            {
                foreach (var rival in link.Rivals.Where(rival => rival.Score > link.Score - KeptMargin))
                    Add([.. links.Take(i), .. rival.Links()]);
            }
        }
        var least = judged.Max(numbering => numbering.Score) - KeptMargin;
        return judged.FindAll(numbering => numbering.Score >= least);
    }

    private Numbering Judge(List<Chain> chain)
    {
        List<(Peak, int)> members = [];
        var carbon = 0;
        foreach (var link in chain)
        {
            members.Add((peaks[link.Peak], carbon));
            carbon += link.Carbons;
        }
        var numbering = new Numbering(members);
        double[] earned = [.. chain.Select(link => link.Evidence)];
        if (model.HasSharperRegularity)
        {
            var sharper = new SpacingRegularity(numbering, step, model.IsProgrammed).Evidence(middleMin!.Value);
            for (var i = 0; i < earned.Length; i++)
                earned[i] += sharper[i] - chain[i].Regularity;
        }
        var endsCost = new ChainEnds(numbering, peaks, step, model.IsProgrammed).Cost(earned);
        return numbering with { Score = earned.Sum() - endsCost };
    }

    private Chain? Best(int early, int late, int gap, List<Chain> continuations, bool mayEnd)
    {
        var (passingCost, logLength) = pairs[early, late]!.Value;
        var carbons = gap * step;
        var logSpacing = logLength - Math.Log(carbons);
        var evidence = prior[early] - passingCost;
        var isExpected = ExpectedGaps.Contains(carbons);
        double GapCost(Chain? later) =>
            isExpected ? 0 : ChainModel.GapCost(gap, later?.Carbons == carbons && later.Later!.Carbons == carbons);

        ranking.Clear();
        if (mayEnd)
        {
            // The last member is credited with its likeness to the one before, which is what it adds to a chain.
            var last = new Chain(late, 0, prior[late] + likeness[early, late] - GapCost(null), 0, null, null);
            ranking.Add(new(early, carbons, last.Score + evidence, logSpacing, null, last));
        }
        foreach (var later in continuations)
        {
            var logRatio = logSpacing - later.LogSpacing;
            if (Math.Abs(logRatio - model.UsualTrend * (carbons + later.Carbons) / 2) > MaxChange)
                continue;
            var alike = Math.Max(
                likeness[early, late],
                likeness[early, later.Later!.Peak] - ChainModel.AlternationCost
            );
            var score = later.Score + evidence + alike - GapCost(later);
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
