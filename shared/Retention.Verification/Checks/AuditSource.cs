using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Store.Content;

namespace Retention.Verification.Checks;

/// <summary>An entry as it was found, and not yet believed.</summary>
/// <param name="Entry">Null if the envelope cannot be read.</param>
/// <param name="Flaw">What is wrong with it, whatever its neighbours are.</param>
/// <param name="Sequence">Its number in the database; null in an archive.</param>
internal sealed record AuditRecord(
    string Stream,
    int Version,
    byte[] Envelope,
    string Hash,
    Entry? Entry,
    string? Flaw,
    long? Sequence
)
{
    public string Place => Findings.Place(Stream, Version);

    /// <summary>The entry in an envelope, or why there is none.</summary>
    public static (Entry? Entry, string? Flaw) Open(byte[] envelope)
    {
        try
        {
            return Entry.Open(envelope) is { Stream: not null, Actor: not null, Event: not null } entry
                ? (entry, null)
                : (null, "Its envelope is incomplete.");
        }
        catch (Exception unreadable) when (unreadable is not OutOfMemoryException)
        {
            return (null, $"Its envelope cannot be read: {unreadable.Message}");
        }
    }
}

/// <summary>What there is to verify: a store at one moment, or an archive.</summary>
internal abstract class AuditSource
{
    public abstract AuditScope Scope { get; }

    public abstract ContentSource Contents { get; }

    /// <summary>Every entry, in the ordinal order of streams and then by version.</summary>
    public abstract IAsyncEnumerable<AuditRecord> EntriesAsync(CancellationToken cancellationToken);

    /// <summary>Hands over those of the contents that exist, each with the hash that it is kept under.</summary>
    public abstract Task ReadContentsAsync(
        string[] hashes,
        Func<string, Stream, Task> read,
        CancellationToken cancellationToken
    );

    /// <summary>Compares what users are shown with what the events add up to.</summary>
    public virtual Task CheckShownAsync(
        IReadOnlyList<StreamState> folded,
        Findings findings,
        CancellationToken cancellationToken
    ) => Task.CompletedTask;

    /// <summary>Makes the checks that only this kind of evidence has, once all else is done.</summary>
    public abstract Task CheckRestAsync(CheckpointChain chain, Findings findings, CancellationToken cancellationToken);
}
