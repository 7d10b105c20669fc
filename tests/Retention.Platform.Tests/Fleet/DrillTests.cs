using System.Diagnostics;
using System.Net;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Platform.Tests.Instruments;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Fleet;

/// <summary>
/// Sends runs to a fleet, shuffled and with duplicates, while each of its parts is killed in turn, the network is cut,
/// and the database fails over.
/// <c>infra/drill.sh</c> runs this at full size. The short version has fewer runs, and the services that are off a
/// run's way share one process.
/// </summary>
[Collection(typeof(WholeMachine))]
public sealed class DrillTests(ITestOutputHelper output)
{
    public const string MethodName = "drill";

    private static readonly string? Mode = Environment.GetEnvironmentVariable("RETENTION_DRILL");
    private static readonly bool IsFull = Mode == "full";
    private static readonly bool HasSlowFaults = IsFull || Mode == "medium";
    private static readonly (int Instruments, int Runs, int LadderEvery) Size = IsFull ? (50, 40, 10) : (6, 24, 6);
    private static readonly string[] OnTheWay =
    [
        "gateway",
        "acquisition",
        "peak-processing",
        "index-calculation",
        "instruments",
    ];
    private static readonly string[] Sites = ["north", "east", "west"];

    private readonly Stopwatch clock = Stopwatch.StartNew();

    [Fact]
    public async Task Every_run_completes_once_with_the_numbers_of_an_undisturbed_run_whatever_is_killed()
    {
        Assert.SkipWhen(Mode is null, "It takes minutes and the whole machine. infra/drill.sh runs it.");
        var instruments = Enumerable
            .Range(0, Size.Instruments)
            .Select(i => new SimulatedRuns($"gc-{i}", i, Sites[i % Sites.Length]))
            .ToList();
        var injections = instruments
            .SelectMany(one =>
                Enumerable.Range(0, Size.Runs).Select(n => new Injection(one, n, n % Size.LadderEvery == 0))
            )
            .ToList();
        var undisturbed = await UndisturbedAsync(instruments, injections);

        await using var s3 = HasSlowFaults ? new RunningS3() : null;
        await using var fleet = new RunningFleet();
        await using var standby = new RunningDatabase { Password = fleet.Database.Password };
        await using var network = new DrillNetwork(fleet, standby);
        // Processes that live for seconds gain nothing from optimising all that they call a few dozen times.
        if (!IsFull)
        {
            fleet.Variables["RETENTION_SWEEP_SECONDS"] = "2";
            fleet.Variables["DOTNET_TC_CallCountThreshold"] = "2000";
        }
        if (s3 is not null)
            foreach (var (name, value) in (await s3.StartAsync()).Variables())
                fleet.Variables[name] = value;
        var others = (await RunningFleet.RolesAsync()).Except(OnTheWay).ToArray();
        await fleet.StartAsync([.. OnTheWay, "instruments", .. IsFull ? others : [string.Join(' ', others)]]);
        await RegisterAsync(fleet.Admin, instruments);
        var token = await fleet.Admin.PostAsync<NewToken>(
            "me/tokens",
            new IssueToken("agent", Instrument: instruments[0].Name)
        );
        await using var senders = new Senders(fleet, instruments[0], token.Token, network.GatewayUrl);
        await senders.StartAgentAsync();
        Say($"{fleet.Members.Count} processes are ready");
        try
        {
            var (earlier, doomed, arriving) = Divide(injections);
            var sent = await DisturbAsync(
                fleet,
                senders,
                [.. Faults(fleet, network, senders), .. Outage(fleet, s3)],
                earlier
            );
            Say(await new DrillFailover(fleet, standby, senders).RunAsync(doomed, arriving, losesSilo: HasSlowFaults));
            sent += doomed.Count + arriving.Count;
            await fleet.AllReadyAsync();
            await Until.TrueAsync(async () =>
                (await fleet.Admin.AllRunsAsync()).Count >= injections.Count && !senders.HasSpooled
            );
            await CheckAsync(fleet, senders.Receipts, undisturbed, instruments);
            Say(
                $"Passed: {sent} files from {instruments.Count} instruments at {Sites.Length} sites became "
                    + $"{injections.Count} runs"
            );
            // They would otherwise be stopped after their links, and wait for those.
            await Task.WhenAll(fleet.Members.Select(member => member.Process.CrashAsync()));
        }
        catch
        {
            foreach (
                var (name, process) in fleet
                    .Members.Select(member => ($"{member}", member.Process))
                    .Append(("agent", senders.Agent))
            )
                output.WriteLine($"The end of {name}'s log:\n{process.Log[Math.Max(0, process.Log.Length - 3000)..]}");
            throw;
        }
    }

