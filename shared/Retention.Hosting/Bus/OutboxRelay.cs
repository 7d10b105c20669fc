using System.Diagnostics;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Streams;
using Retention.Hosting.Operation;
using Retention.Store.Outbox;

namespace Retention.Hosting.Bus;

/// <summary>How many workers drain a lane, and how many messages each takes at a time.</summary>
internal sealed record RelayShape(Lane Lane, int Workers, int Portion);

/// <summary>Moves committed messages from the outbox to the bus.</summary>
internal sealed class OutboxRelay(
    RelayShape[] shapes,
    OutboxTable outbox,
    OutboxSignal signal,
    IPublishEndpoint bus,
    ILogger<OutboxRelay> log
) : BackgroundService
{
    // A commit wakes its own process's relay. Polling finds the rest: retries, messages that wake no relay, and those
    // that a dead process left behind.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// How long work in hand may go on once the process is told to stop. What takes longer is done again after the next
    /// start.
    /// </summary>
    public static TimeSpan DrainTimeout { get; } = TimeSpan.FromSeconds(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        signal.Gathers = shapes.All(shape => shape.Portion > 1);
        using var abandon = new CancellationTokenSource();
        await using var countdown = stoppingToken.Register(() => abandon.CancelAfter(DrainTimeout));
        await Task.WhenAll(
            shapes.SelectMany(shape =>
                Enumerable.Range(0, shape.Workers).Select(_ => DrainAsync(shape, stoppingToken, abandon.Token))
            )
        );
    }

    private async Task DrainAsync(RelayShape shape, CancellationToken cancellationToken, CancellationToken abandon)
    {
        while (!cancellationToken.IsCancellationRequested)
        {
            var drained = 0;
            try
            {
                drained = await outbox.DrainAsync(
                    shape.Lane,
                    shape.Portion,
                    (message, trace) => PublishAsync(message, trace, abandon),
                    cancellationToken
                );
            }
            catch (Exception fault) when (!cancellationToken.IsCancellationRequested)
            {
                log.LogWarning("The outbox cannot be read: {Cause}", fault.Message);
            }
            if (drained < shape.Portion)
                await signal.WaitAsync(shape.Lane, PollInterval, cancellationToken);
        }
    }

    private async Task<bool> PublishAsync(Message message, string? trace, CancellationToken cancellationToken)
    {
        ActivityContext.TryParse(trace, null, isRemote: true, out var parent);
        using var activity = Telemetry.Source.StartActivity(
            $"relay {message.GetType().Name}",
            ActivityKind.Internal,
            parent
        );
        try
        {
            await bus.Publish(message, message.GetType(), cancellationToken);
            return true;
        }
        catch (Exception fault)
        {
            if (!cancellationToken.IsCancellationRequested)
                log.LogWarning(fault, "{Message} was not delivered, and will be tried again", message);
            return false;
        }
    }
}
