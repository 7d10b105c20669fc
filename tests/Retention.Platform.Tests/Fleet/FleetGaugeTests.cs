using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Api;
using Retention.Gateway.Api;
using Retention.Hosting.Database;
using Retention.Hosting.Operation;
using Retention.Processing;

namespace Retention.Platform.Tests.Fleet;

public sealed class FleetGaugeTests
{
    [Fact]
    public async Task The_gauge_of_failing_alerts_counts_a_webhook_until_a_message_reaches_it()
    {
        await using var hook = await Listener.StartAsync();
        await using var server = await new RunningServer().StartAsync();
        var admin = server.Admin;
        await admin.PostAsync<WebhookView>("webhook", new SetWebhook(hook.Url));
        async Task<double?> GaugeAfterTestMessageAsync(int answer)
        {
            hook.Status = answer;
            await admin.PostAsync<WebhookView>("webhook/test", new { });
            await Until.ValueAsync(
                () => admin.GetAsync<WebhookView>("webhook"),
                view => answer == 200 ? view is { Waiting: 0, LastProblem: null } : view.LastProblem is not null
            );
            return await ReadAsync("retention.alerts.failing", PrivatePostgres.Running(server.Data)!);
        }

        Assert.Equal(1, await GaugeAfterTestMessageAsync(500));
        Assert.Equal(0, await GaugeAfterTestMessageAsync(200));
    }

    // The server's own gauges leave its process only as protocol buffers, so these are made here, on its database.
    private static async Task<double?> ReadAsync(string name, string database)
    {
        await using var services = new ServiceCollection()
            .AddProcessing(database)
            .AddLogging()
            .AddSingleton<StatusReader>()
            .AddSingleton<FleetGauges>()
            .BuildServiceProvider();
        double? value = null;
        var isListening = false;
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (isListening && instrument.Meter == Telemetry.Meter)
                listener.EnableMeasurementEvents(instrument);
        };
        listener.SetMeasurementEventCallback<double>(
            (instrument, measured, _, _) =>
            {
                if (instrument.Name == name)
                    value = measured;
            }
        );
        // Starting publishes the gauges of earlier readings too, which keep their last values.
        listener.Start();
        isListening = true;

        var gauges = services.GetRequiredService<FleetGauges>();
        await gauges.StartAsync(TestContext.Current.CancellationToken);
        await Until.TrueAsync(() =>
        {
            listener.RecordObservableInstruments();
            return Task.FromResult(value is not null);
        });
        await gauges.StopAsync(TestContext.Current.CancellationToken);
        return value;
    }
}
