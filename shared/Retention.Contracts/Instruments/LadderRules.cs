using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Contracts.Instruments;

/// <summary>Which ladder governs a sample, and what follows for samples when a ladder comes, changes or goes.</summary>
public static class LadderRules
{
    /// <summary>
    /// The ladder that governs a run: the one that its recipe names, else <see cref="ChooseByTime"/>. Null if the run
    /// takes no other run's ladder, or if none of the known ones fits.
    /// </summary>
    /// <param name="namedRun">The run that the recipe names. Without it, that ladder is sought among the known.</param>
    /// <exception cref="InputException">The named run is void, has failed or is no ladder.</exception>
    public static LadderVersion? Choose(Run run, Recipe recipe, InstrumentLadders known, Run? namedRun = null)
    {
        if (!recipe.TakesLadder(run.ListsLadder))
            return null;
        if (namedRun is not null)
            return OfferOf(namedRun);
        if (recipe.LadderRun is { } named)
            return known.Versions.FirstOrDefault(ladder => ladder.RunId == named);
        return ChooseByTime(known, Setup.Of(recipe, run.Channel), run.AcquiredAt);
    }

    /// <summary>
    /// Of the ladders with a sample's setup and column, the latest acquired before it, else the first after it. Where
    /// its column has none, one from another column serves, and the result is flagged.
    /// </summary>
    public static LadderVersion? ChooseByTime(InstrumentLadders known, Setup setup, DateTimeOffset acquiredAt)
    {
        var fitting = known.With(setup);
        if (fitting.FindAll(ladder => known.IsSameColumn(ladder.AcquiredAt, acquiredAt)) is [_, ..] onColumn)
            fitting = onColumn;
        return fitting.FindLast(ladder => ladder.AcquiredAt <= acquiredAt) ?? fitting.FirstOrDefault();
    }

    /// <summary>
    /// The runs of the ladders whose samples may lie beyond a change of column: each setup's nearest on either side.
    /// </summary>
    public static IEnumerable<string> AffectedByColumn(InstrumentLadders known, DateTimeOffset installedAt) =>
        known
            .Versions.GroupBy(ladder => (ladder.Setup, IsBefore: ladder.AcquiredAt < installedAt))
            .Select(side => side.MinBy(ladder => (ladder.AcquiredAt - installedAt).Duration())!.RunId);

    /// <summary>The ladder in a run that a sample names.</summary>
    /// <exception cref="InputException">That run is void, has failed or is no ladder.</exception>
    public static LadderVersion OfferOf(Run ladder)
    {
        if (ladder.Offer is { } offer)
            return offer;
        var cause = ladder switch
        {
            { IsVoid: true } => "is void.",
            { Problem: { } problem } => $"failed: {problem}",
            _ => "is not a ladder.",
        };
        throw new InputException($"Its ladder {ladder.File.Name} (run {ladder.Id}) {cause}");
    }

    /// <summary>Whether a sample waits for a ladder that is still being processed.</summary>
    /// <remarks>
    /// A late ladder gives the sample a new revision anyway. But one who sends a ladder and then a sample expects
    /// indices in the sample's first result, although the sample may overtake the ladder.
    /// </remarks>
    public static bool WaitsFor(Run sample, Run pending)
    {
        if (!pending.IsLadder)
            return false;
        if (sample.Recipe.LadderRun is { } named)
            return pending.Id == named;
        var wasOrderedLater = pending.Order?.At > sample.Order!.At;
        return pending.Setup == sample.Setup && !wasOrderedLater;
    }

    /// <summary>The ladder that a run offers, and the one that it was last applied as, where it has them.</summary>
    public static LadderVersion[] VersionsOf(Run ladder) =>
        [.. new[] { ladder.Offer, ladder.Applied }.OfType<LadderVersion>()];

