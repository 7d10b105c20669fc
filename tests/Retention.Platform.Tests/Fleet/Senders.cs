using System.Net;
using Retention.Contracts.Api;
using Retention.Platform.Tests.Instruments;

namespace Retention.Platform.Tests.Fleet;

/// <summary>One file of a drill.</summary>
internal sealed record Injection(SimulatedRuns Instrument, int Number, bool IsLadder)
{
    public string Key => $"{Instrument.Name}/{SimulatedRuns.FileName(Number, IsLadder)}";
}

/// <summary>
/// The instruments of a drill. One writes to a folder that <c>retention watch</c> sends; the others send until they are
/// answered.
/// </summary>
internal sealed class Senders(RunningFleet fleet, SimulatedRuns watched, string token, Uri agentsGateway)
    : IAsyncDisposable
{
    private const int AtOnce = 4;

    private readonly TempFolder folder = new(),
        spool = new();
    private readonly List<(Injection File, Receipt Receipt)> acknowledged = [];
    private Child? agent;

    /// <summary>Every acknowledgement that was not the agent's, and that no failover has undone.</summary>
    public List<Receipt> Receipts => acknowledged.ConvertAll(sent => sent.Receipt);

    public Child Agent => agent!;

    public bool HasSpooled => Directory.GetFiles(spool.Root, "*.parcel").Length > 0;

    public async Task StartAgentAsync()
    {
        if (agent is not null)
            await agent.DisposeAsync();
        var start = fleet.Command(
            [
                "watch",
                folder.Root,
                "--instrument",
                watched.Name,
                "--method",
                DrillTests.MethodName,
                "--settle",
                "0.2",
                "--poll",
                "0.5",
                "--spool",
                spool.Root,
            ],
            token
        );
        start.Environment["RETENTION_SERVER"] = agentsGateway.AbsoluteUri;
        agent = new Child(start);
        await Until.TrueAsync(() => Task.FromResult(agent.Log.Contains("Watching")));
    }

    public bool IsWatched(Injection injection) => injection.Instrument == watched;

    /// <summary>Does for the other instruments what the agent does for its own, and gives the number of runs.</summary>
    public async Task<int> SendAgainWhatIsMissingAsync()
    {
        var missing = new HashSet<string>();
        foreach (var sent in acknowledged.GroupBy(one => one.File.Instrument.Name, one => one.Receipt.Run.Id))
            missing.UnionWith(
                (
                    await fleet.Admin.PostAsync<MissingRuns>("runs/missing", new FindMissingRuns(sent.Key, [.. sent]))
                ).Runs
            );
        var lost = acknowledged.FindAll(one => missing.Contains(one.Receipt.Run.Id));
        acknowledged.RemoveAll(lost.Contains);
        await SendAsync(lost.Select(one => one.File).Distinct());
        return missing.Count;
    }

    public Task SendAsync(IEnumerable<Injection> injections) =>
        Parallel.ForEachAsync(
            injections,
            new ParallelOptions { MaxDegreeOfParallelism = AtOnce },
            async (injection, _) => await (IsWatched(injection) ? WriteAsync(injection) : UploadAsync(injection))
        );

    public async ValueTask DisposeAsync()
    {
        if (agent is not null)
            await agent.DisposeAsync();
        folder.Dispose();
        spool.Dispose();
    }

    // Each copy goes to a folder of its own, so that a duplicate is new to the agent.
    private async Task WriteAsync(Injection injection)
    {
        var path = Path.Combine(
            Directory.CreateDirectory(folder.PathOf($"{Guid.NewGuid():N}")).FullName,
            SimulatedRuns.FileName(injection.Number, injection.IsLadder)
        );
        await File.WriteAllBytesAsync($"{path}.part", watched.File(injection.Number, injection.IsLadder));
        File.SetLastWriteTimeUtc($"{path}.part", watched.Start.AddMinutes(injection.Number).UtcDateTime);
        File.Move($"{path}.part", path);
    }

    private async Task UploadAsync(Injection injection)
    {
        var reply = await Until.ValueAsync(
            async () =>
            {
                try
                {
                    return await injection.Instrument.UploadAsync(fleet.Admin, injection.Number, injection.IsLadder);
                }
                catch (HttpRequestException)
                {
                    return null;
                }
            },
            answer => answer is { Status: not (HttpStatusCode.ServiceUnavailable or HttpStatusCode.TooManyRequests) }
        );
        lock (acknowledged)
            acknowledged.Add((injection, reply!.As<Receipt>()));
    }
}
