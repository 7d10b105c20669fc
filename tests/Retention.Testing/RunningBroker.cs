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

    /// <summary>The script that runs it. Its children do the work.</summary>
    public Child Process => script ?? throw new InvalidOperationException("RabbitMQ has not been started.");

    /// <summary>Starts it, or starts it again, and waits until it takes connections.</summary>
    /// <param name="wipe">Whether it has lost its disk, with every queue and message.</param>
    public async Task<RunningBroker> StartAsync(bool wipe = false)
    {
        if (script is not null)
            await script.DisposeAsync();
        if (wipe)
            Directory.Delete(folder.PathOf("data"), recursive: true);
        script = new Child(
            new ProcessStartInfo(
                "bash",
                [
                    Path.Combine(Checkout.Root, "infra", "broker.sh"),
                    folder.Root,
                    $"{port}",
                    $"{Child.FreePort()}",
                    $"{Child.FreePort()}",
                ]
            )
        );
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
