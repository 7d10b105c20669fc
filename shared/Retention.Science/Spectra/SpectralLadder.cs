using Retention.Science.Indices;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Science.Spectra;

/// <summary>Numbers a ladder of alkanes or methyl esters by its members' spectra.</summary>
/// <remarks>
/// Molecular ions number the longest chain in which time and length both rise. Members that break the chain's spacing
/// are dropped, and those with no clear molecular ion are filled in by the spacing.
/// </remarks>
internal static class SpectralLadder
{
    /// <summary>This evidence, as a result names it.</summary>
    public const string Source = "the mass spectra";

    // Fewer molecular ions could rise with time by chance.
    private const int MinMolecularIons = 4;

    // A member lies within this share of a carbon's spacing of where its neighbours put it.
    private const double SpacingTolerance = 0.25;

    // A numbered member is dropped if the spacing per carbon changes at it by more than this factor for each carbon
    // spanned. A number that is off by one doubles or halves it.
    private const double MaxSpacingChange = 1.5;
    private const double MaxSpacingChangePerCarbon = 0.04;

    // A homologue under this share of its neighbours' area is an impurity of the mixture, not a member.
    private const double MinAreaShare = 0.05;

    /// <summary>The ladder that the spectra show; null if they show none.</summary>
    public static CarbonEvidence? Find(IReadOnlyList<Peak> peaks, Method method)
    {
        HomologousSeries[] known = [HomologousSeries.Alkanes, HomologousSeries.MethylEsters];
        var found = known
            .Select(series => new CarbonEvidence(Source, Number(peaks, series, method.Technique), series))
            .Where(evidence => evidence.Members.Count > 0)
            .ToList();
        // Another series than the stated one is reported only where the run holds none of that, so that the conflict is
        // seen.
        return found.Find(evidence => evidence.Series == method.Indexing.Series)
            ?? found.MaxBy(evidence => evidence.Members.Count);
    }

    private static List<(Peak Peak, int Carbon)> Number(
        IReadOnlyList<Peak> peaks,
        HomologousSeries series,
        Technique technique
    )
    {
        List<Homologue> candidates =
        [
            .. peaks
                .Where(peak =>
                    peak.TimeMin > 0 && peak.Spectrum is not null && HomologueSpectra.IsMember(peak.Spectrum, series)
                )
                .Select(peak => new Homologue(
                    peak,
                    // At one temperature it is the logarithm of time that rises about evenly.
                    technique.IsProgrammed()
                        ? peak.TimeMin
                        : Math.Log(peak.TimeMin),
                    HomologueSpectra.CarbonOf(peak.Spectrum!, series)
                )),
        ];
        var chain = LongestChain(candidates.FindAll(candidate => candidate.Carbon is not null));
        while (Impurity(chain) is { } impurity)
            chain.Remove(impurity);
        if (chain.Count < MinMolecularIons)
            return [];
        // A wrong number among distant neighbours can pass for curvature. It then leaves gaps that no peak fits, and
        // the ladder is more complete without it.
        var choices = chain.Select(left => chain.FindAll(member => member != left)).Prepend(chain);
        var best = choices.Select(choice => Complete([.. choice], candidates)).MaxBy(ladder => ladder.Count)!;
        return best.ConvertAll(member => (member.Peak, member.Number));
    }

    /// <summary>Drops the members that break the spacing and fills in the others; empty if too few are left.</summary>
    private static List<Homologue> Complete(List<Homologue> chain, List<Homologue> candidates)
    {
        // Across a long gap a wrong number hardly disturbs the spacing. It shows once the gap is filled, hence two
        // rounds.
        for (var round = 0; round < 2; round++)
        {
            while (WorstMisfit(chain) is { } misfit)
                chain.Remove(misfit);
            if (chain.Count < MinMolecularIons)
                return [];
            var step = chain.Zip(chain.Skip(1), (low, high) => high.Number - low.Number).Min();
            while (FillOne(chain, candidates, step) || FillOne(chain, candidates, 1)) { }
        }
        return chain;
    }

