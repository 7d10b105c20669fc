using System.Text.Json;
using MailKit.Net.Smtp;
using Microsoft.Extensions.Logging;
using MimeKit;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Hosting.Workers;
using Retention.ReadModels.Instruments;
using Retention.Science;
using Retention.Store.Events;

namespace Retention.Instruments.Alerting;

/// <summary>Hands the queued e-mails to the mail server, one for each address, so that a bad one stops no other.</summary>
/// <param name="settings">Null if no server is set. Each message then waits, and says so.</param>
internal sealed class MailSender(
    MailSettings? settings,
    WebhookQueue queue,
    EventStore eventStore,
    ILogger<MailSender> log
) : PeriodicJob(TimeSpan.FromSeconds(2), log)
{
    private const int TimeoutMilliseconds = 20_000;
    private const int MaxSubjectLength = 120;

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        while (await queue.DeliverAsync(byMail: true, one => SendAsync(one, cancellationToken), cancellationToken))
            cancellationToken.ThrowIfCancellationRequested();
    }

    private static MimeMessage Compose(Delivery delivery, MailboxAddress from, string? zone)
    {
        var message = JsonSerializer.Deserialize<WebhookMessage>(delivery.Body, ResultJson.Options)!;
        var time = SiteClock.ToZone(message.Timestamp, zone);
        var line = message.Text.ReplaceLineEndings(" ");
        var subject = string.Concat(line.EnumerateRunes().Take(MaxSubjectLength));
        var mail = new MimeMessage
        {
            From = { from },
            To = { new MailboxAddress("", delivery.Mailbox) },
            Subject = subject == line ? subject : $"{subject}…",
            Date = time,
            MessageId = $"{delivery.Id}@{from.Domain}",
            Body = new TextPart("plain") { Text = $"{message.Text}\n\nTime: {SiteClock.Format(time)}\n" },
        };
        // So that no out-of-office reply comes back (RFC 3834).
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        return mail;
    }

    private async Task<string?> SendAsync(Delivery delivery, CancellationToken cancellationToken)
    {
        if (settings is null)
            return "No mail server is set. An operator sets RETENTION_SMTP_HOST and RETENTION_SMTP_FROM.";
        var site = await eventStore.LoadAsync<Laboratory>(delivery.Site, cancellationToken);
        using var client = new SmtpClient { Timeout = TimeoutMilliseconds };
        try
        {
            using var mail = Compose(delivery, settings.From, site?.TimeZone);
            await client.ConnectAsync(settings.Host, settings.Port, settings.Security, cancellationToken);
            if (settings is { User: { } user, Password: { } password })
                await client.AuthenticateAsync(user, password, cancellationToken);
            await client.SendAsync(mail, cancellationToken);
        }
        // MailKit's exceptions share no base, and each is a problem for the administrator to read.
        catch (Exception fault) when (!cancellationToken.IsCancellationRequested)
        {
            return $"The mail server did not take it: {fault.Message.ReplaceLineEndings(" ")}";
        }
        await client.DisconnectAsync(quit: true, CancellationToken.None);
        return null;
    }
}
