using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Store;

namespace Retention.Platform.Tests.Fleet;

/// <summary>
/// What an operator relies on. One small fleet serves all steps, since starting it takes longer than they do.
/// </summary>
[Collection(typeof(WholeMachine))]
public sealed partial class OperationTests
{
    [Fact]
    public async Task A_fleet_traces_measures_parks_sheds_load_drains_and_tells_the_truth_about_itself()
    {
        await using var collector = await Listener.StartAsync();
        using var cluster = new ClusterCertificates();
        await using var fleet = new RunningFleet
        {
            Variables =
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Url,
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                ["OTEL_METRIC_EXPORT_INTERVAL"] = "1000",
                [ClusterCertificates.Variable] = cluster.Own,
                ["RETENTION_MOST_PENDING"] = "3",
                ["RETENTION_MOST_UPLOADS"] = "1",
            },
        };
        await fleet.StartAsync("gateway", "acquisition");
        // A call that comes before any silo must wait or be told to repeat, and is no fault.
        var early = fleet.Admin.PostAsync("instruments", new RegisterInstrument("gc", null));
        await fleet.AddAsync("peak-processing index-calculation instruments");
        Assert.Contains((await early).Status, new[] { HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable });
        await Until.ValueAsync(
            () => fleet.Admin.PostAsync("instruments", new RegisterInstrument("gc", null)),
            reply => reply.Status == HttpStatusCode.OK
        );

