using System.Data;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json;
using Npgsql;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Store;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Verification.Checks;

/// <summary>
/// The database as it stands at one moment, however many runs arrive meanwhile. Nothing in it is taken on trust.
/// </summary>
internal sealed class StoreAuditSource : AuditSource, IAsyncDisposable
{
    private const int RowsInOneFetch = 500;

    private readonly NpgsqlConnection connection;
    private readonly ReadModelCheck readModels;
    private readonly ContentStore contents;

    private StoreAuditSource(
        NpgsqlConnection connection,
        EventStore eventStore,
        ContentStore contents,
        AuditScope scope
    )
    {
        this.connection = connection;
        readModels = new ReadModelCheck(eventStore, connection);
        this.contents = contents;
        Scope = scope;
    }

    public override AuditScope Scope { get; }

    public override ContentSource Contents => contents;

    public static async Task<StoreAuditSource> OpenAsync(
        NpgsqlDataSource database,
        EventStore eventStore,
        AuditScope scope,
        CancellationToken cancellationToken
    )
    {
        // A content store of its own, so that nothing comes from a cache.
        var source = new StoreAuditSource(
            await database.OpenConnectionAsync(cancellationToken),
            eventStore,
            eventStore.Contents.WithEmptyCache(),
            scope
        );
        try
        {
            await source.connection.BeginTransactionAsync(IsolationLevel.RepeatableRead, cancellationToken);
            return source;
        }
        catch
        {
            await source.DisposeAsync();
            throw;
        }
    }

