using System.Collections.Frozen;
using System.Diagnostics;
using System.Text.Json;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store.Journaling;

namespace Retention.Store.Outbox;

/// <summary>Messages that were committed with their events and have yet to be handed on.</summary>
public sealed class OutboxTable(NpgsqlDataSource database)
{
    private static readonly FrozenDictionary<string, Type> Types = typeof(Message).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Message)))
        .ToFrozenDictionary(type => type.Name);

    /// <summary>
    /// Hands on the oldest messages, and gives their number. Their rows stay locked meanwhile and go only afterwards, so a crash
    /// repeats a message but never loses one. One that cannot be handed on waits, longer each time, and blocks no other.
    /// </summary>
    /// <param name="deliver">Takes a message and the trace that it belongs to, and tells whether it was handed on.</param>
    public async Task<int> DrainAsync(Lane lane, int most, Func<Message, string?, Task<bool>> deliver, CancellationToken cancellation)
    {
        await using var connection = await database.OpenConnectionAsync(cancellation);
        await using var transaction = await connection.BeginTransactionAsync(cancellation);
        var taken = await connection
            .Command("select id, type, body, trace from outbox where lane = $1 and due <= now() order by id limit $2 for update skip locked", [(int)lane, most])
            .RowsAsync(row => (Id: row.GetInt64(0), Message: Open(row.GetString(1), row.GetString(2)), Trace: row.TextAt(3)), cancellation);
        if (taken.Count == 0)
            return 0;

        var delivered = await Task.WhenAll(taken.Select(row => deliver(row.Message, row.Trace)));
        long[] Ids(bool wasDelivered) => [.. taken.Where((_, i) => delivered[i] == wasDelivered).Select(row => row.Id)];
        // Losing this commit would only repeat messages, so it need not wait for the disk.
        await connection.Command(
            """
            with gone as (delete from outbox where id = any($1)),
                 later as (update outbox set attempts = attempts + 1, due = now() + least(60, 0.1 * 2 ^ least(attempts, 10)) * interval '1 s'
                           where id = any($2))
            select set_config('synchronous_commit', 'off', true)
            """, [Ids(true), Ids(false)]).RunAsync(CancellationToken.None);
        await transaction.CommitAsync(CancellationToken.None);
        return taken.Count;
    }

    internal static void Queue(IDocumentSession session, List<Message> messages)
    {
        if (messages.Count == 0)
            return;
        session.QueueSqlCommand(
            "insert into outbox (lane, type, body, trace) select *, nullif(?, '') from unnest(?, ?, ?)",
            Activity.Current?.Id ?? "",
            messages.Select(message => (int)OutboxSignal.LaneOf(message)).ToArray(),
            messages.Select(message => message.GetType().Name).ToArray(),
            messages.Select(message => JsonSerializer.Serialize<object>(message, StoredJson.Options)).ToArray());
    }

    private static Message Open(string type, string body) => (Message)JsonSerializer.Deserialize(body, Types[type], StoredJson.Options)!;

    private sealed class Table : SchemaPart
    {
        // Every row dies within moments, so the table is vacuumed by count and not by share.
        public override string Sql => """
            create table if not exists outbox (
                id bigint generated always as identity, lane int not null, type text not null, body text not null, trace text,
                created timestamptz not null default now(), due timestamptz not null default now(), attempts int not null default 0,
                primary key (id)
            ) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000)
            """;
    }
}
