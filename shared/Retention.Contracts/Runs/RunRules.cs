using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using static Retention.Contracts.Streams.Decisions;
using Decision = Retention.Contracts.Streams.OperationResult<Retention.Contracts.Streams.DomainEvent[]>;

namespace Retention.Contracts.Runs;

/// <summary>
/// What people may do to a run: each rule takes its state and a command, and gives events or a refusal.
/// </summary>
/// <remarks>The Gateway's <c>RunChanges</c> checks permissions, calls these, and appends the events.</remarks>
public static class RunRules
{
    /// <summary>Why the run takes no change at all; null if it does.</summary>
    /// <param name="seenVersion">The stream's version that the person was looking at.</param>
    public static Refusal? CheckOpen(Run run, int seenVersion)
    {
        if (run.StreamVersion != seenVersion)
            return Refusal.Overtaken;
        if (run.IsVoid && !run.IsParked)
            return Refusal.Conflict("The run is void, and can no longer be changed.");
        if (run.IsPending)
            return Refusal.Conflict("The run is still being processed. Try again when it is done.");
        return null;
    }

    /// <summary>Why the run cannot be voided; null if it can. A run that is being processed can.</summary>
    /// <param name="seenVersion">The stream's version that the person was looking at.</param>
    public static Refusal? CheckOpenToVoid(Run run, int seenVersion)
    {
        if (run.IsVoid)
            return CheckOpen(run, seenVersion);
        // Each step moves a pending run on, so only a change or signature that the person has not seen counts.
        var hasSeenAllChanges = seenVersion >= Math.Max(1, run.EditedVersion) && seenVersion <= run.StreamVersion;
        return hasSeenAllChanges ? null : Refusal.Overtaken;
    }

    /// <summary>Asks for a revision with another recipe.</summary>
    public static Decision Revise(Run run, RevisionCause cause, Recipe recipe)
    {
        if (run.Order is not null || !StoredJson.Same(recipe, run.Recipe))
            return Events(run.Request(cause, recipe));
        if (cause == RevisionCause.Reprocessing && run.HasOlderIntegration())
            return Events(new RevisionRequested(cause, recipe, Kept: null));
        if (cause == RevisionCause.Reprocessing && SigningRules.HasChangedSinceSigning(run, run.Latest!))
            return Events(run.Request(cause, recipe));
        return Refusal.Invalid("This would change nothing.");
    }

    /// <summary>Corrects the labels to what a person typed, at a site with the given zone.</summary>
    public static Decision CorrectLabels(Run run, CorrectLabels change, string? zone, bool isReviewer)
    {
        var typed = change.Labels;
        // Every correction repeats the time, and one that is only repeated is not thereby confirmed.
        if (change.IsClockTime is null && typed.AcquiredAt == run.Labels.AcquiredAt)
            return CorrectLabels(run, run.Labels with { Sample = typed.Sample, Operator = typed.Operator }, isReviewer);
        var isClockTime = change.IsClockTime == true;
        if (
            isClockTime
            && typed.AcquiredAt is { } time
            && SiteClock.CheckUnambiguous(time.DateTime, zone) is { } unclear
        )
            return unclear;
        return CorrectLabels(run, typed.InZone(zone, isClockTime), isReviewer);
    }

    public static Decision CorrectLabels(Run run, RunLabels labels, bool isReviewer)
    {
        if (CheckMayRelabelOrVoid(run, isReviewer) is { } locked)
            return locked;
        if (labels == run.Labels)
            return Refusal.Invalid("These are the run's labels already.");
        var takesLadderByTime = run is { TakesLadder: true, Recipe.LadderRun: null, Order: null };
        var changesTime = labels.AcquiredAt != run.Labels.AcquiredAt || labels.TimeZone != run.Labels.TimeZone;
        if (takesLadderByTime && changesTime)
            return Events(new LabelsCorrected(labels), run.Request(RevisionCause.Calibration, run.Recipe));
        if (run is { Order: null, Latest: { SignedContext: not null } signed })
            return Events([new LabelsCorrected(labels), .. Reissue(run, signed)]);
        return Events(new LabelsCorrected(labels));
    }

    public static Decision Void(Run run, bool isReviewer) =>
        CheckMayRelabelOrVoid(run, isReviewer) is { } locked ? locked : Events(new RunVoided());

    /// <summary>A reviewer keeps the approved revision, or lets the latest take its place.</summary>
    /// <param name="isAuthor">Whether the reviewer is among the run's authors.</param>
    public static Decision ChooseCurrent(Run run, int revision, bool isAuthor)
    {
        if (!run.AwaitsChoice)
            return Refusal.Conflict("No later revision awaits a decision.");
        var latest = run.Revisions.Count;
        if (revision != run.CurrentNumber && revision != latest)
            return Refusal.Invalid($"Choose the approved revision, {run.CurrentNumber}, or the latest, {latest}.");
        if (isAuthor && revision != run.CurrentNumber)
            return Refusal.Forbidden(
                "You are an author of this result, so someone else must decide that it replaces the approved one."
            );
        return Events(new CurrentRevisionChosen(revision));
    }

    public static Decision Retry(Run run) =>
        run.Status is RunStatus.Parked or RunStatus.Failed
            ? Events(new RunRetried())
            : Refusal.Conflict("Only a run that is parked or has failed can be tried again.");

    // A signed revision keeps its labels, so new ones go into a revision of their own, with the same figures.
    private static IEnumerable<DomainEvent> Reissue(Run run, Revision signed)
    {
        yield return new RevisionRequested(RevisionCause.Reprocessing, signed.Order.Recipe, signed.Integration)
        {
            Detail = "Labels corrected",
        };
        yield return signed.Outcome with
        {
            Revision = signed.Number + 1,
        };
        if (run.UnappliedLadder is { } stillUnapplied)
            yield return stillUnapplied;
    }

    private static Refusal? CheckMayRelabelOrVoid(Run run, bool isReviewer) =>
        SigningRules.LocksLabels(run) && !isReviewer
            ? Refusal.Forbidden("The run's result is approved, so only a reviewer may do this.")
            : null;
}
