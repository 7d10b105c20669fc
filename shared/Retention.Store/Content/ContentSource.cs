using Microsoft.Extensions.Caching.Memory;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science;

namespace Retention.Store.Content;

/// <summary>Where content is found by its hash: the database, or an exported archive.</summary>
public abstract class ContentSource : IDisposable
{
    /// <summary>From this size on, content is kept in pieces or in S3, and is read through a temporary file.</summary>
    public const int LargeBytes = 8 << 20;

    private readonly MemoryCache shared;
    private readonly bool ownsShared;

    // Counted in stored bytes: room for a library of 300,000 spectra, and others beside it.
    protected ContentSource()
    {
        shared = new(new MemoryCacheOptions { SizeLimit = 512 << 20 });
        ownsShared = true;
    }

    /// <summary>For a short-lived source in front of another, whose memory of shared content it uses.</summary>
    protected ContentSource(ContentSource behind) => shared = behind.shared;

    /// <exception cref="KeyNotFoundException">Nothing has that hash.</exception>
    /// <exception cref="InputException">What is kept under that hash has another.</exception>
    public abstract Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default);

    /// <summary>A stored file's bytes. If they are damaged, the refusal names the file.</summary>
    public async Task<byte[]> FileAsync(StoredFile file, CancellationToken cancellationToken = default)
    {
        try
        {
            return await BytesAsync(file.Hash, cancellationToken);
        }
        catch (InputException damage)
        {
            throw damage.In(file.Name);
        }
    }

    /// <summary>Like <see cref="FileAsync"/>, but a store leaves a large file on disk.</summary>
    public virtual async Task<MappedFile> OpenAsync(StoredFile file, CancellationToken cancellationToken) =>
        MappedFile.Loaded(new(file.Name, await FileAsync(file, cancellationToken)));

    /// <summary>Waits until the process has room to work on files of this size, and holds that room.</summary>
    public virtual Task<IDisposable?> AdmitAsync(long bytes, CancellationToken cancellationToken) =>
        Task.FromResult<IDisposable?>(null);

    public async Task<T> ReadAsync<T>(string hash, CancellationToken cancellationToken = default) =>
        StoredJson.Read<T>(await BytesAsync(hash, cancellationToken));

    /// <summary>
    /// For what many runs share, such as a library. Content never changes, so nothing kept in memory can be stale.
    /// </summary>
    public async Task<T> SharedAsync<T>(string hash, CancellationToken cancellationToken = default)
    {
        if (shared.TryGetValue((typeof(T), hash), out T? known))
            return known!;
        var bytes = await BytesAsync(hash, cancellationToken);
        return shared.Set(
            (typeof(T), hash),
            StoredJson.Read<T>(bytes),
            new MemoryCacheEntryOptions { Size = bytes.Length }
        );
    }

    public void Dispose()
    {
        if (ownsShared)
            shared.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The refusal to use bytes that do not have the hash that they are kept under.</summary>
    protected static InputException Damaged(string hash) =>
        new(
            $"The stored content {hash} has been changed or damaged: its bytes have another SHA-256, "
                + "so they are not used. "
                + "Run 'retention audit verify', and restore it from a backup."
        );
}
