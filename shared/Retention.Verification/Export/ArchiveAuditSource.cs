using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science;
using Retention.Store.Content;
using Retention.Verification.Checks;
using Retention.Verification.Replay;

namespace Retention.Verification.Export;

/// <summary>
/// An export. Its signature vouches for the manifest, that for the list of members, and the list for every other byte.
/// </summary>
internal sealed class ArchiveAuditSource : AuditSource, IDisposable
{
    // Far above any manifest, key, event or checkpoint. It bounds the memory that a bad archive can claim.
    private const int MaxLineLength = 64 << 20;

    private readonly Findings findings;
    private readonly Dictionary<string, ZipArchiveEntry> members = [];
    private readonly Dictionary<string, ZipArchiveEntry> contents = [];
    private ExportManifest? manifest;
    private PublicKey? key;

    public ArchiveAuditSource(ZipArchive zip, Findings findings)
    {
        this.findings = findings;
        Contents = new Members(this);
        // Folders have entries of their own once an archive has been unpacked and packed again.
        foreach (var entry in zip.Entries.Where(entry => entry.Length > 0 || !entry.FullName.EndsWith('/')))
        {
            if (
                !members.TryAdd(entry.FullName, entry)
                || (ArchiveLayout.HashOf(entry.FullName) is { } hash && !contents.TryAdd(hash, entry))
            )
                Broken(entry.FullName, "The archive has it twice.");
        }
    }

    public override AuditScope Scope => manifest!.Scope;

    public override ContentSource Contents { get; }

    public bool LooksLikeExport =>
        members.ContainsKey(ArchiveLayout.Manifest) || members.ContainsKey(ArchiveLayout.Events);

    /// <summary>Checks the manifest and every member, and tells whether enough is sound to go on.</summary>
    public bool CheckMembers()
    {
        var text = Bytes(ArchiveLayout.Manifest, MaxLineLength);
        var signature = Bytes(ArchiveLayout.Signature, MaxLineLength);
        var pem = Bytes(ArchiveLayout.Key, MaxLineLength);
        if (text is null || signature is null || pem is null)
            return false;
        key = PublicKey.FromPem(Encoding.UTF8.GetString(pem));
        if (key?.HasSigned(text, signature) != true)
            return Broken(
                $"{ArchiveLayout.Manifest}, {ArchiveLayout.Signature} and {ArchiveLayout.Key}",
                "The signature does not fit: one of them has been changed."
            );
        manifest = ReadManifest(text);
        // It is as it was signed, so a format that is unknown is no sign of a change.
        if (manifest is not { Format: ExportManifest.CurrentFormat or ExportManifest.SelectionFormat, Scope: not null })
            throw TooNew();
        if (!HasHash(ArchiveLayout.Sums, manifest.Members))
            return false;

        var unlisted = members
            .Keys.Except([ArchiveLayout.Manifest, ArchiveLayout.Signature, ArchiveLayout.Sums])
            .ToHashSet();
        foreach (var fields in Lines(ArchiveLayout.Sums).Select(line => Encoding.UTF8.GetString(line).Split("  ", 2)))
        {
            HasHash(fields[^1], fields[0]);
            unlisted.Remove(fields[^1]);
        }
        foreach (var name in unlisted)
            Broken(name, "It has been added: the archive's list does not have it.");
        return true;
    }

    public IAsyncEnumerable<string> CheckpointsAsync() =>
        Lines(ArchiveLayout.Checkpoints).Select(line => Encoding.UTF8.GetString(line)).ToAsyncEnumerable();

