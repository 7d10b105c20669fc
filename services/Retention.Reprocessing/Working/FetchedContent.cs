using Retention.Store.Content;

namespace Retention.Reprocessing.Working;

/// <summary>Content that was fetched ahead in one query, with the store behind it for the rest.</summary>
internal sealed class FetchedContent(ContentStore store) : ContentSource(store)
{
    private Dictionary<string, byte[]> fetched = [];

    /// <summary>Fetches these, and lets go of those fetched before.</summary>
    public async Task FetchAsync(IEnumerable<string> hashes, CancellationToken cancellation) => fetched = await store.FindAsync(hashes, cancellation);

    public override Task<byte[]> BytesAsync(string hash, CancellationToken cancellation = default) =>
        fetched.TryGetValue(hash, out var bytes) ? Task.FromResult(bytes) : store.BytesAsync(hash, cancellation);
}
