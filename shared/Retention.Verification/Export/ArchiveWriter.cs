using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using Retention.Contracts.Audit;
using Retention.Store;
using Retention.Verification.Checks;

namespace Retention.Verification.Export;

/// <summary>Writes an export, noting the hash of each member as it goes.</summary>
internal sealed class ArchiveWriter(Stream output) : IDisposable
{
    private readonly ZipArchive zip = new(output, ZipArchiveMode.Create, leaveOpen: true);
    private readonly FileStream sums = Scratch.Create();

    public async Task WriteAsync(
        AuditSource source,
        IAsyncEnumerable<string> checkpoints,
        PublicKey key,
        Func<string, Task<SignedManifest>> sign,
        CancellationToken cancellationToken
    )
    {
        await using (var format = typeof(ArchiveWriter).Assembly.GetManifestResourceStream(ArchiveLayout.Format)!)
            await ListAsync(ArchiveLayout.Format, member => format.CopyToAsync(member, cancellationToken));
        await ListAsync(ArchiveLayout.Key, member => WriteAsync(member, key.Pem));
        await ListAsync(ArchiveLayout.Checkpoints, async member =>
        {
            await foreach (var line in checkpoints)
                await WriteAsync(member, Narrow(line, source.Scope) + "\n");
        });
        using var references = new ContentReferences();
        await WriteEventsAsync(source, references, cancellationToken);
        foreach (var wanted in references.Portions())
        {
            await source.ReadContentsAsync(
                [.. wanted.Keys],
                (hash, bytes) =>
                    ListAsync(ArchiveLayout.NameOf(wanted[hash]), member =>
                        bytes.CopyToAsync(member, cancellationToken)
                    ),
                cancellationToken
            );
        }

        sums.Position = 0;
        var manifest = await sign(
            await AddAsync(ArchiveLayout.Sums, member => sums.CopyToAsync(member, cancellationToken))
        );
        await AddAsync(ArchiveLayout.Manifest, member => WriteAsync(member, manifest.Text));
        await AddAsync(ArchiveLayout.Signature, member =>
            member.WriteAsync(manifest.Signature, cancellationToken).AsTask()
        );
    }

    public void Dispose()
    {
        sums.Dispose();
        zip.Dispose();
    }

    private static Task WriteAsync(Stream member, string text) =>
        member.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask();

    // Without the heads of other sites and instruments.
    private static string Narrow(string line, AuditScope scope) =>
        SignedCheckpoint.Parse(line) is var (signed, checkpoint)
            ? (
                signed with
                {
                    Heads = [.. checkpoint.Parts.Zip(signed.Heads, (part, heads) => scope.Covers(part) ? heads : null)],
                }
            ).ToLine()
            : "";

    private async Task WriteEventsAsync(
        AuditSource source,
        ContentReferences references,
        CancellationToken cancellationToken
    )
    {
        await using var page = Scratch.Create();
        await using (var trail = new ReadableTrail(page, source))
        {
            await ListAsync(ArchiveLayout.Events, async member =>
            {
                await foreach (var record in source.EntriesAsync(cancellationToken))
                {
                    member.Write(record.Envelope);
                    member.WriteByte((byte)'\n');
                    var cited = ContentReferences.In(record);
                    references.Add(cited);
                    await trail.AddAsync(record, cited, cancellationToken);
                }
            });
        }
        page.Position = 0;
        await ListAsync(ArchiveLayout.Trail, member => page.CopyToAsync(member, cancellationToken));
    }

    private async Task ListAsync(string name, Func<Stream, Task> write) =>
        await WriteAsync(sums, $"{await AddAsync(name, write)}  {name}\n");

    private async Task<string> AddAsync(string name, Func<Stream, Task> write)
    {
        using var hash = SHA256.Create();
        await using (
            var member = new CryptoStream(
                zip.CreateEntry(name, CompressionLevel.Fastest).Open(),
                hash,
                CryptoStreamMode.Write
            )
        )
            await write(member);
        return Convert.ToHexStringLower(hash.Hash!);
    }
}
