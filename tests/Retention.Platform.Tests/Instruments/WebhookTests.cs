using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Platform.Tests.Fleet;
using Retention.Science;

namespace Retention.Platform.Tests.Instruments;

public sealed class WebhookTests
{
    [Fact]
    public async Task Silence_raises_an_alert_that_reaches_the_webhook_signed_although_that_failed_and_the_server_crashed()
    {
        await using var hook = await Listener.StartAsync();
        await using var server = await new RunningServer
        {
            Variables = { ["RETENTION_REVIEW_SECONDS"] = "0.5" },
        }.StartAsync();
        var api = server.Admin;
        var gc = new SimulatedRuns("GC<1>", Seed: 1);
        (await api.PostAsync("webhook", new SetWebhook("not an address"))).Refused(HttpStatusCode.UnprocessableEntity);
        var local = await api.AddPersonAsync(new Grant(Role.Administrator, Laboratory.Local));
        (await local.Api.PostAsync("webhook", new SetWebhook(hook.Url))).Refused(HttpStatusCode.Forbidden);
        var secret = (string)
            (await server.RunAsync("webhook", "set", $"{hook.Url}/secret-path", "--json")).Json()["secret"]!;

        hook.Status = 500;
        await api.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(gc.Name, null));
        await api.PostAsync<InstrumentDetail>(
            $"{gc.Path}/monitoring",
            new ChangeMonitoring("A short patience", SilenceHours: 2 / 3600.0)
        );
        var failed = await hook.HearAsync(_ => true);
        await Until.ValueAsync(
            () => api.GetAsync<WebhookView>("webhook"),
            view => view is { Waiting: 1, LastProblem: "It answered 500." }
        );
        await server.Process.SignalAsync("KILL");
        hook.Status = 200;
        await server.StartAsync();

        var heard = await hook.HearAsync(request => request.Status == 200);
        var signed = Encoding
            .UTF8.GetBytes($"{heard.Headers["webhook-id"]}.{heard.Headers["webhook-timestamp"]}.")
            .Concat(heard.Body)
            .ToArray();
        Assert.Equal(
            $"v1,{Convert.ToBase64String(HMACSHA256.HashData(Convert.FromBase64String(secret["whsec_".Length..]), signed))}",
            heard.Headers["webhook-signature"]
        );
        Assert.Equal((failed.Headers["webhook-id"], "/secret-path"), (heard.Headers["webhook-id"], heard.Path));
        var message = Read(heard);
        Assert.Equal(
            ("alert.raised", gc.Name, AlertKind.Silence),
            (message.Type, message.Data!.Instrument, message.Data.Alert.Kind)
        );
        Assert.DoesNotContain("<", message.Text);

        await gc.SendAsync(api, 1);
        await api.PostAsync<InstrumentDetail>(
            $"{gc.Path}/monitoring",
            new ChangeMonitoring("The usual patience", SilenceHours: 120)
        );
        await hook.HearAsync(request => Read(request).Type == "alert.cleared");
        Assert.Empty((await api.GetAsync<AlertList>("alerts")).Alerts);
        Assert.Null((await api.PostAsync<WebhookView>("webhook", new SetWebhook(null, "Channel closed"))).Host);
    }

    private static WebhookMessage Read(Heard heard) =>
        JsonSerializer.Deserialize<WebhookMessage>(heard.Body, ResultJson.Options)!;
}