    /// <summary>The times of acquisition within which a ladder governs, or governed. Null is no limit.</summary>
    public static (DateTimeOffset? From, DateTimeOffset? To) Reach(Run ladder, InstrumentLadders known)
    {
        LadderVersion[] versions = VersionsOf(ladder);
        if (versions is [var now, var before] && now.Setup != before.Setup)
            return (null, null);
        var first = versions.Min(version => version.AcquiredAt);
        var last = versions.Max(version => version.AcquiredAt);
        var others = known
            .Versions.Where(other => other.RunId != ladder.Id && other.Setup == versions[0].Setup)
            .ToList();
        return (
            others.Any(other => other.AcquiredAt < first && known.IsSameColumn(other.AcquiredAt, first)) ? first : null,
            others.Where(other => other.AcquiredAt > last).Min(other => (DateTimeOffset?)other.AcquiredAt)
        );
    }

    /// <summary>Why a ladder's samples are revised, with the person who last changed it and their own reason.</summary>
    public static string ReasonFor(Run ladder)
    {
        var order = ladder.Current?.Order;
        Attribution?[] changes =
        [
            order is null ? null : new(order.Actor, order.Reason, order.At),
            ladder.LabelCorrections is [.., var corrected] ? corrected.By : null,
            ladder.VoidedBy,
        ];
        var last = changes.OfType<Attribution>().OrderBy(change => change.At).LastOrDefault();
        var what = ladder.Offer is null ? "was withdrawn" : "arrived or changed";
        var why = last?.Reason is null ? "" : $": {last.Reason}";
        return $"The ladder {ladder.File.Name} {what} ({last?.Actor ?? ladder.SubmittedBy}{why}).";
    }

    /// <summary>The events for a sample once its instrument has recorded that a ladder came, changed or went.</summary>
    public static IEnumerable<DomainEvent> OnLadderChange(Run sample, Run ladder, InstrumentLadders known)
    {
        if (sample.IsVoid || !sample.TakesLadder)
            return [];
        var wanted = Choose(sample, sample.Recipe, known);
        var isOtherColumn = wanted is not null && !known.IsSameColumn(wanted.AcquiredAt, sample.AcquiredAt);
        var isInDoubt = wanted is not null && LadderOrder.IsInDoubt(sample, sample.Recipe, wanted, known);
        var wasInDoubt = sample.UnappliedLadder is { } unapplied
            ? unapplied.IsOrderInDoubt is true
            : sample.Latest?.Outcome.Evidence?.IsOrderInDoubt is true;
        var change = new LadderChanged(wanted)
        {
            IsOtherColumn = isOtherColumn ? true : null,
            IsOrderInDoubt = isInDoubt ? true : null,
        };
        var used = sample.Latest?.Outcome.Calibration;
        var isConcerned =
            wanted?.RunId == ladder.Id
            || used?.RunId == ladder.Id
            || sample.Recipe.LadderRun == ladder.Id
            || sample.UnappliedLadder?.Calibration?.RunId == ladder.Id
            || isInDoubt != wasInDoubt;

        // Indexing may have read the old ladder a moment ago. This event makes its commit fail, so it starts again.
        if (sample.Status == RunStatus.Integrated && (isConcerned || sample.Setup == ladder.Applied?.Setup))
            return [change];
        if (!isConcerned)
            return [];
        if (sample is { Status: RunStatus.Failed, Integration: { } integration })
            return [new RevisionRequested(RevisionCause.Calibration, sample.Recipe, integration)];
        if (sample.Order is not null)
            return [];
        // A signed result that was flagged for a ladder is in order again once that ladder has gone.
        if (change.IsAsIn(sample.Latest!.Outcome))
            return sample.UnappliedLadder is null ? [] : [change];
        if (SigningRules.KeepsItsLadder(sample))
            return sample.UnappliedLadder == change ? [] : [change];
        return [new RevisionRequested(RevisionCause.Calibration, sample.Recipe, sample.Latest!.Integration)];
    }
}
