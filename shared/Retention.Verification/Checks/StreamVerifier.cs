using Retention.Contracts.Audit;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;

namespace Retention.Verification.Checks;

/// <summary>
/// Checks one stream, entry by entry. It reports the first broken place only, since all that follows depends on it.
/// </summary>
internal sealed class StreamVerifier(string stream, Signers signers, Findings findings)
{
    // An event is dated before it is committed, and by another machine's clock than a checkpoint is.
    private static readonly TimeSpan MaxCommitTime = TimeSpan.FromHours(1);

    private StreamState? state;
    private bool isBroken;
    private AuditRecord? firstUnsealed;

    public string Stream => stream;

    /// <summary>What the entries add up to; null once one is broken.</summary>
    public StreamState? State => isBroken ? null : state;

    public int Signatures { get; private set; }

    /// <summary>The entries since the last one that a checkpoint holds.</summary>
    public int Unsealed { get; private set; }

    public void Add(AuditRecord record)
    {
        Unsealed++;
        firstUnsealed ??= record;
        if (isBroken)
            return;
        var expected = (state?.StreamVersion ?? 0) + 1;
        if (record.Version != expected)
            Break(
                AuditCheck.Chain,
                Findings.Place(stream, expected),
                $"It is missing: entry {record.Version} stands in its place."
            );
        else if (record.Flaw is not null)
            Break(AuditCheck.Chain, record.Place, record.Flaw);
        else if (record.Entry!.Previous != state?.Head)
            Break(
                AuditCheck.Chain,
                Findings.Place(stream, Math.Max(1, expected - 1)),
                $"It is not what entry {expected} was chained to: one of them has been changed."
            );
        else
            Fold(record, record.Entry);
    }

    /// <summary>Takes a checkpoint's word on the entry that was added last, or on one that never came.</summary>
    public void Confirm(SealedHead sealedHead)
    {
        var (_, version, hash) = sealedHead.Head;
        if (state is null)
            Break(
                AuditCheck.Checkpoint,
                stream,
                $"It has been removed: checkpoint {sealedHead.Checkpoint} holds {version} of its entries."
            );
        else if (version > state.StreamVersion)
            Break(
                AuditCheck.Checkpoint,
                Findings.Place(stream, state.StreamVersion + 1),
                $"The stream's tail has been removed from here: checkpoint {sealedHead.Checkpoint} holds "
                    + $"{version} entries."
            );
        else if (hash != state.Head)
            Break(
                AuditCheck.Checkpoint,
                firstUnsealed?.Place ?? sealedHead.Place,
                $"The entries from here to {version} are not those that checkpoint {sealedHead.Checkpoint} "
                    + "holds: they have been rewritten."
            );
        NoteIfBackdated(sealedHead.Unseen);
        Unsealed = 0;
        firstUnsealed = null;
    }

    public void End(CheckpointChain chain)
    {
        if (firstUnsealed?.Sequence <= chain.Last?.Settled)
            Break(
                AuditCheck.Checkpoint,
                firstUnsealed!.Place,
                "No checkpoint holds it, though it is numbered among events that they all hold: it has been inserted."
            );
        NoteIfBackdated(chain.LookedAt);
    }

    private void Fold(AuditRecord record, Entry entry)
    {
        try
        {
            if (entry.Event is RevisionSigned signed && state is Run run)
            {
                Signatures++;
                if (signers.Check(run, entry, signed) is { } cause)
                    Break(AuditCheck.Signature, record.Place, cause);
            }
            if (entry.Event is SequenceSigned signedWhole && state is Sequence sequence)
            {
                Signatures++;
                if (signers.Check(sequence, entry, signedWhole) is { } cause)
                    Break(AuditCheck.Signature, record.Place, cause);
            }
            state = StreamKind.Fold(state, entry, record.Hash);
            signers.Note(state, entry);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            Break(AuditCheck.Chain, record.Place, $"It cannot have happened at this point: {fault.Message}");
        }
    }

    private void NoteIfBackdated(DateTimeOffset unseen)
    {
        if (!isBroken && firstUnsealed?.Entry is { } entry && unseen - entry.At > MaxCommitTime)
        {
            findings.Remark(
                AuditCheck.Checkpoint,
                firstUnsealed.Place,
                $"It is dated {entry.At.UtcDateTime:u}, but was not there at the checkpoint of "
                    + $"{unseen.UtcDateTime:u}: it is backdated, or a clock was wrong."
            );
        }
    }

    private void Break(AuditCheck check, string place, string cause)
    {
        if (!isBroken)
            findings.Broken(check, place, cause);
        isBroken = true;
    }
}
