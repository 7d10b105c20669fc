using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store.Audit;
using Retention.Store.Journaling;

namespace Retention.Gateway.Audit;

/// <summary>An archive that is ready to be sent. Closing its content removes it.</summary>
internal sealed record ExportedArchive(string Name, Stream Content);

/// <summary>Searches, verifies and exports the trail of a caller's sites.</summary>
internal sealed class Auditing(
    Journal journal,
    TrailSearch search,
    StoreAudit store,
    AuditLink link,
    TimeProvider clock
) : IDisposable
{
    // Each of these reads all that it covers, and runs that arrive meanwhile must still find a processor.
    private readonly SemaphoreSlim heavy = new(Math.Max(1, Environment.ProcessorCount / 2));

    public async Task<Answer<TrailPage>> SearchAsync(
        Caller caller,
        TrailFilter filter,
        string? after,
        int? limit,
        CancellationToken cancellation
    ) =>
        Paging.Check(limit, "entries")
        ?? await search.FindAsync(
            filter,
            caller.Sites(),
            caller.May(Permission.Audit, null),
            after,
            limit ?? Paging.Usual,
            cancellation
        );

    /// <summary>Takes a checkpoint first, so that whatever is found intact stays protected from then on.</summary>
    public async Task<Answer<Verification>> VerifyAsync(
        Caller caller,
        VerifyRequest request,
        CancellationToken cancellation
    )
    {
        var key = string.IsNullOrWhiteSpace(request.Key) ? null : PublicKey.FromPem(request.Key);
        if (key is null && !string.IsNullOrWhiteSpace(request.Key))
            return Refusal.Invalid("The key must be a public key in PEM, as 'retention audit key' writes it.");
        var options = new VerifyOptions(
            request.Replay,
            key,
            string.IsNullOrWhiteSpace(request.Checkpoint) ? null : request.Checkpoint
        );
        return await ReadAllAsync<Verification>(
            caller,
            request.Instrument,
            async (scope, chain) =>
                await store.VerifyAsync(
                    scope,
                    link.ReadAsync(1, chain.Checkpoints, cancellation),
                    chain.Problem,
                    options,
                    cancellation
                ),
            cancellation
        );
    }

    public Task<Answer<ExportedArchive>> ExportAsync(
        Caller caller,
        string? instrument,
        CancellationToken cancellation
    ) =>
        ReadAllAsync<ExportedArchive>(
            caller,
            instrument,
            async (scope, chain) =>
            {
                var key = KeyOf(chain);
                // Written whole before any of it is sent, so that a failure is an answer and not half a file.
                var file = Scratch.Create();
                try
                {
                    await store.ExportAsync(
                        file,
                        scope,
                        link.ReadAsync(1, chain.Checkpoints, cancellation),
                        key,
                        async members =>
                        {
                            var manifest = await link.AskAsync<SignExport, SignedManifest>(
                                new(caller.Actor, scope, chain.Checkpoints, members),
                                cancellation
                            );
                            return manifest.Problem is null
                                ? manifest
                                : throw new AuditUnavailableException(manifest.Problem);
                        },
                        cancellation
                    );
                }
                catch
                {
                    await file.DisposeAsync();
                    throw;
                }
                file.Position = 0;
                return new ExportedArchive(
                    $"audit-{scope.Instrument ?? "all"}-{clock.GetUtcNow():yyyyMMdd-HHmmss}.zip",
                    file
                );
            },
            cancellation
        );

    /// <summary>The public key that signs now.</summary>
    public Task<Answer<KeyView>> KeyAsync(CancellationToken cancellation) =>
        ReachAsync<KeyView>(async () => View(await link.TakeCheckpointAsync(cancellation)));

    /// <summary>Signs what has happened since the last checkpoint, and gives the latest.</summary>
    public Task<Answer<CheckpointView>> CheckpointAsync(CancellationToken cancellation) =>
        ReachAsync<CheckpointView>(async () =>
        {
            var chain = await link.TakeCheckpointAsync(cancellation);
            var key = KeyOf(chain);
            return
                SignedCheckpoint.Parse(
                    await link.ReadAsync(chain.Checkpoints, chain.Checkpoints, cancellation).SingleAsync(cancellation)
                )
                    is var (signed, last)
                ? new CheckpointView(last.Number, last.At, Sha.Of(signed.Statement), key.Fingerprint)
                : Refusal.Overtaken;
        });

    public async Task<Answer<KeyView>> RotateAsync(Caller caller, RotateKey request, CancellationToken cancellation) =>
        (caller.Check(Permission.Administer, null) ?? Refusal.UnlessExplained(request.Reason)) is { } refusal
            ? refusal
            : await ReachAsync<KeyView>(async () =>
                View(
                    await link.AskAsync<AdoptKey, ChainState>(
                        new(caller.Actor, request.Reason, request.Afresh),
                        cancellation
                    )
                )
            );

    public void Dispose() => heavy.Dispose();

    private static PublicKey KeyOf(ChainState chain) =>
        chain.Key is { } key
            ? new PublicKey(key)
            : throw new AuditUnavailableException($"The Audit service cannot sign. {chain.Problem}");

    private static KeyView View(ChainState chain) => new(KeyOf(chain).Fingerprint, KeyOf(chain).Pem);

    private static async Task<Answer<T>> ReachAsync<T>(Func<Task<Answer<T>>> work)
        where T : class
    {
        try
        {
            return await work();
        }
        catch (AuditUnavailableException unavailable)
        {
            return Refusal.Conflict(unavailable.Message);
        }
    }

    private async Task<Answer<T>> ReadAllAsync<T>(
        Caller caller,
        string? instrument,
        Func<AuditScope, ChainState, Task<Answer<T>>> work,
        CancellationToken cancellation
    )
        where T : class
    {
        if (!caller.MaySomewhere(Permission.Audit))
            return Refusal.Forbidden("Verifying and exporting are for auditors, reviewers and administrators.");
        var id = string.IsNullOrWhiteSpace(instrument) ? null : Names.IdOf(instrument);
        if (
            id is not null
            && caller.Admit(
                await journal.LoadAsync<Instrument>(id, cancellation),
                Permission.Audit,
                $"instrument named '{instrument}'"
            )
                is { IsRefused: true } closed
        )
            return closed.Refusal;
        var scope = new AuditScope(caller.Sites(Permission.Audit), id, caller.May(Permission.Audit, null));
        await heavy.WaitAsync(cancellation);
        try
        {
            return await ReachAsync(async () => await work(scope, await link.TakeCheckpointAsync(cancellation)));
        }
        finally
        {
            heavy.Release();
        }
    }
}
