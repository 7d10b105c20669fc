using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Hosting.Backup;

/// <summary>What a backup says of itself.</summary>
/// <param name="Members">The hash of every other member, which shows damage before anything is restored.</param>
internal sealed record BackupManifest(string Format, DateTimeOffset At, Dictionary<string, string> Members);

/// <summary>The zip archive of a backup.</summary>
internal static class BackupArchive
{
    public const string Format = "retention-backup/1";

    /// <summary>With members of <see cref="BackupContent"/>, which 1.0.0 would pass over.</summary>
    public const string FormatWithContent = "retention-backup/2";

    public const string Manifest = "backup.json";
    public const string Dump = "database.dump";
    public const string Checkpoints = "checkpoints.jsonl";
    public const string Keys = "keys/";
    public const string AdminToken = "admin.token";

    /// <summary>Adds a member, and notes its hash in the manifest.</summary>
    public static async Task AddAsync(
        this ZipArchive zip,
        BackupManifest manifest,
        string name,
        Func<Stream, Task> write
    )
    {
        using var hash = SHA256.Create();
        // The dump is compressed already.
        var entry = zip.CreateEntry(name, name == Dump ? CompressionLevel.NoCompression : CompressionLevel.Fastest);
        await using (var member = new CryptoStream(entry.Open(), hash, CryptoStreamMode.Write))
            await write(member);
        manifest.Members[name] = Convert.ToHexStringLower(hash.Hash!);
    }

    /// <summary>Reads the manifest, once every member has been found to be as it says.</summary>
    /// <exception cref="InvalidDataException">The archive is damaged.</exception>
    public static BackupManifest Check(this ZipArchive zip)
    {
        if (
            ReadManifest(zip) is not { Format: Format or FormatWithContent, Members: not null } manifest
            || !manifest.Members.ContainsKey(Dump)
            || !manifest.Members.ContainsKey(Checkpoints)
        )
            throw new InputException(
                $"it is not a backup in the format {Format} or {FormatWithContent}, as 'retention backup' writes it. "
                    + "An export cannot be restored."
            );
        foreach (var (name, hash) in manifest.Members)
        {
            using var member = zip.GetEntry(name)?.Open() ?? throw new InvalidDataException($"{name} is missing.");
            if (Convert.ToHexStringLower(SHA256.HashData(member)) != hash)
                throw new InvalidDataException($"{name} has changed since it was written.");
        }
        return manifest;
    }

    public static StreamReader Text(this ZipArchive zip, string name) => new(zip.GetEntry(name)!.Open());

    private static BackupManifest? ReadManifest(ZipArchive zip)
    {
        try
        {
            using var member = zip.GetEntry(Manifest)?.Open();
            return member is null ? null : JsonSerializer.Deserialize<BackupManifest>(member, StoredJson.Options);
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"{Manifest} cannot be read.");
        }
    }
}
