using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Science;

namespace Retention.Platform.Tests.Batches;

public sealed class ImportTests(SharedServer shared) : IDisposable
{
    private readonly string instrument = SharedServer.Unique("gc");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_archive_is_indexed_by_its_own_times_and_an_import_that_was_cut_short_goes_on()
    {
        var server = await shared.GetAsync();
        var api = server.Admin;
        (string Name, byte[] Content)[] files =
        [
            ("2019/alkanes.csv", Traces.Ladder()),
            ("2019/oil.csv", Traces.Sample(1)),
            ("2020/alkanes-b.csv", Traces.Ladder(1, delayMin: 0.1)),
            ("2020/a/oil-b.csv", Traces.Sample(2)),
            ("notes.txt", "Column changed in 2020"u8.ToArray()),
            (".hidden", [1]),
        ];
        foreach (var (i, (name, content)) in files.Index())
            File.SetLastWriteTimeUtc(
                folder.Write(name, content),
                new DateTime(2019, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddMonths(6 * i)
            );
        var begun = await api.PostAsync<BatchView>("imports", new BeginImport(instrument, folder.Root));
        var first = new Submission
        {
            Instrument = instrument,
            Labels = new(AcquiredAt: new(2019, 1, 1, 0, 0, 0, TimeSpan.Zero)),
            Recipe = Traces.LadderRecipe,
        };
        (await AddAsync(api, begun, "alkanes.csv", files[0].Content, first)).As<Receipt>();
        string[] call =
        [
            "import",
            folder.Root,
            "--instrument",
            instrument,
            "--ladders",
            "ALKANES*",
            "--first-carbon",
            "8",
            "--wait",
            "--json",
        ];

        Assert.Contains("Consider --file-times", (await server.RunAsync(call)).Error);
        var outcome = await server.RunAsync([.. call, "--file-times"]);

        var told = JsonNode.Parse(outcome.Output)!;
        Assert.Equal(
            (begun.Id, 4, 1, 4, 1),
            ((string)told["id"]!, (int)told["sent"]!, (int)told["known"]!, (int)told["done"]!, (int)told["failed"]!)
        );
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("notes.txt", outcome.Error);
        var runs = (
            await api.SettledAsync(
                (await api.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs.Select(run => run.Id)
            )
        ).ToDictionary(run => run.Run.File, run => run.Run);
        Assert.Equal(
            (new DateTimeOffset(2019, 7, 1, 0, 0, 0, TimeSpan.Zero), RunStatus.Failed),
            (runs["oil.csv"].AcquiredAt, runs["notes.txt"].Status)
        );
        Assert.Equal(850, (await api.ResultAsync(runs["oil.csv"].Id)).Peaks[0].Index!.Value, 0.1);
        Assert.Equal(840, (await api.ResultAsync(runs["oil-b.csv"].Id)).Peaks[0].Index!.Value, 0.1);
        Assert.All((await api.HistoryAsync(runs["oil-b.csv"].Id)).Skip(1), line =>
            Assert.Equal("service/reprocessing", line.Actor)
        );
        Assert.Equal(1, runs["oil-b.csv"].LatestRevision);
        Assert.Contains(
            "no more files",
            (await AddAsync(api, begun, "late.csv", Traces.Sample(3), first)).Refused(HttpStatusCode.Conflict)
        );
    }

    [Fact]
    public async Task The_time_that_an_instrument_wrote_into_its_file_beats_the_time_of_the_file()
    {
        var server = await shared.GetAsync();
        var trace = new Science.Simulation.SimulatedDetector { Minutes = 2 }.Record([new(1, 0.02, 100)], 1);
        var acquired = new DateTimeOffset(2011, 3, 4, 9, 30, 0, TimeSpan.Zero);
        folder.Write(
            "old.cdf",
            Formats.Andi.AndiWriter.Write(
                new Formats.Channel("FID", "pA", trace) { Injection = new() { AcquiredAt = acquired } },
                []
            )
        );

        (
            await server.RunAsync("import", folder.Root, "--instrument", instrument, "--file-times", "--wait", "--json")
        ).Json();

        Assert.Equal(
            acquired,
            Assert.Single((await server.Admin.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs).AcquiredAt
        );
    }

    [Fact]
    public async Task An_import_tells_runs_and_ladders_from_other_files_as_a_watched_folder_does()
    {
        var server = await shared.GetAsync();
        folder.Write("alkanes.csv", Traces.Ladder());
        foreach (
            var (i, name) in (
                (string[])["oil.csv", "oil.csv.part", "report.pdf", "acq.M/settings.csv", "old/oil.csv"]
            ).Index()
        )
            folder.Write(name, Traces.Sample(i + 1));

        var told = (
            await server.RunAsync(
                "import",
                folder.Root,
                "--instrument",
                instrument,
                "--first-carbon",
                "8",
                "--exclude",
                "old",
                "--wait",
                "--json"
            )
        ).Json();

        Assert.Equal(
            ["acq.M", "oil.csv.part", "report.pdf"],
            told["passedOver"]!.AsArray().Select(name => (string?)name)
        );
        var runs = (await server.Admin.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs;
        Assert.Equal([("alkanes.csv", true), ("oil.csv", false)], runs.Select(run => (run.File, run.IsLadder)).Order());
    }

    private static Task<Reply> AddAsync(
        ApiCaller api,
        BatchView import,
        string name,
        byte[] content,
        Submission submission
    ) =>
        api.SendAsync(
            HttpMethod.Post,
            $"imports/{import.Id}/files",
            new MultipartFormDataContent
            {
                { new ByteArrayContent(content), "file", name },
                { new StringContent(JsonSerializer.Serialize(submission, ResultJson.Options)), "submission" },
            }
        );
}
