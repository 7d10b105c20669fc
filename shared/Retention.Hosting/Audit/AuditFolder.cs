using System.Globalization;
using System.Security.Cryptography;
using Retention.Contracts.Audit;
using Retention.Hosting.Database;

namespace Retention.Hosting.Audit;

/// <summary>
/// The signing key and the checkpoints, which lie outside the database so that its owner cannot redo them. A checkpoint
/// is one file that never changes, so the folder can be copied, as it grows, to storage that is written once.
/// </summary>
public sealed class AuditFolder(string dataFolder)
{
    private const int InOneFolder = 1000;

    private static readonly TimeSpan LockTimeout = TimeSpan.FromSeconds(60);

    public string Path { get; } = System.IO.Path.Combine(dataFolder, "audit");

    private string Checkpoints => System.IO.Path.Combine(Path, "checkpoints");

    private string Keys => System.IO.Path.Combine(Path, "keys");

    /// <summary>
    /// Keeps every other thread and process from adding checkpoints or changing keys, until it is disposed.
    /// </summary>
    public async Task<IDisposable> LockAsync(CancellationToken cancellationToken)
    {
        DataFolder.Create(Path);
        for (var started = TimeProvider.System.GetTimestamp(); ; await Task.Delay(10, cancellationToken))
        {
            try
            {
                return new FileStream(
                    System.IO.Path.Combine(Path, "lock"),
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None
                );
            }
            catch (IOException) when (TimeProvider.System.GetElapsedTime(started) < LockTimeout)
            {
                // Held by another.
            }
        }
    }

    /// <summary>The number of the last checkpoint; 0 if there is none.</summary>
    public long Count() =>
        !Directory.Exists(Checkpoints)
            ? 0
            : Directory
                .GetDirectories(Checkpoints)
                .OrderByDescending(NumberOf)
                .Select(folder => Directory.GetFiles(folder, "*.json").Select(NumberOf).DefaultIfEmpty().Max())
                .FirstOrDefault(last => last > 0);

    /// <summary>A checkpoint's line; empty if its file is gone.</summary>
    public string Read(long number) =>
        File.Exists(FileOf(number)) ? File.ReadAllText(FileOf(number)).ReplaceLineEndings("") : "";

    public IEnumerable<string> Read(long first, long last)
    {
        for (var number = first; number <= last; number++)
            yield return Read(number);
    }

    public void Write(long number, string line)
    {
        DataFolder.Create(System.IO.Path.GetDirectoryName(FileOf(number))!);
        DataFolder.WriteSecret(FileOf(number), line + "\n");
    }

    /// <summary>
    /// The private keys as PEM, by fingerprint. There are two only while one takes over from the other.
    /// </summary>
    public Dictionary<string, string> ReadKeys() =>
        Directory.Exists(Keys)
            ? Directory
                .GetFiles(Keys, "*.pem")
                .ToDictionary(file => System.IO.Path.GetFileNameWithoutExtension(file), File.ReadAllText)
            : [];

    /// <summary>The private half of a key; null if it is not here.</summary>
    public ECDsa? OpenKey(PublicKey wanted)
    {
        var key = ECDsa.Create();
        try
        {
            key.ImportFromPem(ReadKeys().GetValueOrDefault(wanted.Fingerprint));
            if (PublicKey.Of(key) == wanted)
                return key;
        }
        catch (Exception unusable) when (unusable is ArgumentException or CryptographicException or FormatException)
        {
            // As good as absent.
        }
        key.Dispose();
        return null;
    }

    public void WriteKey(ECDsa key)
    {
        DataFolder.Create(Keys);
        DataFolder.WriteSecret(KeyFile(PublicKey.Of(key).Fingerprint), key.ExportPkcs8PrivateKeyPem() + "\n");
    }

    /// <summary>Destroys all private keys but one, since a retired key could only serve to forge the past.</summary>
    public void KeepOnly(PublicKey key)
    {
        foreach (var other in ReadKeys().Keys.Where(fingerprint => fingerprint != key.Fingerprint))
            File.Delete(KeyFile(other));
    }

    /// <summary>
    /// Moves the checkpoints out of the way, where they stay for whoever wants to know what they held.
    /// </summary>
    public void SetAside(DateTimeOffset now)
    {
        if (Directory.Exists(Checkpoints))
            Directory.Move(Checkpoints, $"{Checkpoints}.until-{now.UtcDateTime:yyyyMMdd'T'HHmmssfff}");
    }

    private static long NumberOf(string path) =>
        long.TryParse(
            System.IO.Path.GetFileNameWithoutExtension(path),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var number
        )
            ? number
            : 0;

    private string FileOf(long number) =>
        System.IO.Path.Combine(Checkpoints, $"{number / InOneFolder:D6}", $"{number:D9}.json");

    private string KeyFile(string fingerprint) => System.IO.Path.Combine(Keys, $"{fingerprint}.pem");
}
