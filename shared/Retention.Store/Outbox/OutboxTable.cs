using System.Collections.Frozen;
using System.Diagnostics;
using System.Text.Json;
using Marten;
using Npgsql;
using Retention.Contracts.Streams;
using Retention.Store.Events;

namespace Retention.Store.Outbox;

/// <summary>Messages that were committed with their events and have yet to be handed on.</summary>
public sealed class OutboxTable(NpgsqlDataSource database)
{
    private static readonly FrozenDictionary<string, Type> Types = typeof(Message)
        .Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Message)))
        .ToFrozenDictionary(type => type.Name);

    /// <summary>
    /// Hands on the oldest messages, and gives their number. Their rows' removal is committed only afterwards, so a
    /// crash repeats a message but never loses one. One that cannot be handed on waits, longer each time, and blocks no
    /// other.
    /// </summary>
    /// <param name="deliver">
    /// Takes a message and the trace that it belongs to, and tells whether it was handed on.
    /// </param>
    public async Task<int> DrainAsync(
        Lane lane,
        int most,
        Func<Message, string?, Task<bool>> deliver,
        CancellationToken cancellationToken
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        // Losing this commit would only repeat messages, so it need not wait for the disk.
        var taken = await connection
            .Command(
                $"""
                with taken as (
                    delete from outbox
                    where id = any(array(select id from outbox where lane = $1 and due <= now() order by id
                    limit {most} for update skip locked))
                    returning *)
                select id, type, body, trace, created, attempts, set_config('synchronous_commit', 'off', true) as setting
                from taken order by id
                """,
                [(int)lane]
            )
            .RowsAsync<Row>(cancellationToken);
        if (taken.Count == 0)
            return 0;

        var messages = taken.ConvertAll(row => Open(row.Type, row.Body));
        var delivered = await Task.WhenAll(messages.Zip(taken, (message, row) => deliver(message, row.Trace)));
        foreach (var row in taken.Where((_, i) => !delivered[i]))
        {
            await connection
                .Command(
                    """
                    insert into outbox (id, lane, type, body, trace, created, attempts, due) overriding system value
                    values ($1, $2, $3, $4, $5, $6, $7 + 1, now() + least(60, 0.1 * 2 ^ least($7, 10)) * interval '1 s')
                    """,
                    [row.Id, (int)lane, row.Type, row.Body, row.Trace, row.Created, row.Attempts]
                )
                .RunAsync(CancellationToken.None);
        }
        await transaction.CommitAsync(CancellationToken.None);
        return taken.Count;
    }

    /// <summary>Has a message come again in a moment, for a consumer that cannot act on it yet.</summary>
    /// <remarks>Copies merge, or those that each sweep adds would all go round for as long as the wait lasts.</remarks>
    public Task PostponeAsync(Message message, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                insert into outbox (lane, type, body, trace, due) select $1, $2, $3, $4::text, now() + interval '250 ms'
                where not exists (select from outbox where type = $2 and body = $3 and due > now())
                """,
                [
                    (int)OutboxSignal.LaneOf(message),
                    message.GetType().Name,
                    JsonSerializer.Serialize<object>(message, StoredJson.Options),
                    Activity.Current?.Id,
                ]
            )
            .RunAsync(cancellationToken);

    internal static void Queue(IDocumentSession session, List<Message> messages)
    {
        if (messages.Count == 0)
            return;
        session.QueueSqlCommand(
            "insert into outbox (lane, type, body, trace) select *, nullif(?, '') from unnest(?, ?, ?)",
            Activity.Current?.Id ?? "",
            messages.Select(message => (int)OutboxSignal.LaneOf(message)).ToArray(),
            messages.Select(message => message.GetType().Name).ToArray(),
            messages.Select(message => JsonSerializer.Serialize<object>(message, StoredJson.Options)).ToArray()
        );
    }

    private static Message Open(string type, string body) =>
        (Message)JsonSerializer.Deserialize(body, Types[type], StoredJson.Options)!;

    private sealed record Row(
        long Id,
        string Type,
        string Body,
        string? Trace,
        DateTimeOffset Created,
        int Attempts,
        string Setting
    );

    internal sealed class Table : SchemaPart
    {
        // Every row dies within moments, so the table is vacuumed by count and not by share.
        public override string Sql =>
            """
                create table if not exists outbox (
                    id bigint generated always as identity, lane int not null, type text not null, body text not null,
                        trace text,
                    created timestamptz not null default now(), due timestamptz not null default now(),
                        attempts int not null default 0,
                    primary key (id)
                ) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 2000)
                """;
    }
}
