using System.Diagnostics;
using System.Net;
using Retention.Contracts.Api;

namespace Retention.Platform.Tests.Watch;

public sealed class WatchTests(SharedServer server) : IDisposable
{
    private static readonly DateTime Morning = new(2026, 3, 2, 8, 0, 0, DateTimeKind.Utc);

    private readonly string instrument = SharedServer.Unique("gc");
    private readonly TempFolder data = new(),
        spool = new();

    [Fact]
    public async Task Runs_wait_in_the_spool_while_the_server_is_away_and_arrive_once_after_a_crash()
    {
        var running = await server.GetAsync();
        var api = await server.AdminAsync();
        await api.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(instrument, null));
        var token = (await api.PostAsync<NewToken>("me/tokens", new IssueToken("agent", Instrument: instrument))).Token;
        var ladder = Write("Alkanes.csv", Traces.Ladder(), minute: 0);
        var removed = Write("day/a.csv", Traces.Sample(), minute: 10);
        await using (var away = new Child(Watch(new Uri($"http://127.0.0.1:{Child.FreePort()}"), token)))
        {
            await Until.TrueAsync(() => Task.FromResult(Spooled() == 2 && away.Log.Contains("wait in the spool")));
            await away.SignalAsync("KILL");
        }
        File.Delete(removed);

        await using (var agent = new Child(Watch(running.Url, token)))
        {
            await Until.TrueAsync(() => Task.FromResult(agent.Log.Contains("a.csv: received")));
            Write("b.csv", Traces.Sample(seed: 2), minute: 20);
            await Until.TrueAsync(() => Task.FromResult(agent.Log.Contains("b.csv: received") && Spooled() == 0));
            Assert.Contains(
                "another 'retention watch'",
                (await Executable.RunAsync(Watch(running.Url, token, "--once"))).Error
            );
            Assert.Equal(0, await agent.SignalAsync("TERM"));
        }
        File.Delete(spool.PathOf("taken.jsonl"));
        var again = (await Executable.RunAsync(Watch(running.Url, token, "--once", "--json"))).Json()[
            "runs"
        ]!.AsArray();

