using System.Security.Cryptography;
using System.Text;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Hosting.Audit;
using Retention.ReadModels.Audit;
using Retention.ReadModels.Fleet;
using Retention.Store.Events;

namespace Retention.Audit;

/// <summary>
/// All that is done with the private key. It remembers nothing but what is in its folder, and each step leaves that in
/// a state from which the next call goes on, so a crash at any point is harmless.
/// </summary>
internal sealed class CheckpointSigner(
    AuditFolder folder,
    ChangedStreamFinder heads,
    StoreGeneration generations,
    LossFinder lossFinder,
    LossRecorder lossRecorder,
    EventStore eventStore,
    TimeProvider clock
)
{
    private const string BeginAnew =
        "Failing that, an administrator can begin anew: retention audit rotate-key --afresh --reason TEXT";

    private const string FolderIsDamaged =
        "Its folder lacks the last checkpoint or the key that goes with it. "
        + $"Restore the folder from a backup. {BeginAnew}";

    private const string DatabaseIsForeign =
        "The database has none of the events that its checkpoints hold: it is empty, or another store's. "
        + $"Give the service the right database, or restore that from a backup. {BeginAnew}";

    private static readonly string Self = Actors.Service(AuditService.Name);

    public async Task<ChainState> TakeCheckpointAsync(CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        // To begin anew silently would let anyone who can delete the folder wipe the evidence.
        if (folder.Count() == 0 && await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken) is null)
            Begin();
        return await CatchUpAsync(Self, null, afresh: false, cancellationToken);
    }

    public async Task<ChainState> AdoptKeyAsync(AdoptKey request, CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        if (request.Afresh)
        {
            folder.SetAside(clock.GetUtcNow());
            Begin();
            return await CatchUpAsync(request.Actor, request.Reason, afresh: true, cancellationToken);
        }
        if (await CatchUpAsync(Self, null, afresh: false, cancellationToken) is { Problem: not null } unable)
            return unable;
        using (var tip = ChainTip.Open(folder)!)
        using (var next = NewKey())
            tip.Add(tip.Next(clock.GetUtcNow()) with { NextKey = PublicKey.Of(next).Base64 });
        return await CatchUpAsync(request.Actor, request.Reason, afresh: false, cancellationToken);
    }

    /// <summary>Signs an administrator's explanation of a loss. The answer has a problem if there is no such loss.</summary>
    public async Task<ChainState> AcceptLossAsync(SignLossAcceptance request, CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        var chain = await CatchUpAsync(Self, null, afresh: false, cancellationToken);
        if (chain.Problem is not null)
            return chain;
        if (SignedCheckpoint.Parse(folder.Read(request.Loss))?.Checkpoint.Loss?.Number != request.Loss)
            return chain with { Problem = $"There is no loss {request.Loss}. 'retention audit losses' lists them." };
        using (var tip = ChainTip.Open(folder)!)
            tip.Add(tip.Next(clock.GetUtcNow()) with { Acceptance = new(request.Loss, request.Actor, request.Reason) });
        await eventStore.UpdateAsync<AuditKey>(
            AuditKey.Only,
            request.Actor,
            _ => [new LossAccepted(request.Loss)],
            request.Reason,
            cancellationToken
        );
        return await CatchUpAsync(Self, null, afresh: false, cancellationToken);
    }

    public async Task<SignedManifest> SignAsync(SignExport request, CancellationToken cancellationToken)
    {
        using var turn = await folder.LockAsync(cancellationToken);
        using var tip = ChainTip.Open(folder);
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

    private async Task<ChainState> CatchUpAsync(
        string actor,
        string? reason,
        bool afresh,
        CancellationToken cancellationToken
    )
    {
        using var tip = ChainTip.Open(folder);
        if (tip is null)
            return new ChainState(folder.Count(), null, FolderIsDamaged);
        folder.KeepOnly(tip.Public);

        var (generation, lastNumber) = await generations.ReadAsync(cancellationToken);
        var mayBeSetBack = generation != tip.Last!.Generation || lastNumber < tip.Last.Settled;
        if (mayBeSetBack && await lossFinder.FindAsync(cancellationToken) is { } found)
        {
            await RequireGenerationAsync(generation, cancellationToken);
            if (found.IsTotal)
                return new ChainState(tip.Last.Number, null, DatabaseIsForeign);
            lossRecorder.Sign(tip, found, SignedCheckpoint.Parse(folder.Read(1))?.Checkpoint.At ?? default, generation);
        }

        var key = tip.Public.Fingerprint;
        await eventStore.UpdateAsync<AuditKey>(
            AuditKey.Only,
            actor,
            known => known?.Key == key ? [] : [new AuditKeyAdopted(key, afresh)],
            reason,
            cancellationToken
        );
        if (tip.Last.Loss is { } loss)
            await lossRecorder.AnnounceAsync(loss, cancellationToken);
        await SignChangesAsync(tip, generation, cancellationToken);
        return new ChainState(tip.Last.Number, tip.Public.Base64, null);
    }

    private async Task SignChangesAsync(ChainTip tip, string generation, CancellationToken cancellationToken)
    {
        await foreach (var portion in heads.SinceAsync(tip.Last!.Settled, cancellationToken))
        {
            await RequireGenerationAsync(generation, cancellationToken);
            tip.Add(
                tip.Next(portion.At) with
                {
                    Settled = portion.Settled,
                    Partial = portion.IsPartial,
                    Generation = generation,
                },
                portion.Heads.Select(placed => new ListedHead(
                    placed.Head,
                    CheckpointPart.HashName(placed.Site),
                    CheckpointPart.HashName(placed.Instrument)
                ))
            );
        }
    }

    // What is signed must all have been read from one server. The next attempt starts afresh on the new one.
    private async Task RequireGenerationAsync(string generation, CancellationToken cancellationToken)
    {
        if ((await generations.ReadAsync(cancellationToken)).Name != generation)
            throw new NpgsqlException("The database restarted or failed over while a checkpoint was being taken.");
    }

    private void Begin()
    {
        using var tip = new ChainTip(folder, NewKey(), null, null);
        tip.Add(tip.Next(clock.GetUtcNow()));
    }

    private ECDsa NewKey()
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        folder.WriteKey(key);
        return key;
    }
}
