using Marten;
using Npgsql;
using Retention.Store.Events;

namespace Retention.Store.Content;

/// <summary>
/// Raw files, results, ladders, methods and libraries, each kept once under the SHA-256 of its bytes.
/// </summary>
public sealed class ContentStore(NpgsqlDataSource database) : ContentSource
{
    /// <summary>Those of the contents that exist, by hash.</summary>
    public async Task<Dictionary<string, byte[]>> FindAsync(
        IEnumerable<string> hashes,
        CancellationToken cancellationToken = default
    )
    {
        await using var command = database.Command(
            "select hash, bytes from contents where hash = any($1)",
            [hashes.Distinct().ToArray()]
        );
        await using var rows = await command.ExecuteReaderAsync(
            System.Data.CommandBehavior.SequentialAccess,
            cancellationToken
        );
        var found = new Dictionary<string, byte[]>();
        while (await rows.ReadAsync(cancellationToken))
            found[await rows.GetFieldValueAsync<string>(0, cancellationToken)] = await rows.GetFieldValueAsync<byte[]>(
                1,
                cancellationToken
            );
        return found;
    }

    public Task<bool> HasAsync(string hash, CancellationToken cancellationToken = default) =>
        database.Command("select true from contents where hash = $1", [hash]).ValueAsync<bool>(cancellationToken);

    // Not through FindAsync: PostgreSQL would plan a search for an array afresh each time.
    public override async Task<byte[]> BytesAsync(string hash, CancellationToken cancellationToken = default)
    {
        await using var command = database.Command("select bytes from contents where hash = $1", [hash]);
        await using var rows = await command.ExecuteReaderAsync(
            System.Data.CommandBehavior.SequentialAccess,
            cancellationToken
        );
        return await rows.ReadAsync(cancellationToken)
            ? await rows.GetFieldValueAsync<byte[]>(0, cancellationToken)
            : throw new KeyNotFoundException($"The store has lost the content {hash}.");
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

    internal sealed class Table : SchemaPart
    {
        // LZ4 unpacks a trace several times faster than the default; a server built without it keeps the default.
        public override string Sql =>
            $"""
                create table if not exists contents (hash text collate "C" primary key, bytes bytea not null);
                do $$ begin alter table contents alter bytes
                    set compression lz4; exception when feature_not_supported then null; end $$;
                {AppendOnly.Guard("contents")}
                """;
    }
}
