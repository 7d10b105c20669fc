using System.Text.Json;
using Npgsql;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Science;
using Retention.Store;
using Retention.Store.Events;

namespace Retention.ReadModels.Instruments;

/// <summary>A message on its way to a webhook or an e-mail address.</summary>
/// <param name="Id">The same in every attempt, so that the receiver can drop repeats.</param>
/// <param name="Mailbox">The e-mail address; empty for a webhook, which has the URL and the secret instead.</param>
/// <param name="Body">A <see cref="WebhookMessage"/> as JSON.</param>
public sealed record Delivery(Guid Id, string Site, string Mailbox, string Url, string Secret, string Body);

/// <summary>Where alerts go, and the messages that have yet to get there. They are committed with their alerts.</summary>
/// <remarks>
/// A row of <c>webhook</c> is one destination, known by its site's id and its mailbox. The site is empty for the webhook
/// of all sites, and the mailbox is empty for any webhook.
/// </remarks>
public sealed class WebhookQueue(NpgsqlDataSource database)
{
    /// <param name="site">Null for the webhook of all sites.</param>
    /// <param name="url">Null removes the webhook, and what waits for it.</param>
    public static void SetWebhook(UnitOfWork unitOfWork, string? site, Uri? url, string secret)
    {
        var key = KeyOf(site);
        unitOfWork.Execute("delete from webhook where site = ? and mailbox = ''", key);
        if (url is null)
        {
            unitOfWork.Execute("delete from webhook_messages where site = ? and mailbox = ''", key);
            return;
        }
        unitOfWork.Execute("update webhook_messages set due = now() where site = ? and mailbox = ''", key);
        unitOfWork.Execute("insert into webhook (site, url, secret) values (?, ?, ?)", key, url.AbsoluteUri, secret);
    }

    /// <summary>Changes a site's e-mail addresses. What waits for one that goes is dropped.</summary>
    public static void SetMailboxes(UnitOfWork unitOfWork, Laboratory site, IReadOnlyList<string> addresses)
    {
        foreach (var gone in site.MailAddresses.Except(addresses))
        {
            unitOfWork.Execute("delete from webhook where site = ? and mailbox = ?", site.Id, gone);
            unitOfWork.Execute("delete from webhook_messages where site = ? and mailbox = ?", site.Id, gone);
        }
        foreach (var added in addresses.Except(site.MailAddresses))
            unitOfWork.Execute(
                "insert into webhook (site, mailbox, url, secret) values (?, ?, '', '')",
                site.Id,
                added
            );
    }

    /// <summary>Queues a message for the webhook of all sites, and for every destination of its own site.</summary>
    public static void Add(UnitOfWork unitOfWork, WebhookMessage message) =>
        unitOfWork.Execute(
            "insert into webhook_messages (body, site, mailbox) select ?, site, mailbox from webhook where site in ('', ?)",
            JsonSerializer.Serialize(message, ResultJson.Options),
            KeyOf(message.Data?.Site)
        );

    /// <summary>Queues a test message for one webhook, or for one site's e-mail addresses.</summary>
    /// <param name="site">Null for the webhook of all sites.</param>
    public static void AddTest(UnitOfWork unitOfWork, string? site, bool byMail, DateTimeOffset now)
    {
        var text = $"Retention will send {(site is null ? "its alerts" : $"the alerts of {site}")} here.";
        // Whoever tests has commonly just mended something, and what waits might otherwise wait for an hour more.
        unitOfWork.Execute(
            """
            update webhook_messages set due = now() where id in (
                select id from webhook_messages where site = ? and (mailbox <> '') = ? for update skip locked)
            """,
            KeyOf(site),
            byMail
        );
        unitOfWork.Execute(
            """
            insert into webhook_messages (body, site, mailbox)
            select ?, site, mailbox from webhook where site = ? and (mailbox <> '') = ?
            """,
            JsonSerializer.Serialize(new WebhookMessage("test", now, text, null), ResultJson.Options),
            KeyOf(site),
            byMail
        );
    }

    /// <param name="site">Null for the webhook of all sites.</param>
    public async Task<WebhookView> WebhookAsync(string? site, CancellationToken cancellationToken)
    {
        if ((await DestinationsAsync(site, cancellationToken)).Find(row => row.Mailbox == "") is not { } hook)
            return new(null, 0, null, null);
        return new(new Uri(hook.Url).Authority, hook.Waiting, hook.Delivered, hook.Problem) { Dropped = hook.Dropped };
    }

