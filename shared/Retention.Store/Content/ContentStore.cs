using System.Data;
using Marten;
using Npgsql;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science;

namespace Retention.Store.Content;

/// <summary>
/// Raw files, results, ladders, methods and libraries, each kept once under the SHA-256 of its bytes. Whatever is
/// read is hashed again, and a mismatch is noted in <c>damaged_contents</c>, from which an alert follows.
/// </summary>
/// <remarks>
/// A content lies whole in <c>contents</c>, in <c>content_pieces</c>, or in S3. It only ever moves to S3, so a reader
/// that looks there last cannot miss it.
/// </remarks>
/// <param name="bucket">Null keeps everything in PostgreSQL.</param>
/// <param name="admission">Limits the bytes of large files that are being worked on; null for no limit.</param>
public sealed class ContentStore(NpgsqlDataSource database, S3Bucket? bucket = null, ByteLimiter? admission = null)
    : ContentSource
{
    // Enough requests at once to hide an S3 store's latency.
    internal const int ParallelRequests = 8;

    internal ContentRows Rows { get; } = new(database);

    internal ContentObjects Objects { get; } = new(database, bucket);

    /// <summary>The same content, with nothing remembered, as a verification needs it.</summary>
    public ContentStore WithEmptyCache() => new(database, bucket, admission);

    /// <summary>Those of the contents that exist, by hash.</summary>
    /// <exception cref="InputException">One is damaged.</exception>
    public async Task<Dictionary<string, byte[]>> FindAsync(
        IEnumerable<string> hashes,
        CancellationToken cancellationToken = default
    )
    {
        var found = await FetchAsync([.. hashes.Distinct()], cancellationToken);
        return await RemoveDamagedAsync(found, cancellationToken) is [var first, ..] ? throw Damaged(first) : found;
    }

    /// <summary>
    /// Those that exist and are sound, for work on many runs that one damaged content must not hold up.
    /// </summary>
    public async Task<Dictionary<string, byte[]>> FindSoundAsync(
        IEnumerable<string> hashes,
        CancellationToken cancellationToken = default
    )
    {
        var found = await FetchAsync([.. hashes.Distinct()], cancellationToken);
        await RemoveDamagedAsync(found, cancellationToken);
        return found;
    }

    public async Task<bool> HasAsync(string hash, CancellationToken cancellationToken = default) =>
        await MissingAsync([hash], cancellationToken) is [];

    /// <summary>Whether a content exists and has its hash.</summary>
    public async Task<bool> IsSoundAsync(string hash, CancellationToken cancellationToken)
    {
        await using var content = await ReadUncheckedAsync(hash, cancellationToken);
        return content is not null && await ContentHash.OfAsync(content, cancellationToken) == hash;
    }

    public override async Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default)
    {
        var bytes = await FetchWholeAsync(hash, cancellationToken)
            ?? await FetchOutsideAsync(hash, cancellationToken)
            ?? throw Lost(hash);
        if (Sha.Of(bytes) == hash)
            return bytes;
        await NoteDamageAsync(hash, cancellationToken);
        throw Damaged(hash);
    }

    /// <summary>A stored file, checked before its first byte is given. A large one is read from a temporary file.</summary>
    public async Task<Stream> OpenStreamAsync(StoredFile file, CancellationToken cancellationToken)
    {
        var content = await ReadUncheckedAsync(file.Hash, cancellationToken) ?? throw Lost(file.Hash);
        try
        {
            if (await ContentHash.OfAsync(content, cancellationToken) == file.Hash)
                return content;
            await NoteDamageAsync(file.Hash, cancellationToken);
            throw Damaged(file.Hash).In(file.Name);
        }
        catch
        {
            await content.DisposeAsync();
            throw;
        }
    }

    public override async Task<MappedFile> OpenAsync(StoredFile file, CancellationToken cancellationToken)
    {
        if (file.Length < LargeBytes)
            return await base.OpenAsync(file, cancellationToken);
        await using var content = await OpenStreamAsync(file, cancellationToken);
        return Scratch.Map(content, file.Name);
    }

    public override async Task<IDisposable?> AdmitAsync(long bytes, CancellationToken cancellationToken) =>
        admission is null ? null : await admission.AcquireAsync(bytes, cancellationToken);

    /// <summary>What is kept under a hash, even if it is damaged; null if nothing is.</summary>
    public async Task<Stream?> ReadUncheckedAsync(string hash, CancellationToken cancellationToken) =>
        await Rows.ReadWholeAsync(hash, cancellationToken) ?? await ReadOutsideAsync(hash, cancellationToken);

    /// <summary>Keeps content that no event is committed with, as in a restore.</summary>
    public async Task AddAsync(string hash, ReadOnlyMemory<byte> content, CancellationToken cancellationToken)
    {
        foreach (var bytes in (await StoreOutsideAsync(new() { [hash] = content }, cancellationToken)).Values)
            await database
                .Command("insert into contents values ($1, $2) on conflict do nothing", [hash, bytes])
                .RunAsync(cancellationToken);
    }

    /// <summary>
    /// Stores what belongs in S3 or in pieces, and gives the rest, for <see cref="Queue"/>. This comes before the
    /// commit, so no event ever refers to content that is not safe. A commit that then fails leaves unused content.
    /// </summary>
    internal async Task<Dictionary<string, byte[]>> StoreOutsideAsync(
        Dictionary<string, ReadOnlyMemory<byte>> contents,
        CancellationToken cancellationToken
    )
    {
        var rest = contents
            .Where(pair => StaysWhole(pair.Value))
            .ToDictionary(pair => pair.Key, pair => pair.Value.ToArray());
        var outside = await MissingAsync([.. contents.Keys.Except(rest.Keys)], cancellationToken);
        if (Objects.IsConfigured)
        {
            await Objects.AddAsync(outside.ToDictionary(hash => hash, hash => contents[hash]), cancellationToken);
            return rest;
        }
        foreach (var hash in outside)
            await Rows.AddPiecesAsync(hash, contents[hash], cancellationToken);
        return rest;
    }

    internal static void Queue(IDocumentSession session, Dictionary<string, byte[]> contents)
    {
        // In one order, so that two commits with contents in common cannot deadlock.
        foreach (var (hash, bytes) in contents.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            session.QueueSqlCommand(
                "insert into contents (hash, bytes) values (?, ?) on conflict do nothing",
                hash,
                bytes
            );
    }

    private static KeyNotFoundException Lost(string hash) => new($"The store has lost the content {hash}.");

    private static async Task<byte[]?> BytesOfAsync(Stream? opened, CancellationToken cancellationToken)
    {
        await using var content = opened;
        if (content is null)
            return null;
        var bytes = GC.AllocateUninitializedArray<byte>((int)content.Length);
        await content.ReadExactlyAsync(bytes, cancellationToken);
        return bytes;
    }

    private bool StaysWhole(ReadOnlyMemory<byte> content) =>
        bucket is null
            ? content.Length < LargeBytes
            : content.Length < bucket.Settings.SmallDocumentBytes && content.Span.StartsWith((byte)'{');

    private async Task<List<string>> MissingAsync(string[] hashes, CancellationToken cancellationToken)
    {
        if (hashes.Length == 0)
            return [];
        return await database
            .Command(
                """
                select wanted from unnest((select $1)) wanted
                where not (exists (select from contents where hash = wanted)
                    or exists (select from content_pieces where hash = wanted)
                    or exists (select from content_objects where hash = wanted))
                """,
                [hashes]
            )
            .RowsAsync<string>(cancellationToken);
    }

    private async Task<Stream?> ReadOutsideAsync(string hash, CancellationToken cancellationToken)
    {
        if (await Rows.ReadPiecesAsync(hash, cancellationToken) is { } pieces)
            return pieces;
        return await Objects.FindAsync(hash, cancellationToken) is { } stored
            ? await Objects.ReadAsync(stored, cancellationToken)
            : null;
    }

    private async Task<byte[]?> FetchOutsideAsync(string hash, CancellationToken cancellationToken) =>
        await BytesOfAsync(await ReadOutsideAsync(hash, cancellationToken), cancellationToken);

    // Not as an array of one: PostgreSQL would plan a search for an array afresh each time.
    private async Task<byte[]?> FetchWholeAsync(string hash, CancellationToken cancellationToken)
    {
        await using var command = database.Command("select bytes from contents where hash = $1", [hash]);
        await using var rows = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellationToken);
        return await rows.ReadAsync(cancellationToken)
            ? await rows.GetFieldValueAsync<byte[]>(0, cancellationToken)
            : null;
    }

    private async Task<Dictionary<string, byte[]>> FetchAsync(string[] hashes, CancellationToken cancellationToken)
    {
        var found = new Dictionary<string, byte[]>();
        await using (var command = database.Command("select hash, bytes from contents where hash = any($1)", [hashes]))
        {
            await using var rows = await command.ExecuteReaderAsync(
                CommandBehavior.SequentialAccess,
                cancellationToken
            );
            while (await rows.ReadAsync(cancellationToken))
            {
                var hash = await rows.GetFieldValueAsync<string>(0, cancellationToken);
                found[hash] = await rows.GetFieldValueAsync<byte[]>(1, cancellationToken);
            }
        }
        string[] outside = [.. hashes.Except(found.Keys)];
        var objects = await Objects.FindAsync(outside, cancellationToken);
        async Task<byte[]?> FetchOneAsync(string hash) =>
            objects.TryGetValue(hash, out var stored)
                ? await BytesOfAsync(await Objects.ReadAsync(stored, cancellationToken), cancellationToken)
                : await FetchOutsideAsync(hash, cancellationToken);
        foreach (var group in outside.Chunk(ParallelRequests))
        {
            var fetched = await Task.WhenAll(group.Select(FetchOneAsync));
            foreach (var (hash, bytes) in group.Zip(fetched).Where(pair => pair.Second is not null))
                found[hash] = bytes!;
        }
        return found;
    }

    private async Task<List<string>> RemoveDamagedAsync(
        Dictionary<string, byte[]> found,
        CancellationToken cancellationToken
    )
    {
        var damaged = found.Keys.Where(hash => Sha.Of(found[hash]) != hash).ToList();
        foreach (var hash in damaged)
        {
            found.Remove(hash);
            await NoteDamageAsync(hash, cancellationToken);
        }
        return damaged;
    }

    private Task<int> NoteDamageAsync(string hash, CancellationToken cancellationToken) =>
        database
            .Command("insert into damaged_contents (hash) values ($1) on conflict do nothing", [hash])
            .RunAsync(cancellationToken);
}
