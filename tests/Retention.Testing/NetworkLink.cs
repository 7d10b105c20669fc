using System.Net;
using System.Net.Sockets;

namespace Retention.Testing;

/// <summary>A TCP proxy on loopback, to a server on loopback, that can be cut like a cable.</summary>
public sealed class NetworkLink : IAsyncDisposable
{
    private const int BufferBytes = 64 << 10;

    private readonly int target;
    private readonly TcpListener listener;
    private readonly Task accepting;
    private volatile CancellationTokenSource connections = new();
    private volatile bool isCut;
    private volatile bool hasDropped;

    /// <param name="target">The server's port.</param>
    public NetworkLink(int target)
    {
        this.target = target;
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        accepting = AcceptAsync();
    }

    public int Port { get; } = Child.FreePort();

    /// <summary>Whether something has been sent into the cut.</summary>
    public bool HasDropped => hasDropped;

    /// <summary>From now on nothing gets through, and neither end is told.</summary>
    public void Cut()
    {
        hasDropped = false;
        isCut = true;
    }

    /// <summary>Lets new connections through. The old ones have lost bytes, and are closed.</summary>
    public async Task MendAsync()
    {
        var broken = connections;
        connections = new CancellationTokenSource();
        await broken.CancelAsync();
        isCut = false;
    }

    public async ValueTask DisposeAsync()
    {
        listener.Dispose();
        await accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await connections.CancelAsync();
        connections.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
            _ = ForwardAsync(await listener.AcceptTcpClientAsync().ConfigureAwait(false));
    }

    private async Task ForwardAsync(TcpClient client)
    {
        var cancellationToken = connections.Token;
        using var server = new TcpClient { NoDelay = true };
        using (client)
        {
            try
            {
                client.NoDelay = true;
                await server.ConnectAsync(IPAddress.Loopback, target, cancellationToken);
                await Task.WhenAny(
                    CopyAsync(client.GetStream(), server.GetStream(), cancellationToken),
                    CopyAsync(server.GetStream(), client.GetStream(), cancellationToken)
                );
            }
            catch (Exception ended) when (ended is SocketException or OperationCanceledException)
            {
                // The server is down, or the link has gone. The client sees its connection close.
            }
        }
    }

    private async Task CopyAsync(NetworkStream from, NetworkStream to, CancellationToken cancellationToken)
    {
        var buffer = new byte[BufferBytes];
        while (await from.ReadAsync(buffer, cancellationToken) is var count)
        {
            // Not even the end of a connection gets through.
            while (isCut)
            {
                hasDropped = true;
                await Task.Delay(TimeSpan.FromMilliseconds(100), cancellationToken);
            }
            if (count == 0)
                return;
            await to.WriteAsync(buffer.AsMemory(0, count), cancellationToken);
        }
    }
}
