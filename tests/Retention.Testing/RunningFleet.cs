using System.Diagnostics;
using Xunit;

namespace Retention.Testing;

/// <summary>
/// The fleet's topology on loopback: PostgreSQL, RabbitMQ and <c>retention serve --role</c> processes that share one
/// data folder.
/// </summary>
public sealed class RunningFleet : IAsyncDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<FleetMember> members = [];

    public RunningDatabase Database { get; } = new();

    public RunningBroker Broker { get; } = new();

    /// <summary>For every process that starts from now on.</summary>
    public Dictionary<string, string> Variables { get; } = [];

    public IReadOnlyList<FleetMember> Members => members;

    public string Data => folder.PathOf("data");

    /// <summary>The first Gateway's address.</summary>
    public Uri Url => this["gateway"].Url;

    public string AdminToken => File.ReadAllText(Path.Combine(Data, "admin.token")).Trim();

    /// <summary>The API, as the first administrator.</summary>
    public ApiCaller Admin => new(Url, AdminToken);

    /// <summary>The first process with a role.</summary>
    public FleetMember this[string role] => members.First(member => member.Roles.Contains(role));

    /// <summary>Every role that the executable has.</summary>
    public static async Task<string[]> RolesAsync() =>
        [
            .. (await Executable.RunAsync("serve", "--list-roles", "--json")).Json()["roles"]!
                .AsArray()
                .Select(role => (string)role!),
        ];

    /// <summary>Starts everything, and waits until all are ready.</summary>
    /// <param name="processes">
    /// Each process's role, or its roles with spaces between. None gives one process for every role.
    /// </param>
    public async Task<RunningFleet> StartAsync(params string[] processes)
    {
        await Task.WhenAll(Database.StartAsync(), Broker.StartAsync());
        await Task.WhenAll((processes.Length > 0 ? processes : await RolesAsync()).Select(AddAsync));
        return this;
    }

    /// <summary>Starts one more process, and waits until it is ready.</summary>
    public Task<FleetMember> AddAsync(string roles)
    {
        members.Add(new FleetMember(this, roles.Split(' ')));
        return members[^1].StartAsync();
    }

    /// <summary>
    /// A call of the executable by a client of the first Gateway: the first administrator, unless a token is given.
    /// </summary>
    public ProcessStartInfo Command(IEnumerable<string> arguments, string? token = null)
    {
        var start = Isolated(arguments);
        (start.Environment["RETENTION_SERVER"], start.Environment["RETENTION_TOKEN"]) = (
            Url.AbsoluteUri,
            token ?? AdminToken
        );
        return start;
    }

    public Task<Outcome> RunAsync(params string[] arguments) => Executable.RunAsync(Command(arguments));

    public async ValueTask DisposeAsync()
    {
        try
        {
            await Task.WhenAll(members.Select(member => member.DisposeAsync().AsTask()));
        }
        finally
        {
            await Task.WhenAll(Broker.DisposeAsync().AsTask(), Database.DisposeAsync().AsTask());
            folder.Dispose();
        }
    }

    internal ProcessStartInfo Isolated(IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(Executable.Retention, arguments);
        foreach (
            var name in start
                .Environment.Keys.Where(name => name.StartsWith("RETENTION_", StringComparison.Ordinal))
                .ToList()
        )
            start.Environment.Remove(name);
        start.Environment["XDG_DATA_HOME"] = folder.PathOf("home");
        return start;
    }
}

/// <summary>One process of a fleet. It keeps its ports when it is started again.</summary>
public sealed class FleetMember(RunningFleet fleet, string[] roles) : IAsyncDisposable
{
    private readonly (int Silos, int Clients) ports = (Child.FreePort(), Child.FreePort());
    private Child? child;

    public IReadOnlyList<string> Roles => roles;

    public Uri Url { get; } = new($"http://127.0.0.1:{Child.FreePort()}");

    public Child Process => child ?? throw new InvalidOperationException($"{this} has not been started.");

    /// <summary>Starts it, or starts it again, and waits until it is ready.</summary>
    public async Task<FleetMember> StartAsync()
    {
        await DisposeAsync();
        var start = fleet.Isolated([
            "serve",
            "--data",
            fleet.Data,
            "--urls",
            Url.AbsoluteUri.TrimEnd('/'),
            "--role",
            .. roles,
        ]);
        (start.Environment["RETENTION_DATABASE"], start.Environment["RETENTION_BROKER"]) = (
            fleet.Database.ConnectionString,
            fleet.Broker.Url.AbsoluteUri
        );
        (start.Environment["RETENTION_SILO_PORT"], start.Environment["RETENTION_SILO_CLIENT_PORT"]) = (
            $"{ports.Silos}",
            $"{ports.Clients}"
        );
        foreach (var (name, value) in fleet.Variables)
            start.Environment[name] = value;
        var started = child = new Child(start);
        await Until.TrueAsync(async () =>
        {
            Assert.False(started.HasExited, $"{this} ended:\n{started.Log}");
            return await new ApiCaller(Url, null).IsReadyAsync();
        });
        return this;
    }

    public async ValueTask DisposeAsync()
    {
        if (child is not null)
            await child.DisposeAsync();
        child = null;
    }

    public override string ToString() => string.Join('+', roles);
}
