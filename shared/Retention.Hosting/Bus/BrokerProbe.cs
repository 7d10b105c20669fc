using System.Collections.Concurrent;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;
using Retention.Contracts.Api;
using Retention.Store.Fleet;

namespace Retention.Hosting.Bus;

/// <summary>Asks RabbitMQ how it is, over a connection of its own. It needs no management plugin.</summary>
internal sealed class BrokerProbe(Uri broker, QueueNames names) : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turn = new(1);
    private readonly ConnectionFactory factory = new()
    {
        Uri = broker,
        Ssl = { AcceptablePolicyErrors = System.Net.Security.SslPolicyErrors.None },
        AutomaticRecoveryEnabled = false,
        RequestedConnectionTimeout = Patience,
        ContinuationTimeout = Patience,
    };

    private IConnection? connection;

    /// <summary>The queues that this process consumes from.</summary>
    public ConcurrentBag<string> OwnQueues { get; } = [];

    public Task AnnounceAsync(CancellationToken cancellation) => names.AddAsync(OwnQueues, cancellation);

    /// <summary>Whether the broker answers.</summary>
    public async Task<bool> IsUpAsync(CancellationToken cancellation) => (await ReadAsync([], cancellation)).IsUp;

    /// <summary>The depths of all the fleet's queues that exist.</summary>
    public async Task<BrokerStatus> ReadAsync(CancellationToken cancellation) =>
        await ReadAsync(await names.ListAsync(cancellation), cancellation);

    public async ValueTask DisposeAsync()
    {
        await DropAsync();
        turn.Dispose();
    }

    private async Task<BrokerStatus> ReadAsync(List<string> queues, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            if (connection is not { IsOpen: true })
            {
                await DropAsync();
                connection = await factory.CreateConnectionAsync("retention probe", cancellation);
            }
            // Opening a channel is a round trip, which a frozen broker fails although the connection looks open.
            await (await connection.CreateChannelAsync(null, cancellation)).DisposeAsync();
            var depths = new List<QueueDepth>();
            foreach (var queue in queues)
            {
                if (await DepthAsync(connection, queue, cancellation) is { } depth)
                    depths.Add(depth);
            }
            return new BrokerStatus(true, depths);
        }
        catch (Exception away)
            when (away is RabbitMQClientException or IOException or TimeoutException or OperationCanceledException
                && !cancellation.IsCancellationRequested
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
    private static async Task<QueueDepth?> DepthAsync(IConnection open, string queue, CancellationToken cancellation)
    {
        await using var channel = await open.CreateChannelAsync(null, cancellation);
        try
        {
            var found = await channel.QueueDeclarePassiveAsync(queue, cancellation);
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