    public override async IAsyncEnumerable<AuditRecord> EntriesAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        foreach (var (i, envelope) in Lines(ArchiveLayout.Events).Index())
        {
            cancellationToken.ThrowIfCancellationRequested();
            var (entry, flaw) = AuditRecord.Open(envelope);
            if (entry is null && findings.IsEmpty && IsOfLaterRelease())
                throw TooNew();
            if (entry is null)
                findings.Broken(AuditCheck.Chain, $"{ArchiveLayout.Events}, line {i + 1}", flaw!);
            else
                yield return new AuditRecord(
                    entry.Stream,
                    entry.Version,
                    envelope,
                    Sha.Of(envelope),
                    entry,
                    null,
                    null
                );
        }
    }

    public override async Task ReadContentsAsync(
        string[] hashes,
        Func<string, Stream, Task> read,
        CancellationToken cancellationToken
    )
    {
        foreach (var hash in hashes.Where(contents.ContainsKey))
        {
            try
            {
                await using var bytes = contents[hash].Open();
                await read(hash, bytes);
            }
            catch (InvalidDataException damage)
            {
                CannotUnpack(contents[hash].FullName, damage);
            }
        }
    }

    public override Task CheckRestAsync(CheckpointChain chain, Findings findings, CancellationToken cancellationToken)
    {
        if (chain.Hash != manifest!.Checkpoint)
            Broken(ArchiveLayout.Checkpoints, "It does not end, soundly, with the checkpoint that the manifest names.");
        else if (chain.Key != key)
            findings.Broken(
                AuditCheck.Key,
                ArchiveLayout.Key,
                "The archive is signed by another key than its checkpoints are."
            );
        return Task.CompletedTask;
    }

    public void Dispose() => Contents.Dispose();

    private static ExportManifest? ReadManifest(byte[] text)
    {
        try
        {
            return StoredJson.Read<ExportManifest>(text);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private bool IsOfLaterRelease() =>
        Version.TryParse(manifest!.Release, out var theirs) && theirs > Version.Parse(Release.Running.Version);

    private InputException TooNew() =>
        new(
            $"release {Release.Running.Version} cannot check it, "
                + "since it was written by "
                + $"{(manifest?.Release is { } release ? $"release {release}" : "a later release")}. "
                + "That is no sign of a change. Verify it with that release, or a later one."
        );

    private bool Broken(string place, string cause)
    {
        findings.Broken(AuditCheck.Archive, place, cause);
        return false;
    }

    private void CannotUnpack(string name, InvalidDataException damage) =>
        Broken(name, $"It cannot be unpacked: {damage.Message}");

    private bool HasHash(string name, string expected) =>
        Read(name, member => Convert.ToHexStringLower(SHA256.HashData(member))) is { } hash
        && (
            hash == expected
            || Broken(name, "It has been changed: its bytes have another hash than the one that was signed.")
        );

    private byte[]? Bytes(string name, int most) => Read(name, member =>
        {
            if (members[name].Length > most)
                throw new InvalidDataException($"it is larger than {most:N0} bytes.");
            using var bytes = new MemoryStream();
            member.CopyTo(bytes);
            return bytes.ToArray();
        });

    private T? Read<T>(string name, Func<Stream, T> read)
        where T : class
    {
        try
        {
            using var member = members.GetValueOrDefault(name)?.Open();
            if (member is not null)
                return read(member);
            Broken(name, "It is missing.");
        }
        catch (InvalidDataException damage)
        {
            CannotUnpack(name, damage);
        }
        return null;
    }

    // Damage ends the lines quietly, since checking the member's hash has reported it.
    private IEnumerable<byte[]> Lines(string name)
    {
        using var lines = Split(members.GetValueOrDefault(name)).GetEnumerator();
        while (true)
        {
            try
            {
                if (!lines.MoveNext())
                    yield break;
            }
            catch (InvalidDataException)
            {
                yield break;
            }
            yield return lines.Current;
        }
    }

    private IEnumerable<byte[]> Split(ZipArchiveEntry? entry)
    {
        using var member = entry?.Open() ?? Stream.Null;
        using var line = new MemoryStream();
        var buffer = new byte[64 << 10];
        while (member.Read(buffer) is > 0 and var count)
        {
            var start = 0;
            for (int end; (end = Array.IndexOf(buffer, (byte)'\n', start, count - start)) >= 0; start = end + 1)
            {
                line.Write(buffer, start, end - start);
                yield return line.ToArray();
                line.SetLength(0);
            }
            line.Write(buffer, start, count - start);
            if (line.Length > MaxLineLength)
            {
                Broken(entry!.FullName, $"It has a line of more than {MaxLineLength:N0} bytes.");
                yield break;
            }
        }
        if (line.Length > 0)
            yield return line.ToArray();
    }

    private sealed class Members(ArchiveAuditSource archive) : ContentSource
    {
        public override Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default)
        {
            var bytes = (
                archive.contents.TryGetValue(hash, out var entry) ? archive.Bytes(entry.FullName, Limits.Bytes) : null
            ) ?? throw new KeyNotFoundException($"The archive lacks the content {hash}.");
            return Sha.Of(bytes) == hash ? Task.FromResult(bytes) : throw Damaged(hash);
        }
    }
}