    public override async IAsyncEnumerable<AuditRecord> EntriesAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        await DeclareAsync(cancellationToken);
        List<AuditRecord> portion;
        do
        {
            portion = await FetchAsync(cancellationToken);
            foreach (var record in portion)
                yield return record;
        } while (portion.Count == RowsInOneFetch);
    }

    public override async Task ReadContentsAsync(
        string[] hashes,
        Func<string, Stream, Task> read,
        CancellationToken cancellationToken
    )
    {
        var rest = hashes.ToHashSet();
        await using (
            var command = connection
                .Command("select hash, bytes from contents where hash = any($1)", [hashes])
                .Unhurried()
        )
        {
            await using var rows = await command.ExecuteReaderAsync(
                CommandBehavior.SequentialAccess,
                cancellationToken
            );
            while (await rows.ReadAsync(cancellationToken))
            {
                var hash = await rows.GetFieldValueAsync<string>(0, cancellationToken);
                await using var bytes = await rows.GetStreamAsync(1, cancellationToken);
                await read(hash, bytes);
                rest.Remove(hash);
            }
        }
        // These are in pieces or in S3, if they exist.
        foreach (var hash in hashes.Where(rest.Contains))
        {
            await using var bytes = await contents.ReadUncheckedAsync(hash, cancellationToken);
            if (bytes is not null)
                await read(hash, bytes);
        }
    }

    public override Task CheckShownAsync(
        IReadOnlyList<StreamState> folded,
        Findings findings,
        CancellationToken cancellationToken
    ) => readModels.CompareAsync(folded, findings, cancellationToken);

    public override async Task CheckRestAsync(
        CheckpointChain chain,
        Findings findings,
        CancellationToken cancellationToken
    )
    {
        await readModels.FindUnfoundedAsync(Scope, findings, cancellationToken);
        await using var command = new NpgsqlCommand(
            """
            select * from (values ('mt_events', 'append_only'), ('content_objects', 'append_only'),
                ('contents', 'append_only'), ('contents', 'delete_only_moved'),
                ('content_pieces', 'append_only'), ('content_pieces', 'delete_only_moved')) guards (name, guard)
            where not exists (select from pg_trigger
            where tgrelid = name::regclass and tgname = guard and tgenabled in ('O', 'A'))
            """,
            connection
        );
        await using var rows = await command.ExecuteReaderAsync(cancellationToken);
        while (await rows.ReadAsync(cancellationToken))
            findings.Remark(
                AuditCheck.Guard,
                $"table {rows.GetString(0)}",
                $"Its trigger {rows.GetString(1)} is gone or disabled, so the database no longer refuses changes."
            );
    }

    public async ValueTask DisposeAsync()
    {
        Contents.Dispose();
        await connection.DisposeAsync();
    }

    // Read by position, and not through Dapper, so that the JSON of a million events is never copied into strings.
    private async Task<List<AuditRecord>> FetchAsync(CancellationToken cancellationToken)
    {
        await using var command = connection.Command($"fetch {RowsInOneFetch} from entries", []).Unhurried();
        await using var rows = await command.ExecuteReaderAsync(cancellationToken);
        var records = new List<AuditRecord>();
        while (await rows.ReadAsync(cancellationToken))
            records.Add(Read(rows));
        return records;
    }

    private static AuditRecord Read(NpgsqlDataReader row)
    {
        var stream = row.GetString(0);
        var version = (int)Math.Clamp(row.GetInt64(1), 0, int.MaxValue);
        using var headers = row.GetFieldValue<JsonDocument>(4);
        string? Header(string name) =>
            headers.RootElement is { ValueKind: JsonValueKind.Object } all && all.TryGetProperty(name, out var value)
                ? value.ToString()
                : null;

        var envelope = Encoding.UTF8.GetBytes(Header(UnitOfWork.EnvelopeHeader) ?? "");
        var hash = Sha.Of(envelope);
        var (entry, flaw) = AuditRecord.Open(envelope);
        if (hash != Header(UnitOfWork.HashHeader))
        {
            flaw = "It has been changed: its envelope no longer has the hash that is kept with it.";
        }
        else if (entry is not null)
        {
            using var data = row.GetFieldValue<JsonDocument>(5);
            using var sealedJson = JsonDocument.Parse(envelope);
            (string Name, bool Agrees)[] copies =
            [
                ("stream", entry.Stream == stream),
                ("version", entry.Version == version),
                ("type", sealedJson.RootElement.GetProperty("type").ValueEquals(row.GetString(3))),
                ("data", JsonElement.DeepEquals(sealedJson.RootElement.GetProperty("payload"), data.RootElement)),
                ("time", entry.At.UtcDateTime.ToString("O") == Header("at")),
                ("actor", entry.Actor == Header("actor")),
                ("site", (entry.Site ?? "") == Header("site")),
                ("instrument", (entry.InstrumentId ?? "") == Header("instrument")),
            ];
            flaw = copies.FirstOrDefault(copy => !copy.Agrees).Name is { } name
                ? $"It has been changed or moved: its {name} in the table is not that in its envelope."
                : null;
        }
        return new AuditRecord(stream, version, envelope, hash, entry, flaw, row.GetInt64(2));
    }

    // The condition is AuditScope.Covers and Selects, asked of each stream's first event.
    private async Task DeclareAsync(CancellationToken cancellationToken)
    {
        var isWhole = Scope == AuditScope.Everything;
        const string within = """
            where stream_id in (select stream_id from mt_events where version = 1 and case
                when split_part(stream_id, '/', 1) = any($1) then true
                when split_part(stream_id, '/', 1) = any($2) then $3
                else ($4 or headers ->> 'site' = any($5)) and $6 in ('', headers ->> 'instrument')
                    and ($7 or stream_id in (select unnest($8))) end)
            """;
        object[] values =
        [
            AuditScope.SharedKinds.ToArray(),
            AuditScope.AccountKinds.ToArray(),
            Scope.Accounts,
            Scope.Sites is null,
            Scope.Sites?.ToArray() ?? [],
            Scope.Instrument ?? "",
            Scope.Selection is null,
            Scope.Selection?.Streams.ToArray() ?? [],
        ];
        await connection
            .Command(
                $"""
                declare entries no scroll cursor for
                select coalesce(stream_id, ''), version::bigint, seq_id, type, coalesce(headers, 'null'), data from mt_events {(
                    isWhole ? "" : within
                )}
                order by coalesce(stream_id, '') collate "C", version
                """,
                isWhole ? [] : values
            )
            .RunAsync(cancellationToken);
    }
}
