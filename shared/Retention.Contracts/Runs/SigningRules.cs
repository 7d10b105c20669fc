using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Contracts.Runs;

/// <summary>When a signature may be given, and what it locks.</summary>
public static class SigningRules
{
    internal static Refusal OwnWork { get; } =
        Refusal.Forbidden(
            "You are an author of this result or of something that it depends on, "
                + "so someone else must review and approve it."
        );

    /// <summary>An approved revision stays current when a later one is finished, until a reviewer chooses.</summary>
    public static bool HoldsBackLaterRevisions(Run run) => run.Current is { IsApproved: true };

    /// <summary>
    /// Once the current revision is approved, only a reviewer corrects the labels or voids the run.
    /// </summary>
    public static bool LocksLabels(Run run) => run.Current is { IsApproved: true };

    /// <summary>A signed revision is not indexed again when its ladder changes. The run is flagged instead.</summary>
    public static bool KeepsItsLadder(Run run) => run.Latest is { Signatures: [_, ..] };

    /// <summary>Whether the run's labels or verdict are other than when the revision was signed.</summary>
    public static bool HasChangedSinceSigning(Run run, Revision revision) =>
        revision.SignedContext is { } signed
        && (signed.Labels != run.Labels || !signed.HasVerdictOf(run.ContextOf(null)));

    /// <summary>Everyone who submitted or changed the run, or signed it as its author.</summary>
    /// <remarks>
    /// Each revision builds on those before it, so whoever shaped any of them has a hand in the latest.
    /// </remarks>
    public static IEnumerable<string> AuthorsOf(Run run) =>
        [run.SubmittedBy, .. run.Editors, .. SignedAsAuthor(run.Revisions.SelectMany(revision => revision.Signatures))];

    /// <summary>Why a person may not give this signature now; null if they may.</summary>
    /// <param name="otherAuthors">The authors of the run's ladders, method and libraries.</param>
    public static Refusal? CheckNew(
        Run run,
        string actor,
        int number,
        string result,
        SignatureMeaning meaning,
        IEnumerable<string> otherAuthors
    )
    {
        if (Check(run, actor, number, result, meaning) is { } refusal)
            return refusal;
        if (HasChangedSinceSigning(run, run.Latest!))
            return Refusal.Conflict(
                $"The labels or the verdict on suitability have changed since revision {number} was first signed. "
                    + "Reprocess the run from its page, and sign the new revision."
            );
        var isAuthor = AuthorsOf(run).Concat(otherAuthors).Contains(actor);
        return isAuthor && meaning != SignatureMeaning.Authored ? OwnWork : null;
    }

    /// <summary>Why no release would have taken this signature; null if one would.</summary>
    /// <remarks>
    /// Verification holds every stored signature to this, so it must never get stricter. A new rule goes into
    /// <see cref="CheckNew"/>.
    /// </remarks>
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
        if (CheckOpen(revision.Signatures, number, run.Revisions.Count, actor, meaning) is { } closed)
            return closed;
        return meaning != SignatureMeaning.Authored && ShapedARevision(run, actor) ? OwnWork : null;
    }

    /// <summary>Why a revision of a run or sequence takes no such signature; null if it does.</summary>
    internal static Refusal? CheckOpen(
        IReadOnlyList<Signature> given,
        int number,
        int latest,
        string actor,
        SignatureMeaning meaning
    )
    {
        if (given.Any(signature => signature.Meaning == SignatureMeaning.Approved))
            return Refusal.Conflict($"Revision {number} is approved, and so locked.");
        if (number != latest)
            return Refusal.Conflict($"Revision {number} has been superseded by revision {latest}.");
        if (given.Any(signature => signature.Actor == actor && signature.Meaning == meaning))
            return Refusal.Conflict($"You have already signed this revision as {ResultJson.Spell(meaning)}.");
        return null;
    }

    internal static IEnumerable<string> SignedAsAuthor(IEnumerable<Signature> signatures) =>
        signatures
            .Where(signature => signature.Meaning == SignatureMeaning.Authored)
            .Select(signature => signature.Actor);

    private static bool ShapedARevision(Run run, string actor) =>
        run.SubmittedBy == actor
        || run.Revisions.Any(revision =>
            revision.Order.Actor == actor || SignedAsAuthor(revision.Signatures).Contains(actor)
        );
}
