using System.Diagnostics;
using Xunit;

namespace Retention.Testing;

/// <summary>A real <c>retention serve</c>, on loopback, in a folder of its own.</summary>
public sealed class RunningServer : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private Child? child;

    /// <summary>Further arguments of <c>serve</c>.</summary>
    public IReadOnlyList<string> Arguments { get; set; } = [];

    public Dictionary<string, string> Variables { get; } = [];

    public Uri Url { get; } = new($"http://127.0.0.1:{Child.FreePort()}");

    public string Data => folder.PathOf("data");

    public string AdminToken => File.ReadAllText(Path.Combine(Data, "admin.token")).Trim();

    /// <summary>The API, as the first administrator.</summary>
    public ApiCaller Admin => new(Url, AdminToken);

    public Child Process => child ?? throw new InvalidOperationException("The server has not been started.");

    /// <summary>Starts it, or starts it again on the same data, and waits until it is ready.</summary>
    public async Task<RunningServer> StartAsync()
    {
        if (child is not null)
            await child.DisposeAsync();
        var start = Command(["serve", "--data", Data, "--urls", Url.AbsoluteUri.TrimEnd('/'), .. Arguments]);
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        child = new Child(start);
        await Until.TrueAsync(async () =>
        {
            Assert.False(child.HasExited, $"The server ended:\n{child.Log}");
            return await new ApiCaller(Url, null).IsReadyAsync();
        });
        return this;
    }

    /// <summary>A call of the executable by the user who owns this server, and who has no other.</summary>
    public ProcessStartInfo Command(IEnumerable<string> arguments, string? token = null)
    {
        var start = new ProcessStartInfo(Executable.Retention, arguments);
        foreach (
            var name in start
                .Environment.Keys.Where(name =>
                    name.StartsWith("RETENTION_", StringComparison.Ordinal) && name != "RETENTION_POSTGRES_BIN"
                )
                .ToList()
        )
            start.Environment.Remove(name);
        start.Environment["XDG_DATA_HOME"] = folder.PathOf("home");
        if (token is not null)
            start.Environment["RETENTION_TOKEN"] = token;
        return start;
    }

    /// <summary>Runs a verb against this server, as the first administrator.</summary>
    public Task<Outcome> RunAsync(params string[] arguments) => Executable.RunAsync(Command(arguments));

    public async ValueTask DisposeAsync()
    {
        if (child is not null)
            await child.DisposeAsync();
        folder.Dispose();
    }
}
