using System.Diagnostics;
using System.Security.Cryptography;
using Xunit;

namespace Retention.Testing;

/// <summary>A real PostgreSQL, on loopback, in a folder of its own.</summary>
public sealed class RunningDatabase : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private Child? server;

    public int Port { get; } = Child.FreePort();

    public string Password { get; init; } = RandomNumberGenerator.GetHexString(32);

    /// <summary>Further settings, each as <c>name=value</c>.</summary>
    public IReadOnlyList<string> Settings { get; set; } = [];

    public string ConnectionString =>
        $"Host=127.0.0.1;Port={Port};Database=postgres;Username=retention;Password={Password};Maximum Pool Size=32";

    /// <summary>The postmaster. Its children do the work.</summary>
    public Child Process => server ?? throw new InvalidOperationException("PostgreSQL has not been started.");

    /// <summary>Starts it, or starts it again on the same data, and waits until it takes connections.</summary>
    public Task<RunningDatabase> StartAsync() => StartAsync(null, "ready to accept connections");

    /// <summary>Copies a server that has the same password, and waits until it follows that.</summary>
    public Task<RunningDatabase> StartAsStandbyAsync(int primaryPort) =>
        StartAsync(primaryPort, "started streaming WAL");

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
    }

    private async Task<RunningDatabase> StartAsync(int? primaryPort, string readyLine)
    {
        await StopAsync();
        server = new Child(
            new ProcessStartInfo(
                "bash",
                [Path.Combine(Checkout.Root, "infra", "database.sh"), folder.Root, $"{Port}", .. Settings]
            )
            {
                Environment =
                {
                    ["DATABASE_PASSWORD"] = Password,
                    ["DATABASE_PRIMARY_PORT"] = $"{primaryPort}",
                    ["LC_ALL"] = "C",
                },
            }
        );
        await Until.TrueAsync(() =>
        {
            Assert.False(server.HasExited, $"PostgreSQL ended:\n{server.Log}");
            return Task.FromResult(server.Log.Contains(readyLine, StringComparison.Ordinal));
        });
        return this;
    }

    private async Task StopAsync()
    {
        if (server is null)
            return;
        // On SIGTERM it would wait for its clients to leave.
        await server.SignalAsync("INT");
        await server.DisposeAsync();
        server = null;
    }
}
