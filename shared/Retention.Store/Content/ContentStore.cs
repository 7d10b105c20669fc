using System.Data;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Store.Events;

namespace Retention.Store.Content;

/// <summary>
/// Raw files, results, ladders, methods and libraries, each kept once under the SHA-256 of its bytes. Whatever is
/// read is hashed again, and a mismatch is noted in <c>damaged_contents</c>, from which an alert follows.
/// </summary>
public sealed class ContentStore(NpgsqlDataSource database) : ContentSource
{
    /// <summary>Those of the contents that exist, by hash.</summary>
    /// <exception cref="InputException">One is damaged.</exception>
    public async Task<Dictionary<string, byte[]>> FindAsync(
        IEnumerable<string> hashes,
        CancellationToken cancellationToken = default
    )
    {
        var found = await FetchAsync(hashes, cancellationToken);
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
        var found = await FetchAsync(hashes, cancellationToken);
        await RemoveDamagedAsync(found, cancellationToken);
        return found;
    }

    public Task<bool> HasAsync(string hash, CancellationToken cancellationToken = default) =>
        database.Command("select true from contents where hash = $1", [hash]).ValueAsync<bool>(cancellationToken);

    public override async Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default)
    {
        var bytes = await FetchAsync(hash, cancellationToken);
        if (Sha.Of(bytes) == hash)
            return bytes;
        await NoteDamageAsync(hash, cancellationToken);
        throw Damaged(hash);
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

    // Not as an array of one: PostgreSQL would plan a search for an array afresh each time.
    private async Task<byte[]> FetchAsync(string hash, CancellationToken cancellationToken)
    {
        await using var command = database.Command("select bytes from contents where hash = $1", [hash]);
        await using var rows = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellationToken);
        return await rows.ReadAsync(cancellationToken)
            ? await rows.GetFieldValueAsync<byte[]>(0, cancellationToken)
            : throw new KeyNotFoundException($"The store has lost the content {hash}.");
    }

    private async Task<Dictionary<string, byte[]>> FetchAsync(
        IEnumerable<string> hashes,
        CancellationToken cancellationToken
    )
    {
        await using var command = database.Command(
            "select hash, bytes from contents where hash = any($1)",
            [hashes.Distinct().ToArray()]
        );
        await using var rows = await command.ExecuteReaderAsync(CommandBehavior.SequentialAccess, cancellationToken);
        var found = new Dictionary<string, byte[]>();
        while (await rows.ReadAsync(cancellationToken))
        {
            var hash = await rows.GetFieldValueAsync<string>(0, cancellationToken);
            found[hash] = await rows.GetFieldValueAsync<byte[]>(1, cancellationToken);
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

    internal sealed class Table : SchemaPart
    {
        // LZ4 unpacks a trace several times faster than the default; a server built without it keeps the default.
        public override string Sql =>
            $"""
                create table if not exists contents (hash text collate "C" primary key, bytes bytea not null);
                do $$ begin alter table contents alter bytes
                    set compression lz4; exception when feature_not_supported then null; end $$;
                create table if not exists damaged_contents (hash text collate "C" primary key,
                    is_located boolean not null default false);
                {AppendOnly.Guard("contents")}
                """;
    }
}
