using Retention.Science.Methods;

namespace Retention.Science.Indices;

/// <summary>
/// All that is said of a ladder from outside its run: first and last members, an anchor, a list, the heating rate and
/// the instrument's earlier ladder. Any of it may be wrong, so a numbering that goes against it pays a cost, in natural
/// logarithms.
/// </summary>
internal sealed class LadderStatements
{
    // A stated end is missing from the run about once in fifty, and seldom by many members.
    private const double EndCost = 4;
    private const double EndCostPerCarbon = 0.5;

    // More rarely the series goes on beyond it: by mistake or, at the late end, because it is meant to be cut short.
    private const double OverrunCost = 2.2;
    private const double CutCost = 6.1;

    // The first members are lost under the solvent more often than the last fail to come in a run that goes on after
    // them.
    private const double RunGoesOnCost = 0.5;
    private const double RunEndsWithinSpacings = 1.5;

    // An anchor is a member that the chemist knows, and weighs as much as both ends.
    private const double AnchorCost = 11;

    // It is read off a plot or another day's run: good to 0.5 to 2% of its time, and to a fifth of the way to the next
    // member.
    private const double MinAnchorScatter = 0.005;
    private const double MaxAnchorScatter = 0.02;
    private const double AnchorSpacingShare = 0.2;

    private readonly Method method;
    private readonly double? runEndMin;
    private const string EarlierSource = "the instrument's earlier ladder";

    private readonly EarlierLadder? earlier;
    private readonly int[] listed;

    /// <summary>Collects the statements.</summary>
    /// <param name="runEndMin">Where the trace ends; null for a table.</param>
    public LadderStatements(Method method, double? runEndMin, EarlierLadder? earlier)
    {
        this.method = method;
        this.runEndMin = runEndMin;
        this.earlier = earlier;
        var settings = method.Indexing;
        listed = [.. settings.Members.Select(member => member.Carbon).Order()];
        First = settings.FirstCarbon ?? listed.Cast<int?>().FirstOrDefault();
        Last = settings.LastCarbon ?? listed.Cast<int?>().LastOrDefault();
        var timed = settings.Members.FirstOrDefault(member => member.TimeMin is not null);
        Anchor = settings.Anchor ?? (timed is null ? null : new(timed.Carbon, timed.TimeMin!.Value));
    }

    public int? First { get; }

    public int? Last { get; }

    public Anchor? Anchor { get; }

    /// <summary>The carbons from each listed member to the next.</summary>
    public int[] ListedGaps => [.. listed.Zip(listed.Skip(1), (low, high) => high - low)];

    /// <summary>The shifts by which a chain that is counted from 0 would agree with one statement or another.</summary>
    public IEnumerable<int> Shifts(Numbering chain)
    {
        if (First is { } first)
            yield return first;
        if (Last is { } last)
            yield return last - chain.LastCarbon;
        if (earlier?.Shift(chain) is { } shift)
            yield return shift;
        if (Anchor is null)
            yield break;
        var nearest = chain.NearestTo(Anchor.TimeMin);
        var other = nearest + Math.Sign(Anchor.TimeMin - chain.Members[nearest].Peak.TimeMin);
        yield return Anchor.Carbon - chain.Members[nearest].Carbon;
        yield return Anchor.Carbon - chain.Members[Math.Clamp(other, 0, chain.Members.Count - 1)].Carbon;
    }

    /// <summary>What speaks against a numbering.</summary>
    /// <param name="anchorMiss">
    /// How far the anchor lies from the nearest peak of the run, as a share of its time.
    /// </param>
    public double Cost(Numbering numbering, double anchorMiss) =>
        FirstCost(numbering)
        + LastCost(numbering)
        + ListCost(numbering)
        + AnchorMisfit(numbering, anchorMiss)
        + HomologueSpacing.HeatingRateCost(numbering, method)
        + (earlier?.Cost(numbering) ?? 0);

    /// <summary>The statements that a numbering agrees with, as a result lists them.</summary>
    public IEnumerable<string> Agreeing(Numbering numbering)
    {
        if (numbering.FirstCarbon == First)
            yield return "the stated first member";
        if (numbering.LastCarbon == Last)
            yield return "the stated last member";
        if (Anchor is not null && HoldsAnchor(numbering))
            yield return "the anchor";
        if (earlier?.Agrees(numbering) == true)
            yield return EarlierSource;
    }

    /// <summary>
    /// The sources to report. The earlier ladder is one only where there is no other, so that a ladder which is
    /// numbered without it has one result whichever of the two arrived first.
    /// </summary>
    public static List<string> Reported(List<string> sources) =>
        sources.Count > 1 ? sources.FindAll(source => source != EarlierSource) : sources;

    /// <summary>Whether the stated first member is all that agrees with a numbering.</summary>
    public bool RestsOnFirstAlone(Numbering numbering) =>
        numbering.FirstCarbon == First && Agreeing(numbering).Count() == 1;

