[assembly: AssemblyFixture(typeof(SharedServer))]

namespace Retention.Platform.Tests.Harness;

/// <summary>
/// One server for all tests that neither stop nor damage it. Each keeps to instruments, sites and accounts of its own.
/// </summary>
public sealed class SharedServer : IAsyncDisposable
{
    private readonly RunningServer server = new();
    private readonly Lazy<Task<RunningServer>> started;

    public SharedServer() => started = new(server.StartAsync);

    /// <summary>A name that no other test uses.</summary>
    public static string Unique(string prefix) => $"{prefix}-{Guid.NewGuid().ToString("N")[..8]}";

    public Task<RunningServer> GetAsync() => started.Value;

    public async Task<ApiCaller> AdminAsync() => (await GetAsync()).Admin;

    public ValueTask DisposeAsync() => server.DisposeAsync();
}
