using Retention.Contracts.Audit;
using Retention.Hosting.Audit;
using Retention.ReadModels.Audit;

namespace Retention.Audit;

/// <summary>The heads that the latest checkpoints hold and the database lacks.</summary>
/// <param name="After">The last checkpoint before them; null if there is none.</param>
/// <param name="IsTotal">Whether the database holds no head of any checkpoint, and so is not this store at all.</param>
internal sealed record FoundLoss(IReadOnlyCollection<ListedHead> Heads, Checkpoint? After, bool IsTotal);

/// <summary>Finds what a database that was set back has lost.</summary>
/// <remarks>
/// A failover or a restore takes away the last commits and no others. So the search goes back from the last checkpoint,
/// and ends one round after it has met a head that is still there: commits that are close in time can be signed in
/// either order. What is missing before that was removed in another way, and is left for verification to find.
/// </remarks>
internal sealed class LossFinder(AuditFolder folder, ChangedStreamFinder store)
{
    /// <summary>Null if nothing is lost.</summary>
    public async Task<FoundLoss?> FindAsync(CancellationToken cancellationToken)
    {
        var lost = new HashSet<ListedHead>();
        Checkpoint? after = null;
        var hasSurvivor = false;
        foreach (var round in RoundsBackwards())
        {
            var isLastToSearch = hasSurvivor;
            foreach (var heads in HeadsOf(round))
            {
                var missing = await store.MissingAsync([.. heads.Select(listed => listed.Head)], cancellationToken);
                hasSurvivor |= heads.Any(listed => !missing.Contains(listed.Head));
                lost.UnionWith(heads.Where(listed => missing.Contains(listed.Head)));
                if (missing.Count > 0)
                    after = round.After;
            }
            if (isLastToSearch)
                break;
        }
        return lost.Count == 0 ? null : new FoundLoss(lost, after, IsTotal: !hasSurvivor);
    }

    /// <summary>The heads of a loss that is recorded.</summary>
    public IEnumerable<ListedHead> HeadsOf(CheckpointLoss loss)
    {
        for (var number = loss.Number; Read(number) is var (checkpoint, heads) && checkpoint.Loss == loss; number++)
        {
            foreach (var head in heads)
                yield return head;
        }
    }

    // Each checkpoint's heads, from the last, without those that an earlier loss has listed.
    private IEnumerable<List<ListedHead>> HeadsOf(Round round)
    {
        var recorded = new HashSet<ListedHead>();
        for (var number = round.Last; number > (round.After?.Number ?? 0); number--)
        {
            if (Read(number) is not var (checkpoint, heads))
                continue;
            if (checkpoint.Loss is null)
                yield return [.. heads.Except(recorded)];
            else
                recorded.UnionWith(heads);
        }
    }

    // A round ends with a checkpoint that covers every event up to its Settled, so that signing can resume there. The
    // numbers of one that an earlier loss touched have been drawn again, so it ends none.
    private IEnumerable<Round> RoundsBackwards()
    {
        var last = folder.Count();
        var latestEnd = last - 1;
        var checkpoint = Read(last)?.Checkpoint;
        for (var number = last; number > 0; number--)
        {
            var earlier = Read(number - 1)?.Checkpoint;
            if (number <= latestEnd && checkpoint is { Partial: false } && checkpoint.Settled > earlier?.Settled)
            {
                yield return new Round(checkpoint, last);
                last = number;
            }
            latestEnd = Math.Min(latestEnd, checkpoint?.Loss?.After ?? long.MaxValue);
            checkpoint = earlier;
        }
        yield return new Round(null, last);
    }

    // Null for one that cannot be read, which verification reports.
    private (Checkpoint Checkpoint, List<ListedHead> Heads)? Read(long number)
    {
        if (SignedCheckpoint.Parse(folder.Read(number)) is not var (signed, checkpoint))
            return null;
        try
        {
            var heads =
                from part in checkpoint.Parts.Zip(signed.Heads)
                from head in StreamHead.ParseAll(part.Second ?? "")
                select new ListedHead(head, part.First.Site, part.First.Instrument);
            return (checkpoint, [.. heads]);
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <summary>The checkpoints after one, up to and including another.</summary>
    private sealed record Round(Checkpoint? After, long Last);
}
