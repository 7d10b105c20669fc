using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Sequences;

/// <summary>When a sequence may be signed as a whole, and what its approval holds.</summary>
public static class SequenceSigningRules
{
    /// <summary>An approved revision stays current until a later one is approved.</summary>
    public static bool HoldsBackLaterRevisions(Sequence sequence) => sequence.Current is { IsApproved: true };

    /// <summary>Why a person may not give this signature now; null if they may.</summary>
    /// <param name="runs">The plan's runs, in the order of injection.</param>
    /// <param name="otherAuthors">The authors of the ladders, methods and libraries that it and its runs cite.</param>
    public static Refusal? CheckNew(
        Sequence sequence,
        IReadOnlyList<Run> runs,
        string actor,
        int number,
        string result,
        SignatureMeaning meaning,
        IEnumerable<string> otherAuthors
    )
    {
        if (Check(sequence, actor, number, result, meaning) is { } refusal)
            return refusal;
        if (!SequenceRules.IsSettled(sequence, runs))
            return BeingProcessed;
        var isAuthor = runs.SelectMany(SigningRules.AuthorsOf).Concat(otherAuthors).Contains(actor);
        return isAuthor && meaning != SignatureMeaning.Authored ? SigningRules.OwnWork : null;
    }

    /// <summary>Why the sequence's own events rule this signature out; null if they do not.</summary>
    /// <remarks>Verification holds every stored signature to this, so it must never get stricter.</remarks>
    public static Refusal? Check(Sequence sequence, string actor, int number, string result, SignatureMeaning meaning)
    {
        if (sequence.RevisionNumbered(number) is not { } revision)
            return Refusal.NotFound($"The sequence has no revision {number}.");
        if (revision.Result != result)
            return Refusal.Conflict(
                $"The result that you saw is not that of revision {number}. Open the sequence again."
            );
        if (SigningRules.CheckOpen(revision.Signatures, number, sequence.Revisions.Count, actor, meaning) is { } closed)
            return closed;
        if (sequence.IsPending)
            return BeingProcessed;
        var isAuthor = sequence
            .Declarations.Select(declaration => declaration.By.Actor)
            .Concat(SigningRules.SignedAsAuthor(sequence.Revisions.SelectMany(one => one.Signatures)))
            .Contains(actor);
        return isAuthor && meaning != SignatureMeaning.Authored ? SigningRules.OwnWork : null;
    }

    /// <summary>
    /// The labels that a signature of the latest revision must record; null if its result holds them.
    /// </summary>
    public static IReadOnlyList<RunLabels>? UnrecordedLabels(Sequence sequence, IReadOnlyList<Run> runs)
    {
        var inputs = sequence.Latest!.Inputs;
        return inputs.All(input => input.Labels is not null)
            ? null
            : [.. inputs.Zip(runs, (input, run) => input.LabelsIn(run))];
    }

    /// <summary>A reviewer keeps the approved revision, and takes the later one out of the review queue.</summary>
    public static OperationResult<DomainEvent[]> Decline(Sequence sequence, int revision)
    {
        if (!sequence.AwaitsChoice)
            return Refusal.Conflict("No later revision awaits a decision.");
        if (revision != sequence.Revisions.Count)
            return Refusal.Conflict(
                $"The revision that awaits a decision is {sequence.Revisions.Count}, not {revision}."
            );
        return new DomainEvent[] { new SequenceRevisionDeclined(revision) };
    }

    private static Refusal BeingProcessed { get; } =
        Refusal.Conflict("The sequence is being processed. Look at the new revision when it is done.");
}