    // The failover gets each instrument's last ladder and the run after it, and then the last run.
    private static (List<Injection> Earlier, List<Injection> Doomed, List<Injection> Arriving) Divide(
        List<Injection> all
    )
    {
        var lastLadder = Size.Runs - Size.LadderEvery;
        var doomed = all.FindAll(injection => injection.Number - lastLadder is 0 or 1);
        var arriving = all.FindAll(injection => injection.Number == Size.Runs - 1);
        return ([.. all.Except(doomed).Except(arriving)], doomed, arriving);
    }

    private static async Task RegisterAsync(ApiCaller api, List<SimulatedRuns> instruments)
    {
        foreach (var site in Sites)
            await api.PostAsync<AddSite>("sites", new AddSite(site));
        foreach (var instrument in instruments)
            await api.PostAsync<RegisterInstrument>(
                "instruments",
                new RegisterInstrument(instrument.Name, instrument.Site)
            );
        await api.PostAsync<object>("methods", new SaveItem<Method>(MethodName, SimulatedInstrument.Method, 0, null));
    }

    /// <summary>Each run as it stands when nothing is pending, by its instrument and file.</summary>
    private static async Task<Dictionary<string, RunDetail>> SettledAsync(ApiCaller api)
    {
        await api.StatusAsync(status => status.Backlog.Pending == 0);
        var runs = new Dictionary<string, RunDetail>();
        foreach (var run in await api.AllRunsAsync())
            runs.Add($"{run.Instrument}/{run.File}", await api.GetAsync<RunDetail>($"runs/{run.Id}"));
        return runs;
    }

    private static string? ResultOf(RunDetail run) =>
        run.Run.Revision is { } current ? run.Revisions[current - 1].Result : null;

    private static Fault[] Faults(RunningFleet fleet, DrillNetwork network, Senders senders)
    {
        var silo = fleet["instruments"];
        var worker = fleet["peak-processing"];
        return
        [
            .. fleet
                .Members.Where(member => !member.Roles.Contains("instruments"))
                .Select(member => new Fault($"Killed {member}", () => member.Process.CrashAsync(), member.StartAsync)),
            new(
                "Killed one of two silos",
                () => silo.Process.CrashAsync(),
                async () =>
                {
                    // The other must take over its grains unaided.
                    await fleet.Admin.StatusAsync(status => status is { Silos: 1, Backlog.Pending: 0 });
                    await silo.StartAsync();
                }
            ),
            new("Killed the agent", () => senders.Agent.CrashAsync(), senders.StartAgentAsync),
            new("Killed RabbitMQ", () => fleet.Broker.Process.CrashAsync(), () => fleet.Broker.StartAsync()),
            new(
                "Killed RabbitMQ, with its data wiped",
                () => worker.Process.CrashAsync(),
                async () =>
                {
                    // With their consumer dead, messages are sure to be in the broker when it goes.
                    await fleet.Admin.StatusAsync(status =>
                        status.Broker!.Queues.Any(queue => queue is { Messages: > 0, Consumers: 0 })
                    );
                    await fleet.Broker.Process.CrashAsync();
                    await fleet.Broker.StartAsync(wipe: true);
                    await worker.StartAsync();
                }
            ),
            new("Killed PostgreSQL", () => fleet.Database.Process.CrashAsync(), () => fleet.Database.StartAsync()),
            new("Cut the network", network.CutAsync, () => network.MendAsync(outlastsTimeouts: HasSlowFaults)),
        ];
    }

    private static Fault[] Outage(RunningFleet fleet, RunningS3? s3)
    {
        if (s3 is null)
            return [];
        async Task MendAsync()
        {
            var refused = await fleet.Admin.UploadAsync(
                "new.csv",
                Traces.Sample(),
                new Submission { Instrument = "gc-1" }
            );
            refused.Refused(HttpStatusCode.ServiceUnavailable);
            await s3.StartAsync();
        }
        return [new("Killed S3", s3.StopAsync, MendAsync)];
    }

