using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Contracts.Runs;

/// <summary>When a signature may be given, and what it locks.</summary>
public static class SigningRules
{
    /// <summary>An approved revision stays current when a later one is finished, until a reviewer chooses.</summary>
    public static bool HoldsBackLaterRevisions(Run run) => run.Current is { IsApproved: true };

    /// <summary>
    /// Labels and validity belong to all revisions, so once one is approved only a reviewer changes them.
    /// </summary>
    public static bool LocksLabels(Run run) => run.Current is { IsApproved: true };

    /// <summary>A signed revision is not indexed again when its ladder changes. The run is flagged instead.</summary>
    public static bool KeepsItsLadder(Run run) => run.Latest is { Signatures: [_, ..] };

    /// <summary>Why a person may not sign so; null if they may.</summary>
    /// <remarks>The Gateway asks before it records a signature, and verification asks again.</remarks>
    public static Refusal? Check(Run run, string actor, int number, string result, SignatureMeaning meaning)
    {
        if (run.RevisionNumbered(number) is not { } revision)
            return Refusal.NotFound($"The run has no revision {number}.");
        if (revision.Outcome.Result != result)
            return Refusal.Conflict($"The result that you saw is not that of revision {number}. Open the run again.");
        if (run.IsVoid)
            return Refusal.Conflict("A void run cannot be signed.");
        if (run.IsPending)
            return Refusal.Conflict("The run is being processed. Look at the new revision when it is done.");
        if (revision.IsApproved)
            return Refusal.Conflict($"Revision {number} is approved, and so locked.");
        if (number != run.Revisions.Count)
            return Refusal.Conflict($"Revision {number} has been superseded by revision {run.Revisions.Count}.");
        if (revision.Signatures.Any(signature => signature.Actor == actor && signature.Meaning == meaning))
            return Refusal.Conflict($"You have already signed this revision as {ResultJson.Spell(meaning)}.");
        if (meaning != SignatureMeaning.Authored && IsAuthor(run, actor))
            return Refusal.Forbidden("You are an author of this result, so someone else must review and approve it.");
        return null;
    }

    // Each revision builds on those before it, so whoever shaped any of them has a hand in the latest.
    private static bool IsAuthor(Run run, string actor) =>
        run.SubmittedBy == actor
        || run.Revisions.Any(revision =>
            revision.Order.Actor == actor
            || revision.Signatures.Any(signature =>
                signature.Actor == actor && signature.Meaning == SignatureMeaning.Authored
            )
        );
}
