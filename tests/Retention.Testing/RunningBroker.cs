using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Xunit;

namespace Retention.Testing;

/// <summary>A real RabbitMQ, on loopback, in a folder of its own.</summary>
public sealed class RunningBroker : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Child.FreePort();
    private Child? script;

    public Uri Url => new($"amqp://guest:guest@127.0.0.1:{port}");

    /// <summary>Starts it, or starts it again on the same data, and waits until it takes connections.</summary>
    public async Task<RunningBroker> StartAsync()
    {
        if (script is not null)
            await script.DisposeAsync();
        script = new Child(new ProcessStartInfo(
            "bash", [Path.Combine(Checkout.Root, "infra", "broker.sh"), folder.Root, $"{port}", $"{Child.FreePort()}", $"{Child.FreePort()}"]));
        await Until.TrueAsync(async () =>
        {
            Assert.False(script.HasExited, $"RabbitMQ ended:\n{script.Log}");
            try
            {
                using var probe = new TcpClient();
                await probe.ConnectAsync(IPAddress.Loopback, port);
                return true;
            }
            catch (SocketException)
            {
                return false;
            }
        });
        return this;
    }

    public async ValueTask DisposeAsync()
    {
        if (script is not null)
            await script.DisposeAsync();
        folder.Dispose();
    }
}
