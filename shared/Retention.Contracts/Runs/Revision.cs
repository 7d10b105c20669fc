using Retention.Contracts.Accounts;

namespace Retention.Contracts.Runs;

/// <summary>Who asked for a revision, why, and with what.</summary>
public sealed record RevisionOrder(
    RevisionCause Cause,
    Recipe Recipe,
    string Actor,
    string? Reason,
    DateTimeOffset At,
    string? Batch
);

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

    public int Number => Outcome.Revision;

    public bool IsApproved => Signatures.Any(signature => signature.Meaning == SignatureMeaning.Approved);
}