    private async Task<Dictionary<string, RunDetail>> UndisturbedAsync(
        List<SimulatedRuns> instruments,
        List<Injection> injections
    )
    {
        await using var server = await new RunningServer().StartAsync();
        await RegisterAsync(server.Admin, instruments);
        await Parallel.ForEachAsync(injections.GroupBy(injection => injection.Instrument), async (inOrder, _) =>
        {
            foreach (var injection in inOrder)
                await injection.Instrument.SendAsync(server.Admin, injection.Number, injection.IsLadder);
        });
        var runs = await SettledAsync(server.Admin);
        Assert.Equal(injections.Count, runs.Values.Select(ResultOf).OfType<string>().Distinct().Count());
        Say($"One undisturbed server has processed the {runs.Count} runs in order");
        return runs;
    }

    private async Task<int> DisturbAsync(
        RunningFleet fleet,
        Senders senders,
        Fault[] faults,
        List<Injection> injections
    )
    {
        var random = new Random(8);
        Injection[] files = [.. injections, .. random.GetItems(injections.ToArray(), injections.Count / 5)];
        random.Shuffle(files);
        foreach (var (turn, (name, strike, mend)) in faults.Index())
        {
            // The blow falls with the first half in the works and the second arriving.
            var portion = files.Where((_, i) => i % faults.Length == turn).ToList();
            await senders.SendAsync(portion[..(portion.Count / 2)]);
            var sending = senders.SendAsync(portion[(portion.Count / 2)..(3 * portion.Count / 4)]);
            await strike();
            await Task.WhenAll(sending, senders.SendAsync(portion[(3 * portion.Count / 4)..]), mend());
            await fleet.AllReadyAsync();
            Say($"{name}; all are ready again");
        }
        return files.Length;
    }

    private async Task CheckAsync(
        RunningFleet fleet,
        List<Receipt> receipts,
        Dictionary<string, RunDetail> undisturbed,
        List<SimulatedRuns> instruments
    )
    {
        var runs = await SettledAsync(fleet.Admin);
        Assert.Equal(undisturbed.Keys.Order(), runs.Keys.Order());
        Assert.Empty(receipts.Select(receipt => receipt.Run.Id).Except(runs.Values.Select(run => run.Run.Id)));
        Assert.Distinct(receipts.Where(receipt => receipt.IsNew).Select(receipt => receipt.Run.Id));
        foreach (var (key, run) in runs)
        {
            // Results are kept under their hash, so equal hashes mean equal numbers, to the last bit.
            Assert.Equal((key, RunStatus.Complete, ResultOf(undisturbed[key])), (key, run.Run.Status, ResultOf(run)));
            var history = (await fleet.Admin.HistoryAsync(run.Run.Id)).ToLookup(line => line.Type);
            int Count(string type) => history[type].Count();
            Assert.Equal(
                (key, 1, 1, 1),
                (key, Count("file-received"), Count("run-acquired"), Count("peaks-integrated"))
            );
            Assert.All(history["step-faulted"], line => Assert.Fail($"{key}, at {line.At:T}: {line.Description}"));
            // Only a ladder that came late may add a revision, and then with another ladder than the one before.
            Assert.All(run.Revisions.Zip(run.Revisions.Skip(1)), pair =>
                Assert.True(
                    pair.Second.Cause == RevisionCause.Calibration && pair.Second.Calibration != pair.First.Calibration,
                    $"{key} has a needless revision."
                )
            );
        }
        Say(
            "Every run is complete, once, with the undisturbed result. "
                + $"Late ladders revised {runs.Values.Count(run => run.Revisions.Count > 1)}"
        );

        foreach (var instrument in instruments)
            await instrument.UntilAsync(fleet.Admin, detail => detail.Injections == Size.Runs);
        Assert.True((bool)(await fleet.RunAsync("audit", "verify", "--json")).Json()["intact"]!);
        using var folder = new TempFolder();
        (
            await fleet.RunAsync(
                "audit",
                "export",
                "--instrument",
                instruments[0].Name,
                "--out",
                folder.PathOf("trail.zip"),
                "--json"
            )
        ).Json();
        Assert.True(
            (bool)(await fleet.RunAsync("audit", "verify", folder.PathOf("trail.zip"), "--json")).Json()["intact"]!
        );
        Say("Every instrument has counted its injections, and 'audit verify' passes on the store and on an export");
    }

    private void Say(string text) => output.WriteLine($"{clock.Elapsed.TotalSeconds, 5:0} s  {text}.");

    private sealed record Fault(string Name, Func<Task> Strike, Func<Task> Mend);
}
