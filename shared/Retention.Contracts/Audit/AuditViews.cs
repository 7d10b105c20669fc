using Retention.Contracts.Api;

namespace Retention.Contracts.Audit;

/// <summary>
/// Chooses entries of the trail. Every condition that is given must hold; names match in any letter case.
/// </summary>
/// <param name="Run">A run's id.</param>
/// <param name="Person">
/// An account's name, words of a person's full name, or an actor such as <c>instrument/GC-1</c>.
/// </param>
/// <param name="Kind">A kind of event, such as <c>revision-signed</c>, or of stream, such as <c>account</c>.</param>
/// <param name="From">At or after this.</param>
/// <param name="To">Before this.</param>
public sealed record TrailFilter(
    string? Run = null,
    string? Instrument = null,
    string? Person = null,
    string? Kind = null,
    string? Site = null,
    DateTimeOffset? From = null,
    DateTimeOffset? To = null
);

/// <param name="Instrument">The instrument's id.</param>
public sealed record TrailLine(HistoryLine Entry, string? Site, string? Instrument)
{
    /// <summary>The full name of the person who made the entry; null if no person did.</summary>
    public string? FullName { get; init; }
}

/// <param name="Next">Gives the following page when sent as <c>after</c>; null on the last.</param>
public sealed record TrailPage(IReadOnlyList<TrailLine> Events, string? Next);

/// <param name="Instrument">Only this instrument's records.</param>
/// <param name="Replay">Whether to compute every result again.</param>
/// <param name="Key">A public key, as PEM, that must have signed.</param>
/// <param name="Checkpoint">The hash of a checkpoint, noted earlier, that must still be there.</param>
public sealed record VerifyRequest(
    string? Instrument = null,
    bool Replay = false,
    string? Key = null,
    string? Checkpoint = null
)
{
    /// <summary>Only this run's records.</summary>
    public string? Run { get; init; }

    /// <summary>Only those of this sequence and its runs.</summary>
    public string? Sequence { get; init; }

    /// <summary>Only the records with an entry at or after this.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Only the records with an entry before this.</summary>
    public DateTimeOffset? To { get; init; }

    public static VerifyRequest Of(RecordChoice records) =>
        new(records.Instrument)
        {
            Run = records.Run,
            Sequence = records.Sequence,
            From = records.From,
            To = records.To,
        };

    public RecordChoice Records() => new(Instrument, Run, Sequence, From, To);
}

/// <summary>Which check has something to say.</summary>
public enum AuditCheck
{
    Archive,
    Key,
    Checkpoint,
    Chain,
    Content,
    Signature,
    ReadModel,
    Replay,
    Guard,
}

/// <param name="Place">A stream and entry, a checkpoint, or a member of an archive.</param>
public sealed record Finding(AuditCheck Check, string Place, string Cause)
{
    public override string ToString() => $"{Place}: {Cause}";
}

/// <param name="Hash">What to note down, so as to require this checkpoint of a later verification.</param>
/// <param name="Key">The fingerprint of the key that signed it.</param>
public sealed record CheckpointView(long Number, DateTimeOffset At, string Hash, string Key);

/// <summary>
/// The outcome of a verification. Its lists hold the first of what was found, and the counts tell how much that was.
/// </summary>
public sealed record Verification
{
    public bool Intact => FindingCount == 0;

    /// <summary>What was verified, in words.</summary>
    public string Scope { get; init; } = "";

    public long Streams { get; init; }

    public long Events { get; init; }

    /// <summary>Raw files, results, ladders, methods and libraries.</summary>
    public long Contents { get; init; }

    public long Signatures { get; init; }

    /// <summary>The revisions that were computed again; null if that was not asked for.</summary>
    public long? Replayed { get; init; }

    /// <summary>The results of which a stage could not be computed again, so that they are not proven.</summary>
    public long? NotReplayed { get; init; }

    /// <summary>The releases that made such stages, and were not at hand.</summary>
    public IReadOnlyList<string> NeededReleases { get; init; } = [];

    /// <summary>The last sound checkpoint.</summary>
    public CheckpointView? Checkpoint { get; init; }

    /// <summary>The events whose removal would not show yet.</summary>
    public long EventsSinceCheckpoint { get; init; }

    /// <summary>
    /// Each time that the database was set back. It is also a finding or, once an administrator has accepted it, a remark.
    /// </summary>
    public IReadOnlyList<LossView> Losses { get; init; } = [];

    /// <summary>What is broken: for each stream, its first broken place.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    public long FindingCount { get; init; }

    /// <summary>What an inspector should know, but is no sign of alteration.</summary>
    public IReadOnlyList<Finding> Remarks { get; init; } = [];

    public long RemarkCount { get; init; }
}

/// <param name="Pem">The public key, for an inspector to keep.</param>
public sealed record KeyView(string Fingerprint, string Pem);

/// <param name="Afresh">Gives up the earlier checkpoints, for when they or their key are lost.</param>
public sealed record RotateKey(string Reason, bool Afresh = false);