        Assert.Equal([false, false], again.Select(run => (bool)run!["isNew"]!));
        var runs = (await api.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs;
        Assert.Equal(
            [("b.csv", false, 20), ("a.csv", false, 10), ("Alkanes.csv", true, 0)],
            runs.Select(run => (run.File, run.IsLadder, run.AcquiredAt.Minute))
        );
        await api.SettledAsync(runs[1].Id);
        Assert.Equal(
            [850, 1025],
            (await api.ResultAsync(runs[1].Id)).Peaks.Select(peak => Math.Round(peak.Index!.Value))
        );
        Assert.Equal(Morning, File.GetLastWriteTimeUtc(ladder));
        Assert.Equal(
            ["Alkanes.csv", "b.csv", "day"],
            Directory
                .GetFileSystemEntries(data.Root, "*", SearchOption.AllDirectories)
                .Select(Path.GetFileName)
                .Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task A_sequence_table_gives_roles_and_names_and_a_damaged_one_holds_back_only_its_own_runs()
    {
        var running = await server.GetAsync();
        var api = await server.AdminAsync();
        Write("monday/1.csv", Traces.Ladder(), minute: 0);
        Write("monday/2.csv", Traces.Sample(), minute: 1);
        Write("sunday/1.csv", Traces.Sample(seed: 2), minute: -60);
        data.Write(
            "monday/sequence.csv",
            "file;role;sample;acquired\n1.csv;ladder;C8-C12;\n2.csv;sample;Lot 7;2026-03-02 09:30\n"
        );
        data.Write("sunday/sequence.csv", "file,role\n1.csv,smaple\n");
        Task<Outcome> OnceAsync() =>
            Executable.RunAsync(Watch(running.Url, running.AdminToken, "--once", "--sequence", "sequence.csv"));

        var first = await OnceAsync();

        Assert.Equal((1, 1), (first.ExitCode, Spooled()));
        Assert.Contains("'smaple' is not a role", first.Error);
        Assert.Equal(
            [("Lot 7", false, 30), ("C8-C12", true, 0)],
            (await api.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs.Select(run =>
                (run.Sample, run.IsLadder, run.AcquiredAt.Minute)
            )
        );
        data.Write("sunday/sequence.csv", "file,role\n1.csv,sample\n");
        Assert.Equal((0, 0), ((await OnceAsync()).ExitCode, Spooled()));
    }

    [Fact]
    public async Task What_a_restored_store_lacks_is_sent_again_and_an_original_that_is_gone_is_named_once()
    {
        using var backups = new TempFolder();
        await using var first = await new RunningServer().StartAsync();
        await using var restored = new RunningServer();
        await first.Admin.PostAsync<RegisterInstrument>("instruments", new RegisterInstrument(instrument, null));
        var issued = await first.Admin.PostAsync<NewToken>(
            "me/tokens",
            new IssueToken("agent", Instrument: instrument)
        );
        Task<Outcome> OnceAsync(RunningServer to, params string[] more) =>
            Executable.RunAsync(Watch(to.Url, issued.Token, ["--once", "--json", .. more]));
        static IEnumerable<string?> Sent(Outcome outcome) =>
            outcome.Json()["runs"]!.AsArray().Select(run => (string?)run!["file"]);
        Write("kept.csv", Traces.Sample(), minute: 0);
        Assert.Equal(["kept.csv"], Sent(await OnceAsync(first)));
        (await first.RunAsync("backup", "--out", backups.PathOf("b.zip"), "--json")).Json();
        Write("lost.csv", Traces.Sample(seed: 2), minute: 1);
        var removed = Write("removed.csv", Traces.Sample(seed: 3), minute: 2);
        Assert.Equal(["lost.csv", "removed.csv"], Sent(await OnceAsync(first)));
        File.Delete(removed);
        (await restored.RunAsync("restore", backups.PathOf("b.zip"), "--data", restored.Data, "--json")).Json();
        await restored.StartAsync();

        var after = await OnceAsync(restored, "--since", "2026-04-01");
        Write("removed.csv", Traces.Sample(seed: 3), minute: 2);
        var putBack = await OnceAsync(restored);

        Assert.Equal(["lost.csv"], Sent(after));
        Assert.Contains("lacks 2 runs", after.Error);
        Assert.Contains("removed.csv has been removed", after.Error);
        Assert.Equal(["removed.csv"], Sent(putBack));
        Assert.DoesNotContain("lacks", putBack.Error);
        Assert.Equal(3, (await restored.Admin.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs.Count);
    }

    [Fact]
    public async Task An_instrument_is_told_nothing_of_the_runs_of_another()
    {
        var api = await server.AdminAsync();
        var other = SharedServer.Unique("other");
        var own = (await api.SettledAsync(api.SubmitAsync(instrument, "a.csv", Traces.Sample()))).Run.Id;
        var foreign = (await api.SettledAsync(api.SubmitAsync(other, "a.csv", Traces.Sample()))).Run.Id;
        var issued = await api.PostAsync<NewToken>("me/tokens", new IssueToken("agent", Instrument: instrument));
        var agent = api with { Token = issued.Token };

        var answer = await agent.PostAsync<MissingRuns>(
            "runs/missing",
            new FindMissingRuns(instrument, [own, foreign])
        );

        Assert.Equal([foreign], answer.Runs);
        (await agent.PostAsync("runs/missing", new FindMissingRuns(other, [foreign]))).Refused(
            HttpStatusCode.Forbidden
        );
        (
            await agent.PostAsync("runs/missing", new FindMissingRuns(instrument, [.. Enumerable.Repeat(own, 1001)]))
        ).Refused(HttpStatusCode.UnprocessableEntity);
    }

    public void Dispose()
    {
        data.Dispose();
        spool.Dispose();
    }

    private int Spooled() => Directory.GetFiles(spool.Root, "*.parcel").Length;

    private string Write(string name, byte[] content, int minute)
    {
        var draft = data.Write($"{name}.part", content);
        File.SetLastWriteTimeUtc(draft, Morning.AddMinutes(minute));
        File.Move(draft, data.PathOf(name));
        return data.PathOf(name);
    }

    private ProcessStartInfo Watch(Uri url, string token, params string[] more) =>
        new(
            Executable.Retention,
            [
                "watch",
                data.Root,
                "--instrument",
                instrument,
                "--first-carbon",
                "8",
                "--settle",
                "0.1",
                "--poll",
                "0.5",
                "--spool",
                spool.Root,
                .. more,
            ]
        )
        {
            Environment = { ["RETENTION_SERVER"] = url.AbsoluteUri, ["RETENTION_TOKEN"] = token },
        };
}
