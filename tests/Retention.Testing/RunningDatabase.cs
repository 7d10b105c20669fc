using System.Diagnostics;
using System.Security.Cryptography;
using Xunit;

namespace Retention.Testing;

/// <summary>A real PostgreSQL, on loopback, in a folder of its own.</summary>
public sealed class RunningDatabase : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly int port = Child.FreePort();
    private readonly string password = RandomNumberGenerator.GetHexString(32);
    private Child? server;

    /// <summary>Further settings, each as <c>name=value</c>.</summary>
    public IReadOnlyList<string> Settings { get; set; } = [];

    public string ConnectionString =>
        $"Host=127.0.0.1;Port={port};Database=postgres;Username=retention;Password={password};Maximum Pool Size=32";

    /// <summary>The postmaster. Its children do the work.</summary>
    public Child Process => server ?? throw new InvalidOperationException("PostgreSQL has not been started.");

    /// <summary>Starts it, or starts it again on the same data, and waits until it takes connections.</summary>
    public async Task<RunningDatabase> StartAsync()
    {
        await StopAsync();
        server = new Child(
            new ProcessStartInfo(
                "bash",
                [Path.Combine(Checkout.Root, "infra", "database.sh"), folder.Root, $"{port}", .. Settings]
            )
            {
                Environment = { ["DATABASE_PASSWORD"] = password, ["LC_ALL"] = "C" },
            }
        );
        await Until.TrueAsync(() =>
        {
            Assert.False(server.HasExited, $"PostgreSQL ended:\n{server.Log}");
            return Task.FromResult(server.Log.Contains("ready to accept connections", StringComparison.Ordinal));
        });
        return this;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        folder.Dispose();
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