    /// <summary>Whether the statements that agree with a numbering fix two of its members, and so its step.</summary>
    public bool ConfirmsStep(Numbering numbering) =>
        Agreeing(numbering).Count() > 1 || earlier?.Agrees(numbering) == true;

    /// <summary>A sentence for each statement that a numbering goes against.</summary>
    public IEnumerable<string> Conflicts(Numbering numbering)
    {
        var (firstPeak, first) = numbering.Members[0];
        var (lastPeak, last) = numbering.Members[^1];
        if (First is not null && first != First)
            yield return $"The first member is stated to be C{First}, but the series starts with C{first} at {firstPeak.TimeMin:0.###} min.";
        if (Last is not null && last != Last)
            yield return $"The last member is stated to be C{Last}, but the series ends with C{last} at {lastPeak.TimeMin:0.###} min.";
        if (Anchor is not null && !HoldsAnchor(numbering))
        {
            var (peak, carbon) = numbering.Members[numbering.NearestTo(Anchor.TimeMin)];
            yield return $"The anchor puts C{Anchor.Carbon} at {Anchor.TimeMin:0.###} min, but the nearest member is C{carbon} at {peak.TimeMin:0.###} min.";
        }
        foreach (var stated in method.Indexing.Members.Where(member => member.Carbon != Anchor?.Carbon))
        {
            if (stated.TimeMin is not { } time)
                continue;
            var nearest = numbering.NearestTo(time);
            var (peak, carbon) = numbering.Members[nearest];
            if (
                carbon != stated.Carbon
                || Math.Abs(peak.TimeMin - time) > AnchorSpacingShare * numbering.SpacingAt(nearest)
            )
                yield return $"C{stated.Carbon} is stated to be at {time:0.###} min, but the nearest member is C{carbon} at {peak.TimeMin:0.###} min. To fix the members by their times, give each of them one.";
        }
        if (earlier?.Conflict(numbering) is { } conflict)
            yield return conflict;
    }

    /// <summary>A numbering less the members that the method leaves out.</summary>
    public Numbering Cut(Numbering numbering) =>
        numbering with
        {
            Members = [.. numbering.Members.Where(member => IsInMixture(member.Carbon))],
        };

    private bool IsInMixture(int carbon) =>
        carbon is >= 1 and <= Indexing.MostCarbons
        && !(carbon < First)
        && !(carbon > Last)
        && (listed.Length == 0 || listed.Contains(carbon));

    private bool HoldsAnchor(Numbering numbering)
    {
        var nearest = numbering.NearestTo(Anchor!.TimeMin);
        var (peak, carbon) = numbering.Members[nearest];
        var isNear = Math.Abs(peak.TimeMin - Anchor.TimeMin) < numbering.SpacingAt(nearest) / 3;
        return isNear && carbon == Anchor.Carbon;
    }

    private static double MissedEndCost(int carbons) =>
        carbons == 0 ? 0 : EndCost + EndCostPerCarbon * (Math.Abs(carbons) - 1);

    private double FirstCost(Numbering numbering) =>
        MissedEndCost(numbering.FirstCarbon - First ?? 0) + (numbering.FirstCarbon < First ? OverrunCost : 0);

    private double LastCost(Numbering numbering)
    {
        if (Last is not { } last || numbering.LastCarbon == last)
            return 0;
        if (numbering.LastCarbon > last)
            return CutCost;
        var spacing = numbering.SpacingAt(numbering.Members.Count - 1);
        var runEndsThere = runEndMin < numbering.Members[^1].Peak.TimeMin + RunEndsWithinSpacings * spacing;
        return MissedEndCost(numbering.LastCarbon - last) + (runEndsThere ? -RunGoesOnCost : RunGoesOnCost);
    }

    // A list counts against a chain that misses one of its inner members, and twice against one that runs through
    // others.
    private double ListCost(Numbering numbering)
    {
        if (listed.Length == 0)
            return 0;
        var found = numbering.Members.Select(member => member.Carbon).ToHashSet();
        var missed = listed.Skip(1).SkipLast(1).Count(carbon => !found.Contains(carbon));
        var unlisted = found.Count(carbon => carbon > First && carbon < Last && !listed.Contains(carbon));
        return ChainModel.MissingCost * (missed + 2 * unlisted);
    }

    private double AnchorMisfit(Numbering numbering, double anchorMiss)
    {
        if (Anchor is null)
            return 0;
        // The nearer the nearest peak, the more exact the anchor evidently is.
        var scatterMin = Math.Min(
            Anchor.TimeMin * Math.Clamp(2 * anchorMiss, MinAnchorScatter, MaxAnchorScatter),
            AnchorSpacingShare * numbering.SpacingAt(numbering.NearestTo(Anchor.TimeMin))
        );
        return numbering.Members.Min(member =>
            Math.Pow((member.Peak.TimeMin - Anchor.TimeMin) / scatterMin, 2) / 2
            + (member.Carbon == Anchor.Carbon ? 0 : AnchorCost)
        );
    }
}