    public async Task<IReadOnlyList<MailRecipient>> MailboxesAsync(string site, CancellationToken cancellationToken) =>
        [
            .. (await DestinationsAsync(site, cancellationToken))
                .Where(row => row.Mailbox != "")
                .Select(row => new MailRecipient(row.Mailbox, row.Waiting, row.Delivered, row.Problem)
                {
                    Dropped = row.Dropped,
                }),
        ];

    /// <summary>For each destination whose last attempt failed, its site's id; empty for the webhook of all sites.</summary>
    public Task<List<string>> FailingAsync(CancellationToken cancellationToken) =>
        database.Command("select site from webhook where problem is not null", []).RowsAsync<string>(cancellationToken);

    /// <summary>
    /// Makes one attempt at a message that is due, and tells whether there was one. After a failure it waits twice as
    /// long each time, up to an hour, and after three days it is dropped, and counted.
    /// </summary>
    /// <param name="send">Gives the problem, or null on success.</param>
    public async Task<bool> DeliverAsync(
        bool byMail,
        Func<Delivery, Task<string?>> send,
        CancellationToken cancellationToken
    )
    {
        await using var connection = await database.OpenConnectionAsync(cancellationToken);
        await using var transaction = await connection.BeginTransactionAsync(cancellationToken);
        // First attempts go first, so that one site's dead webhook does not hold back the alerts of the others.
        var delivery = await connection
            .Command(
                """
                select m.id, site, mailbox, url, secret, body from webhook_messages m join webhook using (site, mailbox)
                where due <= now() and (mailbox <> '') = $1 order by attempts, created
                limit 1 for update of m skip locked
                """,
                [byMail]
            )
            .ValueAsync<Delivery>(cancellationToken);
        if (delivery is null)
            return false;
        var problem = await send(delivery);
        var gone = await connection
            .Command(
                """
                with gone as (delete from webhook_messages
                              where id = $1 and ($2::text is null or created < now() - interval '3 days') returning id),
                     later as (update webhook_messages
                               set attempts = attempts + 1,
                                   due = now() + least(3600, 2 ^ least(attempts, 12)) * interval '1 s'
                               where id = $1 and $2 is not null and created >= now() - interval '3 days')
                select count(*)::int from gone
                """,
                [delivery.Id, problem]
            )
            .ValueAsync<int>(CancellationToken.None);
        await transaction.CommitAsync(CancellationToken.None);
        // Apart, since changing a destination locks the two tables in the other order.
        await connection
            .Command(
                """
                update webhook set problem = $1::text, delivered = case when $1 is null then now() else delivered end,
                    dropped = dropped + $4
                where site = $2 and mailbox = $3
                """,
                [problem, delivery.Site, delivery.Mailbox, problem is null ? 0 : gone]
            )
            .RunAsync(CancellationToken.None);
        return true;
    }

    private static string KeyOf(string? site) => site is null ? "" : Names.IdOf(site);

    private Task<List<Destination>> DestinationsAsync(string? site, CancellationToken cancellationToken) =>
        database
            .Command(
                """
                select mailbox, url, delivered, problem, dropped,
                    (select count(*)::int from webhook_messages m where (m.site, m.mailbox) = (w.site, w.mailbox)) as waiting
                from webhook w where site = $1 order by mailbox
                """,
                [KeyOf(site)]
            )
            .RowsAsync<Destination>(cancellationToken);

    internal sealed class Tables : SchemaPart
    {
        public override string Sql =>
            """
                create table if not exists webhook (url text not null, secret text not null, delivered timestamptz,
                    problem text);
                create table if not exists webhook_messages (
                    id uuid primary key default gen_random_uuid(), body text not null,
                        created timestamptz not null default clock_timestamp(),
                    due timestamptz not null default now(), attempts int not null default 0);
                alter table webhook add column if not exists site text not null default '',
                    add column if not exists mailbox text not null default '',
                    add column if not exists dropped int not null default 0;
                alter table webhook_messages add column if not exists site text not null default '',
                    add column if not exists mailbox text not null default ''
                """;
    }

    private sealed record Destination(
        string Mailbox,
        string Url,
        DateTimeOffset? Delivered,
        string? Problem,
        int Dropped,
        int Waiting
    );
}
