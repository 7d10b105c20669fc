using System.Net;
using System.Text.Json;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Hosting.Database;
using Retention.Instruments.Alerting;
using Retention.Platform.Tests.Fleet;
using Retention.Science;

namespace Retention.Platform.Tests.Sites;

public sealed class SiteAlertTests
{
    [Fact]
    public async Task An_alert_reaches_its_own_sites_webhook_and_mail_although_the_mail_server_was_down()
    {
        await using var hook = await Listener.StartAsync();
        await using var smtp = new MailServer();
        await using var server = await new RunningServer
        {
            Variables =
            {
                ["RETENTION_SMTP_HOST"] = "127.0.0.1",
                ["RETENTION_SMTP_PORT"] = $"{smtp.Port}",
                ["RETENTION_SMTP_SECURITY"] = "none",
                ["RETENTION_SMTP_FROM"] = "Retention <alerts@lab.example>",
            },
        }.StartAsync();
        var admin = server.Admin;
        await admin.PostAsync<WebhookView>("webhook", new SetWebhook($"{hook.Url}/all"));
        foreach (var site in (AddSite[])[new("Ōsaka", "Asia/Tokyo"), new("Basel", "Europe/Zurich")])
        {
            await admin.PostAsync<AddSite>("sites", site);
            await admin.PostAsync<WebhookView>(
                $"webhook?site={site.Name}",
                new SetWebhook($"{hook.Url}/{site.TimeZone}")
            );
        }
        var local = (await admin.AddPersonAsync(new Grant(Role.Administrator, "Ōsaka"))).Api;
        await admin.PostAsync<SiteView>("sites/Basel/mail", new SetMailAddresses(["basel@lab.example"]));
        await local.PostAsync<SiteView>(
            "sites/Ōsaka/mail",
            new SetMailAddresses(["qc@lab.example", "head@lab.example"])
        );
        (await local.PostAsync("webhook?site=Ōsaka", new SetWebhook(hook.Url, "Mine"))).Refused(
            HttpStatusCode.Forbidden
        );
        foreach (var wrong in (string[])["qc", "a@lab.example, b@lab.example", "a@lab.example\r\nBcc: b@lab.example"])
            (await local.PostAsync("sites/Ōsaka/mail", new SetMailAddresses([wrong], "Typo"))).Refused(
                HttpStatusCode.UnprocessableEntity
            );

        await admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument("GC-1", "Ōsaka"));
        await admin.PostAsync<InstrumentDetail>(
            "instruments/GC-1/monitoring",
            new ChangeMonitoring("At once", SilenceHours: 1e-9)
        );
        Task<SiteView> MailUntilAsync(Func<MailRecipient, bool> holds) =>
            Until.ValueAsync(() => local.GetAsync<SiteView>("sites/Ōsaka"), site => site.Mail.All(holds));
        await MailUntilAsync(one => one is { Waiting: 1, LastProblem: not null });
        Assert.Contains("Alerts do not reach 2 of", (await server.RunAsync("status")).Error);
        await OwnerSql.RunAsync(
            PrivatePostgres.Running(server.Data)!,
            "insert into webhook_messages (body, site, mailbox, created) "
                + "select body, site, mailbox, now() - interval '4 days' from webhook_messages where mailbox <> ''"
        );
        await MailUntilAsync(one => one is { Waiting: 1, Dropped: 1 });
        await smtp.StartAsync();
        await MailUntilAsync(one => one is { Waiting: 0, LastProblem: null, LastDeliveredAt: not null });

        Assert.Equal(0, (await admin.GetAsync<PlatformStatus>("status")).FailingDestinations);
        var received = smtp.Received();
        Assert.Equal(["head@lab.example", "qc@lab.example"], received.Select(mail => mail.Headers["X-RcptTo"]).Order());
        Assert.StartsWith("GC-1 at Ōsaka, alert 1 raised: No file has arrived", received[0].Subject);
        Assert.Contains("UTC+09:00", received[0].TextBody);
        Assert.Equal("alerts@lab.example", received[0].From.Mailboxes.Single().Address);

        await admin.PostAsync<WebhookView>("webhook/test?site=Basel", new { });
        await Until.TrueAsync(() => Task.FromResult(hook.Requests.Count >= 3));
        Assert.Equal(
            ["/Asia/Tokyo alert.raised", "/Europe/Zurich test", "/all alert.raised"],
            hook.Requests.Select(heard => $"{heard.Path} {JsonElement.Parse(heard.Body).GetProperty("type")}")
                .Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("", 587, SecureSocketOptions.StartTls)]
    [InlineData("PORT=465", 465, SecureSocketOptions.SslOnConnect)]
    [InlineData("SECURITY=tls", 465, SecureSocketOptions.SslOnConnect)]
    [InlineData("SECURITY=none PORT=25", 25, SecureSocketOptions.None)]
    public void Mail_is_encrypted_unless_the_operator_says_otherwise(
        string variables,
        int port,
        SecureSocketOptions security
    )
    {
        var settings = Read($"FROM=a@lab.example {variables}");

        Assert.Equal((port, security), (settings.Port, settings.Security));
    }

    [Theory]
    [InlineData("", "RETENTION_SMTP_FROM")]
    [InlineData("FROM=alerts", "RETENTION_SMTP_FROM")]
    [InlineData("FROM=a@lab.example SECURITY=maybe", "RETENTION_SMTP_SECURITY")]
    [InlineData("FROM=a@lab.example USER=a", "RETENTION_SMTP_PASSWORD")]
    [InlineData("FROM=a@lab.example USER=a PASSWORD=b SECURITY=none", "unencrypted")]
    public void Mail_settings_that_are_incomplete_or_unsafe_are_refused(string variables, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(variables)).Message);

    private static MailSettings Read(string variables)
    {
        var pairs = $"HOST=127.0.0.1 {variables}"
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => $"SMTP_{pair[0]}", string? (pair) => pair[1]);
        return MailSettings.Read(new ConfigurationBuilder().AddInMemoryCollection(pairs).Build())!;
    }
}