        await OneTraceFollowsARunAsync(fleet, collector);
        await TooManyUploadsAreTurnedAwayAsync(fleet);
        await ABacklogIsShedAndAFaultingRunParkedAsync(fleet);
        await TheDashboardAndRulesNameMetricsThatAreSentAsync(collector);
        await AMemoryAlarmShowsInTheStatusAsync(fleet);
        await ShutdownFinishesTheStepInHandAsync(fleet);
        await OnlySilosWithTheCertificateJoinAsync(fleet, cluster, collector);
        await ReadinessIsHonestAsync(fleet);
    }

    private static async Task OneTraceFollowsARunAsync(RunningFleet fleet, Listener collector)
    {
        var run = await fleet.Admin.SettledAsync(
            fleet.Admin.SubmitAsync("gc", "ladder.csv", Traces.Ladder(), Traces.LadderRecipe)
        );
        var history = await fleet.Admin.HistoryAsync(run.Run.Id);

        Assert.Equal(5, history.Select(line => line.Actor).Distinct().Count());
        var trace = Convert.FromHexString(Assert.Single(history.Select(line => line.TraceId).Distinct())!);
        foreach (var service in new[] { "retention-gateway", "retention-acquisition" })
            await collector.HearAsync(heard =>
                heard.Path == "/v1/traces" && heard.Body.AsSpan().IndexOf(trace) >= 0 && Text(heard).Contains(service)
            );
        Assert.Contains("retention-integrate-run", (await fleet.RunAsync("status")).Output);
    }

    private static async Task TooManyUploadsAreTurnedAwayAsync(RunningFleet fleet)
    {
        // Of three uploads that never end, one is being read, one waits its turn, and one is too many.
        const int length = 2000;
        var bodies = Enumerable.Range(0, 3).Select(_ => new System.IO.Pipelines.Pipe()).ToList();
        using var http = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = TimeSpan.FromMinutes(1) }
        );
        var uploads = bodies.ConvertAll(body =>
            http.SendAsync(
                new HttpRequestMessage(HttpMethod.Post, new Uri(fleet.Url, "/api/v1/runs"))
                {
                    Headers = { Authorization = new("Bearer", fleet.AdminToken), ExpectContinue = true },
                    Content = new StreamContent(body.Reader.AsStream())
                    {
                        Headers =
                        {
                            ContentType = new("multipart/form-data") { Parameters = { new("boundary", "b") } },
                            ContentLength = length,
                        },
                    },
                }
            )
        );
        using var refused = await await Task.WhenAny(uploads);

        Assert.Equal(HttpStatusCode.TooManyRequests, refused.StatusCode);
        Assert.NotNull(refused.Headers.RetryAfter);
        foreach (var body in bodies)
        {
            await body.Writer.WriteAsync(new byte[length]);
            await body.Writer.CompleteAsync();
        }
        await Task.WhenAll(uploads);
    }

    private static async Task ABacklogIsShedAndAFaultingRunParkedAsync(RunningFleet fleet)
    {
        var api = fleet.Admin;
        var worker = fleet["acquisition"];
        Assert.Equal(0, await worker.Process.SignalAsync("TERM"));
        var runs = new List<RunSummary>();
        for (var seed = 1; seed <= 3; seed++)
            runs.Add(await api.SubmitAsync("gc", $"{seed}.csv", Traces.Sample(seed)));
        var again = new Submission { Instrument = "gc" };
        await Until.ValueAsync(
            () => api.UploadAsync("1.csv", Traces.Sample(1), again),
            reply => reply.Status == HttpStatusCode.ServiceUnavailable
        );
        await api.StatusAsync(status =>
            status.Backlog.Pending == 3 && status.Broker!.Queues.Contains(new("retention-acquire-run", 3, 0))
        );
        using var folder = new TempFolder();
        var patient = fleet.RunAsync(
            "submit",
            folder.Write("4.csv", Traces.Sample(4)),
            "--instrument",
            "gc",
            "--wait",
            "--json"
        );
        // The store loses the first file, so that its step faults each time.
        var hash = (await api.GetAsync<RunDetail>($"runs/{runs[0].Id}")).Raw.Hash;
        await OwnerSql.RunAsync(
            fleet.Database.ConnectionString,
            $"{OwnerSql.Unguarded} update contents set hash = 'lost' where hash = '{hash}'"
        );

        await worker.StartAsync();

        Assert.Equal(2, (await patient).Json()["runs"]![0]!["peaks"]!.AsArray().Count);
        var parked = (await api.SettledAsync(runs[0].Id)).Run;
        Assert.Equal(
            (RunStatus.Parked, RunStatus.Complete),
            (parked.Status, (await api.SettledAsync(runs[2].Id)).Run.Status)
        );
        Assert.Contains("lost the content", parked.Problem);
        await api.StatusAsync(status => status.Backlog.Parked == 1);
        var logged = JsonNode.Parse(worker.Process.Log.Split('\n').First(line => line.Contains("faulted on run")))!;
        Assert.Equal(parked.Id, (string?)logged["State"]!["Run"]);
        Assert.Contains((await api.HistoryAsync(parked.Id))[0].TraceId!, logged["Scopes"]!.ToJsonString());

        await OwnerSql.RunAsync(
            fleet.Database.ConnectionString,
            $"{OwnerSql.Unguarded} update contents set hash = '{hash}' where hash = 'lost'"
        );
        await api.PostAsync<RunDetail>(
            $"runs/{parked.Id}/retry",
            new RunChange(parked.Version, "The file is restored")
        );
        Assert.Equal(RunStatus.Complete, (await api.SettledAsync(parked.Id)).Run.Status);
    }

    private static async Task TheDashboardAndRulesNameMetricsThatAreSentAsync(Listener collector)
    {
        var used = Directory
            .GetFiles(Path.Combine(Checkout.Root, "infra", "monitoring"))
            .SelectMany(file => PrometheusName().Matches(File.ReadAllText(file)))
            .Select(found => found.Groups["name"].Value)
            .Distinct()
            .ToList();

        Assert.True(used.Count > 10);
        foreach (var name in used)
            await collector.HearAsync(heard =>
                heard.Path == "/v1/metrics" && Text(heard).Replace('.', '_').Contains(name)
            );
    }

    private static async Task ShutdownFinishesTheStepInHandAsync(RunningFleet fleet)
    {
        var api = fleet.Admin;
        var worker = fleet["acquisition"];
        var run = (await api.SettledAsync(api.SubmitAsync("gc", "unreadable.csv", "?"u8.ToArray()))).Run;
        await using var connection = await OwnerSql.OpenAsync(fleet.Database.ConnectionString);
        await connection.Command("begin; lock table contents", []).RunAsync(default);
        await api.PostAsync<RunDetail>($"runs/{run.Id}/retry", new RunChange(run.Version, "To keep a step in hand"));
        await Until.TrueAsync(() =>
            OwnerSql.ScalarAsync<bool>(
                fleet.Database.ConnectionString,
                "select exists (select from pg_stat_activity where wait_event_type = 'Lock' and query like "
                    + "'%contents%' "
                    + "and pid <> pg_backend_pid()) and exists (select from mt_doc_run where is_pending) and "
                    + "not exists (select from outbox)"
            )
        );

        var stopping = worker.Process.SignalAsync("TERM");
        await Until.TrueAsync(async () => !await new ApiCaller(worker.Url, null).IsReadyAsync());
        await connection.Command("rollback", []).RunAsync(default);

        Assert.Equal(0, await stopping);
        Assert.Equal(
            ["run-retried", "run-failed"],
            (await api.HistoryAsync(run.Id)).TakeLast(2).Select(line => line.Type)
        );
    }

    private static async Task ReadinessIsHonestAsync(RunningFleet fleet)
    {
        var gateway = fleet["gateway"];
        var worker = fleet["instruments"];
        await fleet.Broker.Process.CrashAsync();
        await worker.ReportsAsync(HttpStatusCode.ServiceUnavailable, "not-ready");
        await gateway.ReportsAsync(HttpStatusCode.OK, "degraded");
        Assert.Equal(RunStatus.Received, (await fleet.Admin.SubmitAsync("gc", "5.csv", Traces.Sample(5))).Status);

        await fleet.Database.Process.CrashAsync();
        await gateway.ReportsAsync(HttpStatusCode.ServiceUnavailable, "not-ready");
        using var answer = await fleet.Admin.ExchangeAsync(HttpMethod.Get, "runs");
        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, true),
            (answer.StatusCode, answer.Headers.RetryAfter is not null)
        );
        await Task.WhenAll(gateway.Process.CrashAsync(), worker.Process.CrashAsync());
    }

    // Protocol buffers hold names as they are.
    private static string Text(Heard heard) => Encoding.Latin1.GetString(heard.Body);

    // Prometheus adds the unit and the kind of series to a name.
    [GeneratedRegex(
        @"\b(?<name>(retention|dotnet|http_server)_[a-z_]+?)(_seconds|_bytes)?(_bucket|_count|_sum|_total)?\b"
    )]
    private static partial Regex PrometheusName();
}