    /// <summary>
    /// The chain of most members in which time and length rise; of equally long ones, that of the largest peaks.
    /// </summary>
    private static List<Homologue> LongestChain(List<Homologue> numbered)
    {
        var best = new (int Count, double Size, int Before)[numbered.Count];
        for (var i = 0; i < numbered.Count; i++)
        {
            var size = Math.Log(1 + numbered[i].Area);
            best[i] = (1, size, -1);
            for (var before = 0; before < i; before++)
            {
                var extended = (best[before].Count + 1, best[before].Size + size, before);
                if (numbered[before].Number < numbered[i].Number && extended.CompareTo(best[i]) > 0)
                    best[i] = extended;
            }
        }
        List<Homologue> chain = [];
        for (var i = best.Length > 0 ? Array.IndexOf(best, best.Max()) : -1; i >= 0; i = best[i].Before)
            chain.Insert(0, numbered[i]);
        return chain;
    }

    private static Homologue? Impurity(List<Homologue> chain) =>
        chain.Where(member => member.Area < MinAreaShare * UsualArea(chain, member)).MinBy(member => member.Area);

    // The second largest of the four nearest members, which neither one giant nor interleaved impurities can sway.
    private static double UsualArea(List<Homologue> chain, Homologue about) =>
        chain
            .Where(member => member != about)
            .OrderBy(member => Math.Abs(member.Position - about.Position))
            .Take(4)
            .Select(member => member.Area)
            .OrderDescending()
            .ElementAtOrDefault(1);

    /// <summary>The member whose removal best evens the spacing; null if it is even enough.</summary>
    private static Homologue? WorstMisfit(List<Homologue> chain)
    {
        var isEven = SpacingChanges(chain)
            .All(at => at.Change <= Math.Log(MaxSpacingChange) + MaxSpacingChangePerCarbon * at.Carbons);
        if (isEven)
            return null;
        return chain.MinBy(member =>
            SpacingChanges(chain.FindAll(other => other != member)).Sum(at => at.Change * at.Change)
        );
    }

    /// <summary>
    /// At each inner member, how much the logarithm of the spacing changes, and the carbons between its neighbours.
    /// </summary>
    private static IEnumerable<(double Change, int Carbons)> SpacingChanges(List<Homologue> chain)
    {
        for (var i = 1; i < chain.Count - 1; i++)
        {
            var ratio = Spacing(chain[i], chain[i + 1]) / Spacing(chain[i - 1], chain[i]);
            yield return (Math.Abs(Math.Log(ratio)), chain[i + 1].Number - chain[i - 1].Number);
        }
    }

    private static double Spacing(Homologue low, Homologue high) =>
        (high.Position - low.Position) / (high.Number - low.Number);

    /// <summary>
    /// Adds one member where the chain has a gap or ends, if a peak of the series lies where it is expected.
    /// </summary>
    private static bool FillOne(List<Homologue> chain, List<Homologue> candidates, int step)
    {
        var wanted = chain
            .SelectMany(member => new[] { member.Number - step, member.Number + step })
            .Where(carbon => carbon > 0 && !chain.Exists(member => member.Number == carbon));
        foreach (var carbon in wanted)
        {
            var nearest = chain.OrderBy(member => Math.Abs(member.Number - carbon)).Take(3).ToList();
            var expected = Interpolate(nearest, carbon);
            var tolerance = SpacingTolerance * Spacing(nearest[0], nearest[1]);
            var place = chain.Count(member => member.Number < carbon);
            var match = candidates
                .Where(candidate => Math.Abs(candidate.Position - expected) <= tolerance)
                .Where(candidate => chain.Count(member => member.Position < candidate.Position) == place)
                .Where(candidate => !chain.Exists(member => member.Position == candidate.Position))
                .Where(candidate => candidate.Area >= MinAreaShare * UsualArea(chain, candidate))
                .MaxBy(candidate => candidate.Area);
            if (match is null)
                continue;
            chain.Insert(place, match with { Carbon = carbon });
            return true;
        }
        return false;
    }

    /// <summary>The position of a carbon number on the parabola through three members (Lagrange's form).</summary>
    private static double Interpolate(List<Homologue> members, int carbon) =>
        members.Sum(member =>
            members
                .Where(other => other != member)
                .Aggregate(member.Position, (term, other) =>
                    term * (carbon - other.Number) / (member.Number - other.Number)
                )
        );

    /// <param name="Position">Its time, on a scale on which homologues come about evenly.</param>
    private sealed record Homologue(Peak Peak, double Position, int? Carbon)
    {
        public int Number => Carbon!.Value;

        public double Area => Math.Max(0, Peak.Area ?? 0);
    }
}
