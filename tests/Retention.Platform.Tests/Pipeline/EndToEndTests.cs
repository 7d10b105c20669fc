using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Pipeline;

/// <summary>The main job, on servers of its own: in one process, and through RabbitMQ.</summary>
public sealed class EndToEndTests
{
    private static readonly string[] Steps = ["file-received", "run-acquired", "peaks-integrated", "run-indexed"];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Files_become_indexed_runs_and_a_kill_loses_none(bool withBroker)
    {
        await using var broker = withBroker ? await new RunningBroker().StartAsync() : null;
        await using var server = new RunningServer
        {
            Arguments = broker is null ? [] : ["--broker", broker.Url.AbsoluteUri],
        };
        await server.StartAsync();

        await FollowOneRunAsync(server);
        await KillAmidSubmissionsAsync(server);
    }

    private static async Task FollowOneRunAsync(RunningServer server)
    {
        using var files = new TempFolder();
        string[] call =
        [
            files.Write("sample.csv", Traces.Sample()),
            "--ladder",
            files.Write("ladder.csv", Traces.Ladder()),
            "--first-carbon",
            "8",
            "--json",
        ];

        var submitted = (await server.RunAsync(["submit", .. call, "--instrument", "GC-1", "--wait"])).Json()["runs"]![
            0
        ]!;

        Assert.Equal([850, 1025], submitted["peaks"]!.AsArray().Select(peak => Math.Round((double)peak!["index"]!)));
        foreach (
            var (field, analyzed) in (await Executable.RunAsync(["analyze", .. call])).Json()["runs"]![0]!.AsObject()
        )
            Assert.True(
                JsonNode.DeepEquals(analyzed, submitted[field]),
                $"{field}: {analyzed} against {submitted[field]}"
            );
        var history = await server.Admin.HistoryAsync((string)submitted["id"]!);
        Assert.Equal(
            ["admin", "service/acquisition", "service/peak-processing", "service/index-calculation"],
            history.Where(line => Steps.Contains(line.Type)).Select(line => line.Actor)
        );
        Assert.Equal(
            history.Select(line => line.Hash).SkipLast(1).Prepend(null),
            history.Select(line => line.Previous)
        );

        // This one waits for no ladder, so every step follows from its own submission.
        var next = await server.Admin.SettledAsync(server.Admin.SubmitAsync("GC-1", "next.csv", Traces.Sample(2)));
        Assert.NotNull(
            Assert.Single((await server.Admin.HistoryAsync(next.Run.Id)).Select(line => line.TraceId).Distinct())
        );
    }

    private static async Task KillAmidSubmissionsAsync(RunningServer server)
    {
        const int count = 200;
        await server.Admin.SettledAsync(
            server.Admin.SubmitAsync("GC-2", "ladder.csv", Traces.Ladder(), Traces.LadderRecipe)
        );
        var acknowledged = new ConcurrentBag<string>();
        var answers = 0;
        await Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 12 }, async (seed, _) =>
        {
            try
            {
                acknowledged.Add((await SubmitAsync(server, seed)).Id);
                if (Interlocked.Increment(ref answers) == count / 2)
                    await server.Process.SignalAsync("KILL");
            }
            catch (HttpRequestException)
            {
                // Never acknowledged, so nothing is owed.
            }
        });
        Assert.InRange(acknowledged.Count, count / 2, count - 1);

        await server.StartAsync();

        foreach (var id in acknowledged)
        {
            Assert.Equal(RunStatus.Complete, (await server.Admin.SettledAsync(id)).Run.Status);
            Assert.Equal(Steps, (await server.Admin.HistoryAsync(id)).Select(line => line.Type));
        }
        await Parallel.ForAsync(0, count, async (seed, _) => await SubmitAsync(server, seed));
        Assert.Equal(
            count + 1,
            (await server.RunAsync("runs", "--instrument", "GC-2", "--json")).Json()["runs"]!.AsArray().Count
        );
    }

    private static Task<RunSummary> SubmitAsync(RunningServer server, int seed) =>
        server.Admin.SubmitAsync("GC-2", $"{seed}.csv", Traces.Sample(seed));
}
