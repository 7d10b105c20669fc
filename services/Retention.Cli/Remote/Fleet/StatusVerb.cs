using System.CommandLine;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Science;

namespace Retention.Cli.Remote.Fleet;

internal sealed class StatusVerb : ApiVerb
{
    public StatusVerb()
        : base("status", "Show what is waiting in the platform, the broker's queues and the silos.", "retention status")
    { }

    protected override async Task<int> RunAsync(ParseResult call, ApiClient api, CancellationToken cancellationToken) =>
        Show(call, await api.GetAsync<PlatformStatus>("status", cancellationToken), status =>
        {
            var backlog = status.Backlog;
            if (status.OpenLosses > 0)
                Print.Warning("The database was set back, and has lost events. 'retention audit losses' lists them.");
            if (status.FailingDestinations > 0)
                Print.Warning(
                    $"Alerts do not reach {status.FailingDestinations} of the e-mail addresses and webhooks. "
                        + "'retention site show' and 'retention webhook show' give the causes."
                );
            Print.Table(
                backlog.Stages,
                new("Status", stage => ResultJson.Spell(stage.Status)),
                new("Runs", stage => stage.Runs, "0"),
                new("Longest wait (s)", stage => stage.OldestSeconds, "0.0")
            );
            Print.Line(
                $"\nMessages in the outbox: {backlog.Outbox}. Parked runs: {backlog.Parked}."
                    + (backlog.Parked > 0 ? " 'retention runs --status parked' gives their causes." : "")
            );
            if (status.Broker is not { } broker)
                return;
            Print.Line($"Silos alive: {status.Silos ?? 1}. RabbitMQ {Describe(broker)}");
            Print.Table(
                broker.Queues,
                new("Queue", queue => queue.Name),
                new("Messages", queue => queue.Messages, "0"),
                new("Consumers", queue => queue.Consumers, "0")
            );
        });

    private static string Describe(BrokerStatus broker)
    {
        if (!broker.IsUp)
            return "does not answer.";
        if (broker.Alarm is { } alarm)
            return $"has an alarm: {alarm}. It takes no messages, so runs wait until that clears.\n";
        return "is up.\n";
    }
}
