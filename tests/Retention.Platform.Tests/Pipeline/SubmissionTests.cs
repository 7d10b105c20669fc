using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Pipeline;

public sealed class SubmissionTests(SharedServer server) : IDisposable
{
    private readonly string instrument = SharedServer.Unique("gc");
    private readonly TempFolder files = new();

    [Fact]
    public async Task Real_files_get_the_indices_that_their_authors_published()
    {
        string[] call =
        [
            Checkout.Corpus("mzml/FKB-FA-060-A1.mzML"),
            "--ladder",
            Checkout.Corpus("mzml/FKB-FA-060-RI.mzML"),
            "--anchor",
            "13@2.74",
            "--json",
        ];

        var peaks = (await RunAsync(["submit", .. call, "--instrument", instrument, "--wait"])).Json()["runs"]![0]![
            "peaks"
        ]!.AsArray();

        foreach (var (time, published) in new[] { (2.261, 1201), (2.595, 1271), (5.091, 1730), (5.941, 1893) })
            Assert.Equal(
                published,
                (double)peaks.MinBy(peak => Math.Abs((double)peak!["timeMin"]! - time))!["index"]!,
                tolerance: 2.5
            );
        // The platform keeps each peak's spectrum for a later library. 'analyze' reads none unless it needs them.
        Assert.All(peaks, peak => Assert.NotNull(peak!["spectrum"]));
        foreach (var peak in peaks)
            peak!["spectrum"] = null;
        Assert.True(
            JsonNode.DeepEquals((await Executable.RunAsync(["analyze", .. call])).Json()["runs"]![0]!["peaks"], peaks)
        );
    }

