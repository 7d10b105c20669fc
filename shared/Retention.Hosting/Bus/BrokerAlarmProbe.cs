using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Retention.Hosting.Bus;

/// <summary>Finds out whether RabbitMQ is refusing messages for lack of memory or disk.</summary>
/// <remarks>
/// The broker tells only a connection that publishes, and then stops reading from it. So this has a connection of its
/// own, and publishes a byte that no queue receives. It serves one caller at a time.
/// </remarks>
internal sealed class BrokerAlarmProbe(TimeSpan timeout) : IAsyncDisposable
{
    private const string NoQueue = "retention-alarm-probe";

    private IChannel? channel;
    private IConnection? connection;
    private volatile TaskCompletionSource<string> alarm = NoAlarm();

    /// <summary>The broker's reason, such as "low on memory"; null if it takes messages, or does not say.</summary>
    public async Task<string?> ReadAsync(ConnectionFactory factory, CancellationToken cancellationToken)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(timeout);
        try
        {
            if (channel is not { IsOpen: true })
                channel = await ConnectAsync(factory, deadline.Token);
            var raised = alarm.Task;
            if (!raised.IsCompleted)
                await await Task.WhenAny(raised, PublishAsync(channel, deadline.Token));
            return raised.IsCompleted ? await raised : null;
        }
        catch (Exception fault)
            when (fault is RabbitMQClientException or IOException or TimeoutException or OperationCanceledException
                && !cancellationToken.IsCancellationRequested
            )
        {
            await DisposeAsync();
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (connection is not { } open)
            return;
        connection = null;
        channel = null;
        // A blocked connection never answers a request to close.
        await open.AbortAsync(TimeSpan.Zero).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await open.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static TaskCompletionSource<string> NoAlarm() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    // It ends when the broker confirms the message. An empty one would be confirmed during an alarm too.
    private static Task PublishAsync(IChannel open, CancellationToken cancellationToken) =>
        open.BasicPublishAsync("", NoQueue, new byte[1], cancellationToken).AsTask();

    private async Task<IChannel> ConnectAsync(ConnectionFactory factory, CancellationToken cancellationToken)
    {
        await DisposeAsync();
        alarm = NoAlarm();
        connection = await factory.CreateConnectionAsync("retention alarm probe", cancellationToken);
        connection.ConnectionBlockedAsync += (_, blocked) =>
        {
            alarm.TrySetResult(blocked.Reason);
            return Task.CompletedTask;
        };
        connection.ConnectionUnblockedAsync += (_, _) =>
        {
            alarm = NoAlarm();
            return Task.CompletedTask;
        };
        return await connection.CreateChannelAsync(
            new CreateChannelOptions(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true),
            cancellationToken
        );
    }
}
