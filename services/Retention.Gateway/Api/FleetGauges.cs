using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Api;
using Retention.Hosting.Operation;
using Retention.Hosting.Workers;
using Retention.Science;

namespace Retention.Gateway.Api;

/// <summary>
/// Gauges of the whole fleet. The Gateway reads them, so that they go on when the service that they concern is dead.
/// </summary>
internal sealed class FleetGauges : PeriodicJob
{
    private const int RefreshSeconds = 10;

    private readonly StatusReader reader;
    private readonly List<Instrument> gauges = [];
    private PlatformStatus? latest;

    public FleetGauges(StatusReader reader, ILogger<FleetGauges> log)
        : base(TimeSpan.FromSeconds(RefreshSeconds), log)
    {
        this.reader = reader;
        Gauge("retention.runs.pending", "{run}", "Live runs that wait, by status.", status =>
            status.Backlog.Stages.Select(stage => Of(stage, stage.Runs))
        );
        Gauge("retention.runs.oldest", "s", "The longest wait in each status.", status =>
            status.Backlog.Stages.Select(stage => Of(stage, stage.OldestSeconds))
        );
        Gauge("retention.runs.parked", "{run}", "Runs that wait for a person.", status => [new(status.Backlog.Parked)]);
        Gauge("retention.audit.losses", "{loss}", "Losses of events that nobody has accepted.", status =>
            [new(status.OpenLosses)]
        );
        Gauge("retention.alerts.failing", "{destination}", "Addresses and webhooks that alerts do not reach.", status =>
            [new(status.FailingDestinations)]
        );
        Gauge("retention.outbox.backlog", "{message}", "Messages that have yet to reach the bus.", status =>
            [new(status.Backlog.Outbox)]
        );
        Gauge("retention.outbox.oldest", "s", "The age of the oldest of them.", status =>
            [new(status.Backlog.OutboxOldestSeconds)]
        );
        Gauge("retention.broker.up", "{broker}", "1 while RabbitMQ answers.", status =>
            status.Broker is { } broker ? [new(broker.IsUp ? 1 : 0)] : []
        );
        Gauge("retention.broker.alarm", "{alarm}", "1 while RabbitMQ is short of memory or disk.", status =>
            status.Broker is { } broker ? [new(broker.Alarm is null ? 0 : 1)] : []
        );
        Gauge("retention.queue.depth", "{message}", "Messages that no consumer has taken.", status =>
            status.Broker?.Queues.Select(queue => Of(queue, queue.Messages)) ?? []
        );
        Gauge("retention.queue.consumers", "{consumer}", "Consumers of each queue.", status =>
            status.Broker?.Queues.Select(queue => Of(queue, queue.Consumers)) ?? []
        );
        Gauge("retention.silos", "{silo}", "Silos that are alive.", status =>
            status.Silos is { } silos ? [new(silos)] : []
        );
    }

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        try
        {
            latest = gauges[0].Enabled ? await reader.ReadAsync(cancellationToken) : null;
        }
        catch
        {
            // A gauge with no value is safer than a stale one that looks healthy.
            latest = null;
            throw;
        }
    }

    private static Measurement<double> Of(StageBacklog stage, double value) =>
        new(value, KeyValuePair.Create<string, object?>("status", ResultJson.Spell(stage.Status)));

    private static Measurement<double> Of(QueueDepth queue, double value) =>
        new(value, KeyValuePair.Create<string, object?>("queue", queue.Name));

    private void Gauge(
        string name,
        string unit,
        string description,
        Func<PlatformStatus, IEnumerable<Measurement<double>>> read
    ) =>
        gauges.Add(
            Telemetry.Meter.CreateObservableGauge(
                name,
                () => latest is { } status ? read(status) : [],
                unit,
                description
            )
        );
}
