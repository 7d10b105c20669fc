using System.Security.Cryptography;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.ReadModels.Audit;
using Retention.Store;
using Retention.Verification;
using Retention.Verification.Checks;

namespace Retention.Gateway.Operations.Audit;

/// <summary>A file that is ready to be sent. Closing its content removes it.</summary>
internal sealed record ExportedArchive(string Name, Stream Content);

/// <summary>Searches, verifies and exports the trail of a caller's sites.</summary>
internal sealed class Auditing(
    AuditScopes scopes,
    AuditActivityLog log,
    TrailSearch search,
    StoreAudit store,
    AuditClient audit,
    TimeProvider clock
) : IDisposable
{
    // Verifications and exports read every record that they cover. Limiting them leaves CPU time for incoming runs.
    private readonly SemaphoreSlim heavy = new(Math.Max(1, Environment.ProcessorCount / 2));

    public async Task<OperationResult<TrailPage>> SearchAsync(
        Caller caller,
        TrailFilter filter,
        string? after,
        int? limit,
        CancellationToken cancellationToken
    ) =>
        Paging.Check(limit, "entries")
        ?? await search.FindAsync(
            filter,
            caller.Sites(),
            caller.May(Permission.Audit, null),
            after,
            limit ?? Paging.Usual,
            cancellationToken
        );

    /// <summary>Takes a checkpoint first, so that whatever is found intact stays protected from then on.</summary>
    public async Task<OperationResult<Contracts.Audit.Verification>> VerifyAsync(
        Caller caller,
        VerifyRequest request,
        CancellationToken cancellationToken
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
        return await ReadAllAsync<Contracts.Audit.Verification>(
            caller,
            request.Records(),
            async (scope, chain) =>
            {
                var checkpoints = audit.ReadAsync(1, chain.Checkpoints, cancellationToken);
                var verdict = await store.VerifyAsync(scope, checkpoints, chain.Problem, options, cancellationToken);
                await log.RecordAsync(
                    caller,
                    await scopes.SitesOfAsync(scope, cancellationToken),
                    site => new RecordsVerified(
                        site,
                        verdict.Scope,
                        verdict.FindingCount,
                        verdict.Replayed,
                        verdict.NotReplayed
                    )
                );
                return verdict;
            },
            cancellationToken
        );
    }

    public Task<OperationResult<ExportedArchive>> ExportAsync(
        Caller caller,
        RecordChoice choice,
        CancellationToken cancellationToken
    ) =>
        ReadAllAsync<ExportedArchive>(
            caller,
            choice,
            async (scope, chain) =>
            {
                // The archive is complete before sending begins, so that a failure gives an error and not a truncated
                // file.
                var file = Scratch.Create();
                try
                {
                    await WriteArchiveAsync(caller, scope, chain, file, cancellationToken);
                }
                catch
                {
                    await file.DisposeAsync();
                    throw;
                }
                var subject = new[] { choice.Run, choice.Sequence, scope.Instrument }.FirstOrDefault(name =>
                    !string.IsNullOrWhiteSpace(name)
                );
                return new ExportedArchive(
                    $"audit-{Names.IdOf(subject ?? "all")}-{clock.GetUtcNow():yyyyMMdd-HHmmss}.zip",
                    file
                );
            },
            cancellationToken
        );

    /// <summary>The public key that signs now.</summary>
    public Task<OperationResult<KeyView>> KeyAsync(CancellationToken cancellationToken) =>
        AuditClient.RefuseIfUnavailableAsync<KeyView>(async () =>
            View(await audit.TakeCheckpointAsync(cancellationToken))
        );

    /// <summary>Signs what has happened since the last checkpoint, and gives the latest.</summary>
    public Task<OperationResult<CheckpointView>> CheckpointAsync(CancellationToken cancellationToken) =>
        AuditClient.RefuseIfUnavailableAsync<CheckpointView>(async () =>
        {
            var chain = await audit.TakeCheckpointAsync(cancellationToken);
            var key = KeyOf(chain);
            return
                SignedCheckpoint.Parse(
                    await audit
                        .ReadAsync(chain.Checkpoints, chain.Checkpoints, cancellationToken)
                        .SingleAsync(cancellationToken)
                )
                    is var (signed, last)
                ? new CheckpointView(last.Number, last.At, Sha.Of(signed.Statement), key.Fingerprint)
                : Refusal.Overtaken;
        });

    public async Task<OperationResult<KeyView>> RotateAsync(
        Caller caller,
        RotateKey request,
        CancellationToken cancellationToken
    ) =>
        (caller.Check(Permission.Administer, null) ?? Refusal.UnlessExplained(request.Reason)) is { } refusal
            ? refusal
            : await AuditClient.RefuseIfUnavailableAsync<KeyView>(async () =>
                View(
                    await audit.AskAsync<AdoptKey, ChainState>(
                        new(caller.Actor, request.Reason, request.Afresh),
                        cancellationToken
                    )
                )
            );

    public void Dispose() => heavy.Dispose();

    private static PublicKey KeyOf(ChainState chain) =>
        chain.Key is { } key
            ? new PublicKey(key)
            : throw new AuditUnavailableException($"The Audit service cannot sign. {chain.Problem}");

    private static KeyView View(ChainState chain) => new(KeyOf(chain).Fingerprint, KeyOf(chain).Pem);

    private async Task WriteArchiveAsync(
        Caller caller,
        AuditScope scope,
        ChainState chain,
        FileStream file,
        CancellationToken cancellationToken
    )
    {
        async Task<SignedManifest> SignAsync(string members)
        {
            var manifest = await audit.AskAsync<SignExport, SignedManifest>(
                new(caller.Actor, scope, chain.Checkpoints, members),
                cancellationToken
            );
            return manifest.Problem is null ? manifest : throw new AuditUnavailableException(manifest.Problem);
        }

        var checkpoints = audit.ReadAsync(1, chain.Checkpoints, cancellationToken);
        await store.ExportAsync(file, scope, checkpoints, KeyOf(chain), SignAsync, cancellationToken);
        file.Position = 0;
        var hash = Convert.ToHexStringLower(await SHA256.HashDataAsync(file, cancellationToken));
        file.Position = 0;
        await log.RecordAsync(caller, await scopes.SitesOfAsync(scope, cancellationToken), site => new RecordsExported(
            site,
            scope.ToString(),
            file.Length,
            hash
        ));
    }

    private async Task<OperationResult<T>> ReadAllAsync<T>(
        Caller caller,
        RecordChoice choice,
        Func<AuditScope, ChainState, Task<OperationResult<T>>> work,
        CancellationToken cancellationToken
    )
        where T : class
    {
        if (!caller.MaySomewhere(Permission.Audit))
            return Refusal.Forbidden("Verifying and exporting are for auditors, reviewers and administrators.");
        await heavy.WaitAsync(cancellationToken);
        try
        {
            return await AuditClient.RefuseIfUnavailableAsync(async () =>
            {
                // The checkpoint comes first, so that a period's streams include all that it holds.
                var chain = await audit.TakeCheckpointAsync(cancellationToken);
                return await scopes.ResolveAsync(caller, choice, cancellationToken).Then(scope => work(scope, chain));
            });
        }
        finally
        {
            heavy.Release();
        }
    }
}
