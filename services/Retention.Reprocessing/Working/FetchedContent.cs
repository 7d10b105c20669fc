using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Store.Content;

namespace Retention.Reprocessing.Working;

/// <summary>Content that was fetched ahead in one query, with the store behind it for the rest.</summary>
internal sealed class FetchedContent(ContentStore store) : ContentSource(store)
{
    /// <summary>By hash. Setting it lets go of what was fetched before.</summary>
    public Dictionary<string, byte[]> Ahead { get; set; } = [];

    public override Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default) =>
        Ahead.TryGetValue(hash, out var bytes) ? Task.FromResult(bytes) : store.BytesAsync(hash, cancellationToken);

    public override Task<MappedFile> OpenAsync(StoredFile file, CancellationToken cancellationToken) =>
        Ahead.ContainsKey(file.Hash)
            ? base.OpenAsync(file, cancellationToken)
            : store.OpenAsync(file, cancellationToken);

    public override Task<IDisposable?> AdmitAsync(long bytes, CancellationToken cancellationToken) =>
        store.AdmitAsync(bytes, cancellationToken);
}
