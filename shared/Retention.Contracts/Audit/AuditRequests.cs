namespace Retention.Contracts.Audit;

// What the Gateway asks of the Audit service. They share no folder, and the answers must not pass through the database
// that they are there to check, so these go over the bus directly and not through the outbox.

/// <summary>
/// Signs what has happened since the last checkpoint, if anything has. The answer is a <see cref="ChainState"/>.
/// </summary>
public sealed record TakeCheckpoint;

/// <summary>The answer is a <see cref="ChainState"/>.</summary>
public sealed record AdoptKey(string Actor, string Reason, bool Afresh);

/// <summary>The answer is a <see cref="ChainState"/>, whose problem says why it was not signed.</summary>
public sealed record SignLossAcceptance(long Loss, string Actor, string Reason);

/// <param name="Checkpoints">The number of the last checkpoint.</param>
/// <param name="Key">The public key that signs now, in base64.</param>
/// <param name="Problem">Why no checkpoint can be signed, if none can.</param>
public sealed record ChainState(long Checkpoints, string? Key, string? Problem);

/// <summary>
/// The answer is <see cref="CheckpointLines"/> from the first of these on: at least one, and as many as fit a message.
/// </summary>
public sealed record ReadCheckpoints(long First, long Last);

public sealed record CheckpointLines(IReadOnlyList<string> Lines);

/// <summary>The answer is a <see cref="SignedManifest"/>.</summary>
/// <param name="Checkpoints">The number of the archive's last checkpoint.</param>
/// <param name="Members">The hash of its list of members.</param>
public sealed record SignExport(string By, AuditScope Scope, long Checkpoints, string Members);

/// <param name="Problem">Why it was not signed, if it was not.</param>
public sealed record SignedManifest(string Text, byte[] Signature, string? Problem);

/// <summary>What the Audit service says of an export.</summary>
/// <param name="Checkpoint">The hash of the last checkpoint's statement.</param>
/// <param name="Members">The hash of the list of members.</param>
public sealed record ExportManifest(
    string Format,
    DateTimeOffset At,
    string By,
    AuditScope Scope,
    string Checkpoint,
    string Members
)
{
    public const string CurrentFormat = "retention-export/1";

    /// <summary>
    /// For a scope with a selection, whose other streams a verifier of format 1 would report as removed.
    /// </summary>
    public const string SelectionFormat = "retention-export/2";

    /// <summary>The release that wrote it; null for 1.0.0.</summary>
    public string? Release { get; init; }
}
