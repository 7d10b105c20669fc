using Npgsql;
using Retention.Contracts.Audit;
using Retention.Store.Journaling;

namespace Retention.Store.Audit;

/// <summary>
/// Verifies and exports the store. The checkpoints given must have been counted before the call: the database is read
/// afterwards, and so holds all that they vouch for.
/// </summary>
public sealed class StoreAudit(NpgsqlDataSource database, Journal journal)
{
    /// <param name="problem">Why the Audit service cannot sign, if it cannot.</param>
    public async Task<Verification> VerifyAsync(
        AuditScope scope,
        IAsyncEnumerable<string> checkpoints,
        string? problem,
        VerifyOptions options,
        CancellationToken cancellation
    )
    {
        var findings = new Findings();
        if (problem is not null)
            findings.Broken(AuditCheck.Key, "the Audit service", problem);
        await using var evidence = await StoreEvidence.OpenAsync(database, journal, scope, cancellation);
        return await Verifier.RunAsync(evidence, checkpoints, options, findings, cancellation);
    }

    /// <summary>Writes an archive. A store that has been altered is exported as it is, so that the archive shows it.</summary>
    /// <param name="sign">Gives the manifest for the hash of the list of members.</param>
    public async Task ExportAsync(
        Stream output,
        AuditScope scope,
        IAsyncEnumerable<string> checkpoints,
        PublicKey key,
        Func<string, Task<SignedManifest>> sign,
        CancellationToken cancellation
    )
    {
        await using var evidence = await StoreEvidence.OpenAsync(database, journal, scope, cancellation);
        using var archive = new ArchiveWriter(output);
        await archive.WriteAsync(evidence, checkpoints, key, sign, cancellation);
    }
}
