using System.IO.Compression;
using Retention.Science;
using Retention.Verification.Checks;
using Retention.Verification.Export;

namespace Retention.Verification;

/// <summary>Verifies an export, with no server and no database.</summary>
public static class ArchiveAudit
{
    /// <exception cref="InputException">The file is no export at all.</exception>
    public static async Task<Contracts.Audit.Verification> VerifyAsync(
        Stream file,
        VerifyOptions options,
        CancellationToken cancellationToken
    )
    {
        var findings = new Findings();
        try
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
            using var archive = new ArchiveAuditSource(zip, findings);
            if (!archive.LooksLikeExport)
                throw new InputException(
                    $"it is not an archive from 'retention audit export': it has no {ArchiveLayout.Manifest}."
                );
            return archive.CheckMembers()
                ? await Verifier.RunAsync(archive, archive.CheckpointsAsync(), options, findings, cancellationToken)
                : findings.Into(new Contracts.Audit.Verification { Scope = "the archive" });
        }
        catch (InvalidDataException damage)
        {
            throw new InputException($"it is not a zip archive, or is cut short or damaged. {damage.Message}");
        }
    }
}
