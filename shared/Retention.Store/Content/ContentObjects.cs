using Npgsql;
using Retention.Science;
using ZstdSharp;

namespace Retention.Store.Content;

/// <summary>A row of <c>content_objects</c>: where in the bucket a content lies.</summary>
/// <param name="Length">Before compression.</param>
/// <param name="Version">Object Lock protects a version, not a key, so this one is read whatever is laid over it.</param>
internal sealed record ContentObject(string Hash, long Length, string Key, string? Version);

/// <summary>Content in the S3 store. An object counts only once <c>content_objects</c> lists it.</summary>
/// <param name="bucket">Null if this process has none.</param>
internal sealed class ContentObjects(NpgsqlDataSource database, S3Bucket? bucket)
{
    public const string Insert = "insert into content_objects values ($1, $2, $3, $4) on conflict do nothing";

    private const string Compressed = ".zst";

    // zstd's own default. Higher levels cost several times the processor for a few percent.
    private const int Level = 3;

    // Compression pays if it leaves less than this share.
    private const double MaxCompressedShare = 0.9;

    public bool IsConfigured => bucket is not null;

    public S3Bucket Bucket =>
        bucket
        ?? throw new ContentUnavailableException(
            $"This store keeps content in S3, and {S3Settings.UrlVariable} is not set."
        )
        {
            IsRefusal = true,
        };

    public BucketCheck Check => new(database, Bucket);

    public Task<ContentObject?> FindAsync(string hash, CancellationToken cancellationToken) =>
        database
            .Command("select * from content_objects where hash = $1", [hash])
            .ValueAsync<ContentObject>(cancellationToken);

    /// <summary>Those of the contents that are listed, by hash.</summary>
    public async Task<Dictionary<string, ContentObject>> FindAsync(string[] hashes, CancellationToken cancellationToken)
    {
        if (hashes.Length == 0)
            return [];
        var rows = await database
            .Command("select * from content_objects where hash = any((select $1)::text[])", [hashes])
            .RowsAsync<ContentObject>(cancellationToken);
        return rows.ToDictionary(row => row.Hash);
    }

    /// <summary>Whether the store has any content in S3.</summary>
    public Task<bool> AnyAsync(CancellationToken cancellationToken) =>
        database.Command("select exists (select from content_objects)", []).ValueAsync<bool>(cancellationToken);

    /// <summary>Writes objects, by hash, and lists them all at once.</summary>
    public async Task AddAsync(Dictionary<string, ReadOnlyMemory<byte>> contents, CancellationToken cancellationToken)
    {
        if (contents.Count == 0)
            return;
        List<ContentObject> written = [];
        // In one order, so that two writers with contents in common cannot deadlock.
        foreach (
            var group in contents.OrderBy(pair => pair.Key, StringComparer.Ordinal).Chunk(ContentStore.ParallelRequests)
        )
            written.AddRange(
                await Task.WhenAll(
                    group.Select(pair => WriteAsync(pair.Key, pair.Value, readsBack: false, cancellationToken))
                )
            );
        await database
            .Command(
                "insert into content_objects select * from unnest($1, $2, $3, $4) on conflict do nothing",
                [
                    written.Select(one => one.Hash).ToArray(),
                    written.Select(one => one.Length).ToArray(),
                    written.Select(one => one.Key).ToArray(),
                    written.Select(one => one.Version).ToArray(),
                ]
            )
            .RunAsync(cancellationToken);
    }

    /// <summary>Writes an object, and does not list it. One that is there already is always read back.</summary>
    /// <exception cref="InputException">The bucket holds other bytes under its key.</exception>
    public async Task<ContentObject> WriteAsync(
        string hash,
        ReadOnlyMemory<byte> content,
        bool readsBack,
        CancellationToken cancellationToken
    )
    {
        await Check.BeforeWritingAsync(cancellationToken);
        await using var compressed = await Scratch.FillAsync(content.Length, output => CompressAsync(content, output));
        var pays = compressed.Length < MaxCompressedShare * content.Length;
        await using var plain = pays
            ? null
            : await Scratch.FillAsync(content.Length, copy => copy.WriteAsync(content).AsTask());
        var key = $"{hash[..2]}/{hash}{(pays ? Compressed : "")}";
        var (isWritten, version) = await Bucket.PutOnceAsync(key, plain ?? compressed, cancellationToken);
        var written = new ContentObject(hash, content.Length, key, version);
        if (isWritten && !readsBack)
            return written;

        var found = await ReadWithVersionAsync(written, cancellationToken);
        await using var back = found?.Content;
        if (back is null || await ContentHash.OfAsync(back, cancellationToken) != hash)
            throw new InputException(
                $"The S3 store {Bucket.Settings.Url} does not hold the right bytes under the key {key}, "
                    + "so this content was not stored there. Have its administrator remove that object."
            );
        return written with { Version = found!.Value.Version };
    }

    /// <summary>The content, not yet checked against its hash; null if the bucket has lost it.</summary>
    public async Task<Stream?> ReadAsync(ContentObject stored, CancellationToken cancellationToken) =>
        (await ReadWithVersionAsync(stored, cancellationToken))?.Content;

    private async Task<(Stream Content, string? Version)?> ReadWithVersionAsync(
        ContentObject stored,
        CancellationToken cancellationToken
    )
    {
        if (await Bucket.GetAsync(stored.Key, stored.Version, stored.Length, cancellationToken) is not { } found)
            return null;
        if (!stored.Key.EndsWith(Compressed, StringComparison.Ordinal))
            return found;
        await using var body = found.Body;
        return (
            await Scratch.FillAsync(stored.Length, output => DecompressAsync(body, output, stored.Length)),
            found.Version
        );
    }

    private static async Task CompressAsync(ReadOnlyMemory<byte> content, Stream output)
    {
        await using var compressor = new CompressionStream(output, Level, leaveOpen: true);
        // Knowing the size, zstd takes less memory for a small content.
        compressor.SetPledgedSrcSize((ulong)content.Length);
        await compressor.WriteAsync(content);
    }

    private static async Task DecompressAsync(Stream compressed, Stream output, long length)
    {
        await using var decompressor = new DecompressionStream(compressed, leaveOpen: true);
        var block = new byte[64 << 10];
        try
        {
            while (output.Length <= length && await decompressor.ReadAsync(block) is > 0 and var count)
                await output.WriteAsync(block.AsMemory(0, count));
        }
        catch (Exception damage) when (damage is ZstdException or EndOfStreamException)
        {
            // What has been unpacked so far has another hash, and is reported like any other damage.
        }
    }
}