    [Fact]
    public async Task The_same_file_is_one_run_however_often_and_under_whatever_name_it_comes()
    {
        var api = await server.AdminAsync();

        var receipts = await Task.WhenAll(
            Enumerable
                .Range(0, 6)
                .Select(async copy =>
                    (
                        await api.UploadAsync(
                            $"copy {copy}.csv",
                            Traces.Sample(),
                            new Submission { Instrument = instrument }
                        )
                    ).As<Receipt>()
                )
        );

        Assert.Single(receipts, receipt => receipt.IsNew);
        Assert.Equal(
            receipts[0].Run.Id,
            Assert.Single((await api.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs).Id
        );
    }

    [Fact]
    public async Task An_instrument_is_the_same_however_its_accents_are_typed()
    {
        var api = await server.AdminAsync();

        var first = await api.SubmitAsync($"Z\u00fcrich {instrument}", "sample.csv", Traces.Sample());

        Assert.Equal(first.Id, (await api.SubmitAsync($"ZU\u0308RICH {instrument}", "sample.csv", Traces.Sample())).Id);
    }

    [Fact]
    public async Task With_other_options_it_is_refused_and_pointed_to_reprocessing()
    {
        var file = files.Write("sample.csv", Traces.Sample());
        (await RunAsync("submit", file, "--instrument", instrument, "--wait", "--json")).Json();

        var again = await RunAsync("submit", file, "--instrument", instrument, "--deconvolve");

        Assert.Equal(1, again.ExitCode);
        Assert.Contains("retention reprocess", again.Error);
    }

    [Theory]
    [InlineData("")]
    [InlineData("%PDF-1.7\n\0\u0001\u0002 not a chromatogram")]
    [InlineData("time_min,signal\n0,1\n0.1,2\n0.2,oops\n0.3,1\n")]
    public async Task A_file_that_cannot_be_read_is_kept_and_stops_no_other(string content)
    {
        var bad = files.Write("bad \"ü\".dat", content);

        var outcome = await RunAsync(
            "submit",
            bad,
            files.Write("good.csv", Traces.Sample()),
            "--instrument",
            instrument,
            "--wait",
            "--json"
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("bad \"ü\".dat", outcome.Error);
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.Single(JsonNode.Parse(outcome.Output)!["runs"]!.AsArray());
        var api = await server.AdminAsync();
        var failed = Assert.Single((await api.GetAsync<RunPage>($"runs?instrument={instrument}&status=failed")).Runs);
        Assert.Equal("bad \"ü\".dat", failed.File);
        using var raw = await api.ExchangeAsync(HttpMethod.Get, $"runs/{failed.Id}/raw");
        Assert.Equal(
            Encoding.UTF8.GetBytes(content),
            await raw.Content.ReadAsByteArrayAsync(TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public async Task A_ladder_with_a_mistyped_anchor_fails_its_sample_by_name_and_both_recover_when_it_is_mended()
    {
        var ladder = files.Write("ladder.csv", Traces.Ladder());
        var sample = files.Write("sample.csv", Traces.Sample());

        var wrong = await RunAsync(
            "submit",
            sample,
            "--ladder",
            ladder,
            "--anchor",
            "8@60",
            "--instrument",
            instrument,
            "--wait"
        );
        var mended = await RunAsync(
            "submit",
            sample,
            "--ladder",
            ladder,
            "--first-carbon",
            "8",
            "--instrument",
            instrument,
            "--wait",
            "--json"
        );

        Assert.Equal(1, wrong.ExitCode);
        Assert.Contains("ladder.csv", wrong.Error);
        Assert.Equal(850, (double)mended.Json()["runs"]![0]!["peaks"]![0]!["index"]!, tolerance: 0.5);
    }

    [Fact]
    public async Task Lists_are_paged_from_the_last_acquired_and_search_takes_text_as_text()
    {
        var api = await server.AdminAsync();
        var noon = new DateTimeOffset(2026, 3, 2, 12, 0, 0, TimeSpan.Zero);
        foreach (var lot in new[] { 2, 0, 1 })
            await api.SubmitAsync(
                instrument,
                $"{lot}.csv",
                Traces.Sample(lot),
                labels: new RunLabels(lot == 1 ? "50% '; --" : "plain", AcquiredAt: noon.AddHours(lot))
            );

        var first = await api.GetAsync<RunPage>($"runs?instrument={instrument}&limit=2");
        var second = await api.GetAsync<RunPage>($"runs?instrument={instrument}&limit=2&after={first.Next}");

        Assert.Equal(["2.csv", "1.csv", "0.csv"], first.Runs.Concat(second.Runs).Select(run => run.File));
        Assert.Null(second.Next);
        Assert.Equal(
            "1.csv",
            Assert.Single((await api.GetAsync<RunPage>($"runs?instrument={instrument}&search=%25")).Runs).File
        );
    }

    [Fact]
    public async Task A_misspelt_setting_is_refused_and_never_ignored()
    {
        var reply = await (await server.AdminAsync()).UploadAsync(
            "a.csv",
            Traces.Sample(),
            new { instrument, recipe = new { method = new { tecnique = "mekc" } } }
        );

        Assert.Contains("tecnique", reply.Refused(HttpStatusCode.UnprocessableEntity));
    }

    [Fact]
    public async Task Saved_methods_and_libraries_are_cited_by_version()
    {
        var method = SharedServer.Unique("method");
        var library = SharedServer.Unique("library");
        (
            await RunAsync("method", "save", method, files.Write("m.yaml", "indexing:\n  firstCarbon: 8\n"), "--json")
        ).Json();
        (await RunAsync("library", "save", library, files.Write("1.csv", "name,index\nfirst,850\n"), "--json")).Json();
        var second = files.Write("2.csv", "name,index\nsecond,850\n");
        Assert.Contains("reason", (await RunAsync("library", "save", library, second)).Error);
        (await RunAsync("library", "save", library, second, "--reason", "A better standard.", "--json")).Json();

        var run = (
            await RunAsync(
                "submit",
                files.Write("s.csv", Traces.Sample()),
                "--ladder",
                files.Write("l.csv", Traces.Ladder()),
                "--method",
                method,
                "--library",
                $"{library}@1",
                "--instrument",
                instrument,
                "--wait",
                "--json"
            )
        ).Json()["runs"]![0]!;

        Assert.Equal("first", (string?)run["peaks"]![0]!["name"]);
        var recipe = (await (await server.AdminAsync()).SettledAsync((string)run["id"]!)).Recipe;
        Assert.Equal((1, 1), (recipe.BasedOn!.Version, recipe.Libraries[0].Version));
        Assert.Matches("(?s)A better standard.*first.*second", (await RunAsync("library", "history", library)).Output);
    }

    public void Dispose() => files.Dispose();

    private async Task<Outcome> RunAsync(params string[] arguments) =>
        await (await server.GetAsync()).RunAsync(arguments);
}
