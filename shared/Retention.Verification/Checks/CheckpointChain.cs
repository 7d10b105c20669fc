using System.Text;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;

namespace Retention.Verification.Checks;

/// <summary>
/// Follows the checkpoints from the first, as far as they are sound, and gathers the heads that they vouch for.
/// </summary>
internal sealed class CheckpointChain(AuditScope scope, Findings findings) : IDisposable
{
    private readonly SealedHeads heads = new();
    private readonly LossReport losses = new();
    private readonly HashSet<string> signers = [];

    // The time from which the next checkpoint's streams have moved. A loss sets it back.
    private DateTimeOffset movedSince;

    public IReadOnlyList<LossView> Losses => losses.Views;

    public Checkpoint? Last { get; private set; }

    /// <summary>The hash of the last sound checkpoint's statement.</summary>
    public string? Hash { get; private set; }

    /// <summary>When the last checkpoint that looked at the whole store was taken.</summary>
    public DateTimeOffset LookedAt { get; private set; }

    public PublicKey? Key => Last is null ? null : new PublicKey(Last.NextKey ?? Last.Key);

    public CheckpointView? View =>
        Last is null ? null : new CheckpointView(Last.Number, Last.At, Hash!, new PublicKey(Last.Key).Fingerprint);

    /// <param name="held">A key that the inspector holds.</param>
    /// <param name="noted">The hash of a checkpoint that the inspector noted earlier.</param>
    public async Task ReadAsync(IAsyncEnumerable<string> lines, PublicKey? held, string? noted)
    {
        var isBroken = false;
        var hasNoted = noted is null;
        await foreach (var line in lines)
        {
            if (Add(line) is { } cause)
            {
                findings.Broken(AuditCheck.Checkpoint, $"checkpoint {(Last?.Number ?? 0) + 1}", cause);
                isBroken = true;
                break;
            }
            hasNoted |= string.Equals(Hash, noted?.Trim(), StringComparison.OrdinalIgnoreCase);
        }
        losses.Report(findings);
        if (Last is null && !isBroken)
            findings.Broken(AuditCheck.Checkpoint, "checkpoints", "There are none, so nothing vouches for the events.");
        // To be named as the next key is not enough, since anyone can name any key. One signature vouches for all
        // checkpoints before it, by their hashes, and for the keys that it hands over to.
        if (held is not null && !signers.Contains(held.Base64))
            findings.Broken(
                AuditCheck.Key,
                "checkpoints",
                $"None is signed by the key that you gave, {held.Fingerprint}."
            );
        if (!hasNoted)
            findings.Broken(
                AuditCheck.Checkpoint,
                "checkpoints",
                $"None has the hash that you gave, {noted}: history has been cut short or rewritten since."
            );
    }

    /// <summary>The heads in scope, in the order of <see cref="AuditSource.EntriesAsync"/>.</summary>
    public IEnumerable<SealedHead> Heads() => heads.Sorted();

    public void Dispose() => heads.Dispose();

    private string? Add(string line)
    {
        if (SignedCheckpoint.Parse(line) is not var (signed, checkpoint))
            return "It is missing, or cannot be read.";
        if (!new PublicKey(checkpoint.Key).HasSigned(Encoding.UTF8.GetBytes(signed.Statement), signed.Signature))
            return "Its signature does not fit: it has been changed.";
        if (checkpoint.Number != (Last?.Number ?? 0) + 1 || checkpoint.Previous != Hash)
            return "It does not follow from the checkpoint before: one has been removed or replaced.";
        if (Key is not null && checkpoint.Key != Key.Base64)
            return "It is signed by a key that the checkpoint before did not hand over to.";
        foreach (var (part, text) in checkpoint.Parts.Zip(signed.Heads))
        {
            if (text is null ? scope.Covers(part) : Sha.Of(text) != part.Hash)
                return $"Its list of {part.Kind} streams has been {(text is null ? "left out" : "changed")}.";
        }
        try
        {
            Gather(
                checkpoint,
                [
                    .. checkpoint
                        .Parts.Zip(signed.Heads)
                        .Where(part => scope.Covers(part.First))
                        .SelectMany(part => StreamHead.ParseAll(part.Second!)),
                ]
            );
        }
        catch (FormatException wrong)
        {
            return wrong.Message;
        }
        Last = checkpoint;
        Hash = Sha.Of(signed.Statement);
        if (!checkpoint.Partial)
            LookedAt = movedSince = checkpoint.At;
        signers.Add(checkpoint.Key);
        return null;
    }

    private void Gather(Checkpoint checkpoint, List<StreamHead> listed)
    {
        losses.Note(checkpoint, listed);
        if (checkpoint.Loss is { } loss)
        {
            listed.ForEach(head => heads.AddLost(head, checkpoint));
            movedSince = loss.After == 0 ? default : loss.Since;
            return;
        }
        // Whatever moved in the midst of a period belongs to it, so a stream that was removed from it is missed too.
        var isInPeriod = scope.Selection?.Period?.Encloses(movedSince, checkpoint.At) == true;
        foreach (var head in listed.Where(head => isInPeriod || scope.Selects(head.Stream)))
            heads.Add(new SealedHead(head, checkpoint.Number, LookedAt));
    }
}
