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
        var taken = new List<(long Id, Message Message, string? Trace)>();
        await using (var take = new NpgsqlCommand(
            "select id, type, body, trace from outbox where lane = $1 and due <= now() order by id limit $2 for update skip locked", connection))
        {
            take.Parameters.AddWithValue((int)lane);
            take.Parameters.AddWithValue(most);
            await using var rows = await take.ExecuteReaderAsync(cancellation);
            while (await rows.ReadAsync(cancellation))
            {
                var message = (Message)JsonSerializer.Deserialize(rows.GetString(2), Types[rows.GetString(1)], StoredJson.Options)!;
                taken.Add((rows.GetInt64(0), message, rows.IsDBNull(3) ? null : rows.GetString(3)));
            }
        }
        if (taken.Count == 0)
            return 0;

        var delivered = await Task.WhenAll(taken.Select(row => deliver(row.Message, row.Trace)));
        // Losing this commit would only repeat messages, so it need not wait for the disk.
        await using var finish = new NpgsqlCommand(
            """
            with gone as (delete from outbox where id = any($1)),
                 later as (update outbox set attempts = attempts + 1, due = now() + least(60, 0.1 * 2 ^ least(attempts, 10)) * interval '1 s'
                           where id = any($2))
            select set_config('synchronous_commit', 'off', true)
            """, connection);
        finish.Parameters.AddWithValue(taken.Where((_, i) => delivered[i]).Select(row => row.Id).ToArray());
        finish.Parameters.AddWithValue(taken.Where((_, i) => !delivered[i]).Select(row => row.Id).ToArray());
        await finish.ExecuteNonQueryAsync(CancellationToken.None);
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
