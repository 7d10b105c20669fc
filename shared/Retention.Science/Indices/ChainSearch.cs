using Retention.Science.Peaks;

namespace Retention.Science.Indices;

/// <summary>One way of reading peaks as homologues: the earliest member, linked to the later ones.</summary>
internal sealed class Chain(int peak, int carbons, double score, double logSpacing, double? trend, Chain? later)
{
    /// <summary>The position of the earliest member among the peaks.</summary>
    public int Peak { get; } = peak;

    /// <summary>The carbons from this member to the next.</summary>
    public int Carbons { get; } = carbons;

    /// <summary>The evidence for the whole chain, as the logarithm of a likelihood ratio.</summary>
    public double Score { get; } = score;

    public double LogSpacing { get; } = logSpacing;

    public double? Trend { get; } = trend;

    public Chain? Later { get; } = later;

    /// <summary>The other chains that start with the same two members, and lost to this one narrowly.</summary>
    public List<Chain>? Rivals { get; set; }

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
    /// <summary>Chains within this of the best are about equally good: odds of less than 7 to 1.</summary>
    public const double Ambiguous = 2;

    // Up to three members in a row may be missing.
    private const int WidestGap = 4;

    // No spacing differs from the trend of its neighbour by more than a factor of about 4.5.
    private const double WildestChange = 1.5;

    // A peak that is passed over competes with the members if it has this share of their size.
    private const double CompetingShare = 0.3;

    // A chain that has passed over this many such peaks in one step is no ladder, and need not be followed.
    private const int MostPassedOver = 25;

    private readonly IReadOnlyList<Peak> peaks;
    private readonly ChainModel model;
    private readonly int step;
    private readonly double[] prior;
    private readonly (double Evidence, double LogLength)?[,] pairs;

    /// <summary>Prepares a search.</summary>
    /// <param name="peaks">The candidates, in order of time.</param>
    /// <param name="axis">Each one's place on an axis along which spacings are even or geometric.</param>
    /// <param name="prior">The evidence for each one being a member at all.</param>
    /// <param name="model">What homologues look like.</param>
    /// <param name="step">The carbons between members when none is missing.</param>
    public ChainSearch(IReadOnlyList<Peak> peaks, double[] axis, double[] prior, ChainModel model, int step)
    {
        (this.peaks, this.prior, this.model, this.step) = (peaks, prior, model, step);
        pairs = new (double, double)?[peaks.Count, peaks.Count];
        double[] sizes = [.. peaks.Select(Size)];
        for (var early = 0; early < peaks.Count; early++)
        {
            for (var late = early + 1; late < peaks.Count; late++)
            {
                var (least, passed) = (CompetingShare * Math.Min(sizes[early], sizes[late]), 0);
                for (var between = early + 1; between < late; between++)
                    passed += sizes[between] >= least ? 1 : 0;
                if (passed <= MostPassedOver && axis[late] > axis[early])
                    pairs[early, late] = (
                        model.Likeness(peaks[early], peaks[late]) - Math.Log(1 + passed),
                        Math.Log(axis[late] - axis[early])
                    );
            }
        }
    }

    /// <summary>Whether gaps are expected, because the method lists an irregular mixture.</summary>
    public IReadOnlySet<int> ExpectedGaps { get; init; } = new HashSet<int>();

    public static double Size(Peak peak) => Math.Abs(peak.Area ?? peak.Height ?? 1);

    /// <summary>The best chain for each pair of earliest members, among those that hold the given peak, if one is given.</summary>
    public List<Chain> Run(int? through)
    {
        var starting = new List<Chain>[peaks.Count];
        for (var early = peaks.Count - 1; early >= 0; early--)
        {
            starting[early] = [];
            for (var late = early + 1; late < peaks.Count && !(early < through && late > through); late++)
            {
                for (var gap = 1; gap <= WidestGap && pairs[early, late] is not null; gap++)
                {
                    if (Best(early, late, gap, starting[late], mayEnd: !(late < through)) is { } chain)
                        starting[early].Add(chain);
                }
            }
        }
        return [.. starting.Take(through + 1 ?? peaks.Count).SelectMany(chains => chains)];
    }

    private Chain? Best(int early, int late, int gap, List<Chain> continuations, bool mayEnd)
    {
        var (evidence, logLength) = pairs[early, late]!.Value;
        var carbons = gap * step;
        var logSpacing = logLength - Math.Log(carbons);
        evidence += prior[early];
        double GapCost(int before) => ExpectedGaps.Contains(carbons) ? 0 : ChainModel.GapCost(gap, before / step);

        var best = mayEnd
            ? new Chain(
                early,
                carbons,
                evidence + prior[late] - GapCost(step),
                logSpacing,
                null,
                new(late, 0, 0, 0, null, null)
            )
            : null;
        List<Chain>? rivals = null;
        foreach (var later in continuations)
        {
            var logRatio = logSpacing - later.LogSpacing;
            if (Math.Abs(logRatio - model.UsualTrend * (carbons + later.Carbons) / 2) > WildestChange)
                continue;
            var (regularity, trend) = model.Regularity(logRatio, later.Trend, carbons, later.Carbons, step);
            var score = later.Score + evidence + regularity - GapCost(later.Carbons);
            if (score < best?.Score - Ambiguous)
                continue;
            var chain = new Chain(early, carbons, score, logSpacing, trend, later);
            if (best is null || score > best.Score)
                (best, chain) = (chain, best);
            if (chain?.Score > best.Score - Ambiguous)
                (rivals ??= []).Add(chain);
        }
        best?.Rivals = rivals;
        return best;
    }
}
