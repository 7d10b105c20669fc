using System.Security.Cryptography;
using System.Text;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Hosting.Audit;

namespace Retention.Audit;

/// <summary>A head with the part of a checkpoint that it belongs in.</summary>
/// <param name="Site">See <see cref="CheckpointPart.Site"/>.</param>
/// <param name="Instrument">See <see cref="CheckpointPart.Instrument"/>.</param>
internal sealed record ListedHead(StreamHead Head, string? Site, string? Instrument);

/// <summary>The end of the chain of checkpoints, with the key that may add to it.</summary>
internal sealed class ChainTip(AuditFolder folder, ECDsa key, Checkpoint? last, string? hash) : IDisposable
{
    public ECDsa Key { get; } = key;

    public PublicKey Public { get; } = PublicKey.Of(key);

    public Checkpoint? Last { get; private set; } = last;

    /// <summary>Null if the folder lacks the last checkpoint, or the key that goes with it.</summary>
    public static ChainTip? Open(AuditFolder folder) =>
        SignedCheckpoint.Parse(folder.Read(folder.Count())) is var (signed, last)
        && new PublicKey(last.Key).HasSigned(Encoding.UTF8.GetBytes(signed.Statement), signed.Signature)
        && last.Number == folder.Count()
        && folder.OpenKey(new PublicKey(last.NextKey ?? last.Key)) is { } key
            ? new ChainTip(folder, key, last, Sha.Of(signed.Statement))
            : null;

    /// <summary>The next checkpoint, as one that covers nothing new.</summary>
    public Checkpoint Next(DateTimeOffset at) =>
        new(
            Checkpoint.CurrentFormat,
            (Last?.Number ?? 0) + 1,
            at,
            hash,
            Public.Base64,
            null,
            Last?.Settled ?? 0,
            true,
            []
        )
        {
            Generation = Last?.Generation,
        };

    /// <summary>Signs what <see cref="Next"/> gave, with these heads, and keeps it.</summary>
    public void Add(Checkpoint next, params IEnumerable<ListedHead> heads)
    {
        var parts = heads
            .GroupBy(listed => (Kind: listed.Head.Stream.Split('/')[0], listed.Site, listed.Instrument))
            .Select(alike => (alike.Key, Text: string.Concat(alike.Select(listed => listed.Head.ToLine()))))
            .ToList();
        var checkpoint = next with
        {
            Parts =
            [
                .. parts.Select(part => new CheckpointPart(
                    part.Key.Kind,
                    part.Key.Site,
                    part.Key.Instrument,
                    Sha.Of(part.Text)
                )),
            ],
        };
        var statement = SignedCheckpoint.StatementOf(checkpoint);
        var signed = new SignedCheckpoint(
            statement,
            PublicKey.Sign(Key, statement),
            [.. parts.Select(part => part.Text)]
        );
        folder.Write(checkpoint.Number, signed.ToLine());
        Last = checkpoint;
        hash = Sha.Of(statement);
    }

    public void Dispose() => Key.Dispose();
}
