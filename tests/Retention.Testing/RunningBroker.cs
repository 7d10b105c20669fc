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
    private int nameServerPort;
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
        nameServerPort = Child.FreePort();
        script = new Child(
            new ProcessStartInfo(
                "bash",
                [
                    Path.Combine(Checkout.Root, "infra", "broker.sh"),
                    folder.Root,
                    $"{port}",
                    $"{Child.FreePort()}",
                    $"{nameServerPort}",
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

    /// <summary>Runs <c>rabbitmqctl</c> on it.</summary>
    public async Task ControlAsync(params string[] arguments)
    {
        var outcome = await Executable.RunAsync(
            new ProcessStartInfo("/usr/lib/rabbitmq/bin/rabbitmqctl", ["-n", "retention@localhost", .. arguments])
            {
                Environment =
                {
                    ["HOME"] = folder.Root,
                    ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
                    ["ERL_EPMD_PORT"] = $"{nameServerPort}",
                    ["ERL_AFLAGS"] = "-kernel inet_dist_use_interface {127,0,0,1}",
                },
            }
        );
        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    public async ValueTask DisposeAsync()
    {
        if (script is not null)
            await script.DisposeAsync();
        folder.Dispose();
    }
}
