using System.Collections.Concurrent;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Retention.Contracts.Api;
using Retention.ReadModels.Fleet;

namespace Retention.Hosting.Bus;

/// <summary>Asks RabbitMQ how it is, over a connection of its own. It needs no management plugin.</summary>
internal sealed class BrokerProbe(Uri broker, QueueNames names) : IAsyncDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turn = new(1);
    private readonly BrokerAlarmProbe alarms = new(Timeout);
    private readonly ConnectionFactory factory = new()
    {
        Uri = broker,
        Ssl = { AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None },
        AutomaticRecoveryEnabled = false,
        RequestedConnectionTimeout = Timeout,
        ContinuationTimeout = Timeout,
    };

    private IConnection? connection;

    /// <summary>The queues that this process consumes from.</summary>
    public ConcurrentBag<string> OwnQueues { get; } = [];

    public Task AnnounceAsync(CancellationToken cancellationToken) => names.AddAsync(OwnQueues, cancellationToken);

    /// <summary>Whether the broker answers.</summary>
    public async Task<bool> IsUpAsync(CancellationToken cancellationToken) =>
        (await ReadAsync([], withAlarm: false, cancellationToken)).IsUp;

    /// <summary>The depths of all the fleet's queues that exist, and the broker's alarm.</summary>
    public async Task<BrokerStatus> ReadAsync(CancellationToken cancellationToken) =>
        await ReadAsync(await names.ListAsync(cancellationToken), withAlarm: true, cancellationToken);

    public async ValueTask DisposeAsync()
    {
        await DropAsync();
        await alarms.DisposeAsync();
        turn.Dispose();
    }

    private async Task<BrokerStatus> ReadAsync(List<string> queues, bool withAlarm, CancellationToken cancellationToken)
    {
        await turn.WaitAsync(cancellationToken);
        try
        {
            if (connection is not { IsOpen: true })
            {
                await DropAsync();
                connection = await factory.CreateConnectionAsync("retention probe", cancellationToken);
            }
            // Opening a channel is a round trip, which a frozen broker fails although the connection looks open.
            await (await connection.CreateChannelAsync(null, cancellationToken)).DisposeAsync();
            var depths = new List<QueueDepth>();
            foreach (var queue in queues)
            {
                if (await DepthAsync(connection, queue, cancellationToken) is { } depth)
                    depths.Add(depth);
            }
            var alarm = withAlarm ? await alarms.ReadAsync(factory, cancellationToken) : null;
            return new BrokerStatus(true, depths) { Alarm = alarm };
        }
        catch (Exception away)
            when (away is RabbitMQClientException or IOException or TimeoutException or OperationCanceledException
                && !cancellationToken.IsCancellationRequested
            )
        {
            await DropAsync();
            return new BrokerStatus(false, []);
        }
        finally
        {
            turn.Release();
        }
    }

    // Asking for a queue that is not there closes the channel, so each has its own.
    private static async Task<QueueDepth?> DepthAsync(
        IConnection open,
        string queue,
        CancellationToken cancellationToken
    )
    {
        await using var channel = await open.CreateChannelAsync(null, cancellationToken);
        try
        {
            var found = await channel.QueueDeclarePassiveAsync(queue, cancellationToken);
            return new QueueDepth(queue, found.MessageCount, found.ConsumerCount);
        }
        catch (OperationInterruptedException absent) when (absent.ShutdownReason?.ReplyCode == Constants.NotFound)
        {
            return null;
        }
    }

    private async Task DropAsync()
    {
        if (connection is not null)
            await connection.DisposeAsync().AsTask().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        connection = null;
    }
}
