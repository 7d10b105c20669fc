using Retention.Contracts.Accounts;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Runs;

/// <summary>Who asked for a revision, why, and with what.</summary>
public sealed record RevisionOrder(
    RevisionCause Cause,
    Recipe Recipe,
    string Actor,
    string? Reason,
    DateTimeOffset At,
    string? Batch
)
{
    /// <summary>The cause in words, where <see cref="RevisionCause"/> has no value for it.</summary>
    public string? Detail { get; init; }
}

/// <summary>Who made a change, why and when.</summary>
public sealed record Attribution(string Actor, string? Reason, DateTimeOffset At)
{
    public static Attribution Of(Entry entry) => new(entry.Actor, entry.Reason, entry.At);
}

public sealed record LabelCorrection(RunLabels Before, RunLabels After, Attribution By);

/// <summary>What is printed with a revision's figures, and can change without them.</summary>
/// <param name="SuitabilityFailures">The limits that its sequence missed; none if it passed or was not judged.</param>
public sealed record RevisionContext(RunLabels Labels, IReadOnlyList<string> SuitabilityFailures)
{
    public bool HasVerdictOf(RevisionContext other) => SuitabilityFailures.SequenceEqual(other.SuitabilityFailures);
}

public sealed record Signature(
    SignatureMeaning Meaning,
    string Name,
    string Actor,
    DateTimeOffset At,
    PasswordReset? PasswordReset = null
);

/// <summary>One finished result of a run, with all that is needed to compute it again.</summary>
public sealed record Revision(
    RevisionOrder Order,
    PeaksIntegrated Integration,
    RunIndexed Outcome,
    DateTimeOffset FinishedAt
)
{
    public IReadOnlyList<Signature> Signatures { get; init; } = [];

    /// <summary>The run's labels and verdict when this was signed; null while it is unsigned.</summary>
    public RevisionContext? SignedContext { get; init; }

    public int Number => Outcome.Revision;

    public bool IsApproved => Signatures.Any(signature => signature.Meaning == SignatureMeaning.Approved);
}
