using Npgsql;
using Retention.Contracts.Audit;
using Retention.Store.Events;
using Retention.Verification.Checks;
using Retention.Verification.Export;

namespace Retention.Verification;

/// <summary>
/// Verifies and exports the store. The checkpoints given must have been counted before the call: the database is read
/// afterwards, and so holds all that they vouch for.
/// </summary>
public sealed class StoreAudit(NpgsqlDataSource database, EventStore eventStore)
{
    /// <param name="problem">Why the Audit service cannot sign, if it cannot.</param>
    public async Task<Contracts.Audit.Verification> VerifyAsync(
        AuditScope scope,
        IAsyncEnumerable<string> checkpoints,
        string? problem,
        VerifyOptions options,
        CancellationToken cancellationToken
    )
    {
        var findings = new Findings();
        if (problem is not null)
            findings.Broken(AuditCheck.Key, "the Audit service", problem);
        await using var source = await StoreAuditSource.OpenAsync(database, eventStore, scope, cancellationToken);
        return await Verifier.RunAsync(source, checkpoints, options, findings, cancellationToken);
    }

    /// <summary>
    /// Writes an archive. A store that has been altered is exported as it is, so that the archive shows it.
    /// </summary>
    /// <param name="sign">Gives the manifest for the hash of the list of members.</param>
    public async Task ExportAsync(
        Stream output,
        AuditScope scope,
        IAsyncEnumerable<string> checkpoints,
        PublicKey key,
        Func<string, Task<SignedManifest>> sign,
        CancellationToken cancellationToken
    )
    {
        await using var source = await StoreAuditSource.OpenAsync(database, eventStore, scope, cancellationToken);
        using var archive = new ArchiveWriter(output);
        await archive.WriteAsync(source, checkpoints, key, sign, cancellationToken);
    }
}
