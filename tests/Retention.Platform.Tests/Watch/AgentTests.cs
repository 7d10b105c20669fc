using System.Diagnostics;
using System.Text;
using Retention.Contracts.Api;

namespace Retention.Platform.Tests.Watch;

public sealed class AgentTests(SharedServer server) : IDisposable
{
    private readonly string local = SharedServer.Unique("gc");
    private readonly string remote = SharedServer.Unique("gc");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task One_agent_serves_two_folders_and_two_channels_through_an_absent_share_and_a_broken_item()
    {
        var running = await server.GetAsync();
        folder.Write("local/a.csv", TwoChannels());
        folder.Write("later/c.csv", Traces.Sample(seed: 4));
        var settings = folder.Write(
            "agent.yaml",
            $"""
            server: {running.Url}
            settle: 0.1
            poll: 0.1
            folders:
              - folder: share/runs
                instrument: {remote}
                token: {await TokenAsync(remote)}
                library: share/runs/names.csv
                first-carbon: 8
              - folder: local
                instrument: {local}
                token: {await TokenAsync(local)}
                channel: [front, back]
              - folder: later
                instrument: {local}
                token: {await TokenAsync(local)}
                method: later.yaml
            """
        );
        await using var agent = new Child(Command("agent", "run", settings, "--data", folder.PathOf("local/spools")));
        Task SaysAsync(string text) =>
            Until.ValueAsync(() => Task.FromResult(agent.Log), log => log.Contains(text) || agent.HasExited);

        await SaysAsync($"{local} [front]: a.csv: received");
        await SaysAsync($"{local} [back]: a.csv: received");
        await SaysAsync($"{remote}: warning: ");
        await SaysAsync("later.yaml: there is no such file");
        folder.Write("unmounted/runs/alkanes.csv", Traces.Ladder());
        folder.Write("unmounted/runs/names.csv", "name,index\nnonanol,850\n");
        Directory.Move(folder.PathOf("unmounted"), folder.PathOf("share"));
        await SaysAsync($"{remote}: alkanes.csv: received");

        Directory.Move(folder.PathOf("share"), folder.PathOf("unmounted"));
        var before = agent.Log.Length;
        await Until.TrueAsync(() => Task.FromResult(agent.Log[before..].Contains("Waiting for it.")));
        folder.Write("unmounted/runs/b.csv", Traces.Sample(seed: 3));
        Directory.Move(folder.PathOf("unmounted"), folder.PathOf("share"));
        await SaysAsync($"{remote}: b.csv: received");
        folder.Write("later.yaml", "technique: gc-programmed");
        await SaysAsync($"{local}: c.csv: received");

        Assert.True(await agent.SignalAsync("TERM") == 0, agent.Log);
        Assert.Equal(
            [("alkanes.csv", true), ("b.csv", false)],
            (await RunsAsync(remote)).Select(run => (run.File, run.IsLadder))
        );
        var runs = await RunsAsync(local);
        Assert.Equal(["a.csv", "a.csv", "c.csv"], runs.Select(run => run.File));
        var peaks = await Task.WhenAll(
            runs.Take(2).Select(async run => (await running.Admin.SettledAsync(run.Id)).Run.Peaks)
        );
        Assert.Equal([1, 2], peaks.Order());
    }

    [Fact]
    public async Task Watch_waits_for_its_folder_and_an_agent_goes_on_from_its_spool()
    {
        var running = await server.GetAsync();
        string[] call = ["watch", folder.PathOf("share"), "--instrument", local, "--settle", "0.1", "--poll", "0.1"];
        ProcessStartInfo AsAdmin(params string[] arguments)
        {
            var start = Command(arguments);
            start.Environment["RETENTION_SERVER"] = running.Url.AbsoluteUri;
            start.Environment["RETENTION_TOKEN"] = running.AdminToken;
            return start;
        }
        var once = await Executable.RunAsync(AsAdmin([.. call, "--once"]));
        await using (var watch = new Child(AsAdmin(call)))
        {
            await Until.TrueAsync(() => Task.FromResult(watch.Log.Contains("Waiting for it.")));
            folder.Write("share/a.csv", Traces.Sample());
            await Until.TrueAsync(() => Task.FromResult(watch.Log.Contains("a.csv: received")));
        }
        folder.Write("share/b.csv", Traces.Sample(seed: 2));
        var settings = folder.Write("agent.yaml", $"folders:\n- {{folder: share, instrument: {local}, settle: 0.1}}");

        var sent = (await Executable.RunAsync(AsAdmin("agent", "run", settings, "--once", "--json"))).Json();

        Assert.Equal((1, true), (once.ExitCode, once.Error.Contains("there is no such folder")));
        Assert.Equal(["b.csv"], sent["folders"]![0]!["runs"]!.AsArray().Select(run => (string?)run!["file"]));
    }

    [Fact]
    public async Task A_check_names_what_is_wrong_with_each_item_and_sends_nothing()
    {
        var running = await server.GetAsync();
        folder.Write("data/a.csv", Traces.Sample());
        await TokenAsync(remote);
        var settings = folder.Write(
            "agent.yaml",
            $$"""
            server: {{running.Url}}
            token: {{await TokenAsync(local)}}
            instrument: {{local}}
            folders:
            - {folder: data}
            - {folder: absent}
            - {folder: data, channel: 1, method: unsaved}
            - {folder: data, channel: 2, token: mistyped}
            - {folder: data, channel: 3, instrument: {{remote}}}
            - {folder: data, channel: 4, include: '*.csv, *.cdf'}
            """
        );

        var outcome = await Executable.RunAsync(Command("agent", "check", settings));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Collection(
            outcome.Output.Trim().Split('\n').Skip(1),
            line => Assert.EndsWith("ready", line),
            line => Assert.Contains("no such folder", line),
            line => Assert.Contains("unsaved: there is no such file", line),
            line => Assert.Contains("into the settings file", line),
            line => Assert.DoesNotContain("ready", line),
            line => Assert.EndsWith("ready", line)
        );
        Assert.Contains("is named like '*.csv, *.cdf'", outcome.Error);
        Assert.Empty(await RunsAsync(local));
    }

    // Simulated: the front detector has one peak, and the back two.
    private static string TwoChannels()
    {
        static double Peak(double time, double apex) => 100 * Math.Exp(-Math.Pow((time - apex) / 0.02, 2) / 2);
        var noise = new Random(1);
        var text = new StringBuilder("time_min,front,back\n");
        foreach (var time in Enumerable.Range(0, 2000).Select(point => point * 0.002))
            text.AppendLine(
                FormattableString.Invariant(
                    $"{time:0.000},{Peak(time, 1) + noise.NextDouble() / 10:0.000},{Peak(time, 2) + Peak(time, 3) + noise.NextDouble() / 10:0.000}"
                )
            );
        return text.ToString();
    }

    private ProcessStartInfo Command(params string[] arguments) =>
        new(Executable.Retention, arguments) { Environment = { ["XDG_DATA_HOME"] = folder.PathOf("home") } };

    private async Task<string> TokenAsync(string instrument)
    {
        var api = await server.AdminAsync();
        await api.PostAsync("instruments", new RegisterInstrument(instrument, null));
        var label = SharedServer.Unique("agent");
        return (await api.PostAsync<NewToken>("me/tokens", new IssueToken(label, Instrument: instrument))).Token;
    }

    private async Task<List<RunSummary>> RunsAsync(string instrument) =>
        [
            .. (await (await server.AdminAsync()).GetAsync<RunPage>($"runs?instrument={instrument}")).Runs.OrderBy(
                run => run.File
            ),
        ];
}
