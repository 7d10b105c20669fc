using System.Text.Json;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Science;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Instruments;

/// <summary>A message on its way to the webhook.</summary>
/// <param name="Id">The same in every attempt, so that the receiver can drop repeats.</param>
public sealed record Delivery(Guid Id, Uri Url, string Secret, string Body);

/// <summary>
/// The webhook's address and secret, and the messages that it has yet to receive. They are committed with their alerts.
/// </summary>
public sealed class WebhookQueue(NpgsqlDataSource database, EventStore eventStore)
{
    /// <param name="url">Null removes the webhook, and what waits for it.</param>
    public static void Set(UnitOfWork unitOfWork, Uri? url, string secret)
    {
        unitOfWork.Execute("delete from webhook");
        if (url is null)
            unitOfWork.Execute("delete from webhook_messages");
        else
            unitOfWork.Execute(
                """
                with woken as (update webhook_messages set due = now()) insert into webhook (url, secret) values (?, ?)
                """,
                url.AbsoluteUri,
                secret
            );
    }

    /// <summary>Queues a message, if there is a webhook.</summary>
    public static void Add(UnitOfWork unitOfWork, WebhookMessage message) =>
        unitOfWork.Execute(
            "insert into webhook_messages (body) select ? from webhook",
            JsonSerializer.Serialize(message, ResultJson.Options)
        );

    public async Task<WebhookView> ViewAsync(CancellationToken cancellationToken)
    {
        var host = (await eventStore.LoadAsync<AlertWebhook>(AlertWebhook.Only, cancellationToken))?.Host;
        var rows = await database
            .CreateCommand("select (select count(*)::int from webhook_messages), delivered, problem from webhook")
            .RowsAsync<(int Waiting, DateTimeOffset? Delivered, string? Problem)>(cancellationToken);
        return rows is [var row] ? new(host, row.Waiting, row.Delivered, row.Problem) : new(null, 0, null, null);
    }

    /// <summary>
    /// Makes one attempt at the oldest message that is due, and tells whether there was one. After a failure it waits
    /// twice as long each time, up to an hour, and after three days it is dropped.
    /// </summary>
    /// <param name="send">Gives the problem, or null on success.</param>
    public async Task<bool> DeliverAsync(Func<Delivery, Task<string?>> send, CancellationToken cancellationToken)
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        var due = await new NpgsqlCommand(
            """
            select m.id, url, secret, body from webhook_messages m, webhook where due <= now() order by created
            limit 1 for update of m skip locked
            """,
            connection
        ).RowsAsync<(Guid Id, string Url, string Secret, string Body)>(cancellationToken);
        if (due is not [var message])
            return false;
        var delivery = new Delivery(message.Id, new Uri(message.Url), message.Secret, message.Body);
        var problem = await send(delivery);
        await connection
            .Command(
                """
                with gone as (delete from webhook_messages
                where id = $1 and ($2::text is null or created < now() - interval '3 days')),
                     later as (update webhook_messages
                         set attempts = attempts + 1, due = now() + least(3600, 2 ^ least(attempts,
                         12)) * interval '1 s'
                               where id = $1 and $2 is not null and created >= now() - interval '3 days')
                select
                """,
                [delivery.Id, problem]
            )
            .RunAsync(CancellationToken.None);
        await transaction.CommitAsync(CancellationToken.None);
        // Apart, since setting the webhook locks the two tables in the other order.
        await connection
            .Command(
                "update webhook set problem = $1::text, delivered = case when $1 is null then now() else delivered end",
                [problem]
            )
            .RunAsync(CancellationToken.None);
        return true;
    }

    internal sealed class Tables : SchemaPart
    {
        public override string Sql =>
            """
                create table if not exists webhook (url text not null, secret text not null, delivered timestamptz,
                    problem text);
                create table if not exists webhook_messages (
                    id uuid primary key default gen_random_uuid(), body text not null,
                        created timestamptz not null default clock_timestamp(),
                    due timestamptz not null default now(), attempts int not null default 0)
                """;
    }
}
