using System.Security.Cryptography;
using System.Text;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Hosting.Audit;
using Retention.ReadModels.Audit;
using Retention.Store.Events;

namespace Retention.Audit;

/// <summary>
/// All that is done with the private key. It remembers nothing but what is in its folder, and each step leaves that in
/// a state from which the next call goes on, so a crash at any point is harmless.
/// </summary>
internal sealed class CheckpointSigner(
    AuditFolder folder,
    ChangedStreamFinder heads,
    EventStore eventStore,
    TimeProvider clock
)
{
    private const string WayOut =
        "Restore the folder from a backup. Failing that, an administrator can begin anew: "
        + "retention audit rotate-key --afresh --reason TEXT";

    private static readonly string Self = Actors.Service(AuditService.Name);

    public async Task<ChainState> TakeCheckpointAsync(CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        // To begin anew without a word would let anyone who can delete the folder wipe the evidence.
        if (folder.Count() == 0 && await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken) is null)
            Begin();
        return await GoOnAsync(Self, null, afresh: false, cancellationToken);
    }

    public async Task<ChainState> AdoptKeyAsync(AdoptKey request, CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        using var tip = OpenTip();
        if (request.Afresh)
        {
            folder.SetAside(clock.GetUtcNow());
            Begin();
        }
        else if (tip is not null)
        {
            using var next = NewKey();
            tip.Add(clock.GetUtcNow(), tip.Last!.Settled, isPartial: true, [], PublicKey.Of(next));
        }
        return await GoOnAsync(request.Actor, request.Reason, request.Afresh, cancellationToken);
    }

    public async Task<SignedManifest> SignAsync(SignExport request, CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        using var tip = OpenTip();
        if (
            tip is null
            || SignedCheckpoint.Parse(folder.Read(request.Checkpoints)) is not var (signed, last)
            || (last.NextKey ?? last.Key) != tip.Public.Base64
        )
            return new SignedManifest("", [], "The key changed while the archive was being written. Export again.");
        var manifest = new ExportManifest(
            request.Scope.Selection is null ? ExportManifest.CurrentFormat : ExportManifest.SelectionFormat,
            clock.GetUtcNow(),
            request.By,
            request.Scope,
            Sha.Of(signed.Statement),
            request.Members
        )
        {
            Release = typeof(CheckpointSigner).Assembly.GetName().Version!.ToString(3),
        };
        var text = Encoding.UTF8.GetString(StoredJson.Write(manifest)) + "\n";
        return new SignedManifest(text, PublicKey.Sign(tip.Key, text), null);
    }

    private async Task<ChainState> GoOnAsync(
        string actor,
        string? reason,
        bool afresh,
        CancellationToken cancellationToken
    )
    {
        using var tip = OpenTip();
        if (tip is null)
            return new ChainState(
                folder.Count(),
                null,
                $"Its folder lacks the last checkpoint or the key that goes with it. {WayOut}"
            );
        folder.KeepOnly(tip.Public);
        var key = tip.Public.Fingerprint;
        await eventStore.UpdateAsync<AuditKey>(
            AuditKey.Only,
            actor,
            known => known?.Key == key ? [] : [new AuditKeyAdopted(key, afresh)],
            reason,
            cancellationToken
        );
        await foreach (var portion in heads.SinceAsync(tip.Last!.Settled, cancellationToken))
            tip.Add(portion.At, portion.Settled, portion.IsPartial, portion.Heads);
        return new ChainState(tip.Last.Number, tip.Public.Base64, null);
    }

    private void Begin()
    {
        using var tip = new Tip(folder, NewKey(), null, null);
        tip.Add(clock.GetUtcNow(), 0, isPartial: true, []);
    }

    private ECDsa NewKey()
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        folder.WriteKey(key);
        return key;
    }

    private Tip? OpenTip() =>
        SignedCheckpoint.Parse(folder.Read(folder.Count())) is var (signed, last)
        && new PublicKey(last.Key).HasSigned(Encoding.UTF8.GetBytes(signed.Statement), signed.Signature)
        && last.Number == folder.Count()
        && folder.OpenKey(new PublicKey(last.NextKey ?? last.Key)) is { } key
            ? new Tip(folder, key, last, Sha.Of(signed.Statement))
            : null;

    /// <summary>The end of the chain, with the key that may add to it.</summary>
    private sealed class Tip(AuditFolder folder, ECDsa key, Checkpoint? last, string? hash) : IDisposable
    {
        public ECDsa Key { get; } = key;

        public PublicKey Public { get; } = PublicKey.Of(key);

        public Checkpoint? Last { get; private set; } = last;

        public void Add(
            DateTimeOffset at,
            long settled,
            bool isPartial,
            IReadOnlyList<PlacedHead> heads,
            PublicKey? next = null
        )
        {
            var parts = heads
                .GroupBy(placed => (Kind: placed.Head.Stream.Split('/')[0], placed.Site, placed.Instrument))
                .Select(alike => (alike.Key, Text: string.Concat(alike.Select(placed => placed.Head.ToLine()))))
                .ToList();
            var checkpoint = new Checkpoint(
                Checkpoint.CurrentFormat,
                (Last?.Number ?? 0) + 1,
                at,
                hash,
                Public.Base64,
                next?.Base64,
                settled,
                isPartial,
                [
                    .. parts.Select(part => new CheckpointPart(
                        part.Key.Kind,
                        CheckpointPart.HashName(part.Key.Site),
                        CheckpointPart.HashName(part.Key.Instrument),
                        Sha.Of(part.Text)
                    )),
                ]
            );
            var statement = SignedCheckpoint.StatementOf(checkpoint);
            folder.Write(
                checkpoint.Number,
                new SignedCheckpoint(
                    statement,
                    PublicKey.Sign(Key, statement),
                    [.. parts.Select(part => part.Text)]
                ).ToLine()
            );
            Last = checkpoint;
            hash = Sha.Of(statement);
        }

        public void Dispose() => Key.Dispose();
    }
}
