using System.Net;
using Retention.Contracts.Accounts;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Platform.Tests.Studies;

namespace Retention.Platform.Tests.Reports;

public sealed class ReportTests(SharedServer shared) : IDisposable
{
    private readonly string instrument = SharedServer.Unique("gc");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_run_report_shows_the_raw_hash_and_the_signatures()
    {
        var server = await shared.GetAsync();
        var admin = server.Admin;
        var reviewer = await admin.AddPersonAsync(new Grant(Role.Reviewer, null));
        await admin.SettledAsync(admin.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe));
        var run = await admin.SettledAsync(
            admin.SubmitAsync(instrument, "oil.csv", Traces.Sample(), labels: new RunLabels("lemon oil"))
        );
        var path = $"runs/{run.Run.Id}/result.pdf";
        Assert.Contains("Not signed.", await admin.PdfTextAsync(path));

        Assert.Equal(HttpStatusCode.OK, (await reviewer.SignAsync(run, SignatureMeaning.Approved)).Status);
        Assert.Equal(0, (await server.RunAsync("report", run.Run.Id, "--out", folder.PathOf("run.pdf"))).ExitCode);

        var text = await PdfText.OfAsync(File.ReadAllBytes(folder.PathOf("run.pdf")));
        Assert.All(
            [
                "Run report lemon oil",
                "1.500 850.0",
                $"Raw file oil.csv {Sha.Of(Traces.Sample())}",
                "alkanes.csv, revision 1",
                run.Revisions[0].Result,
                $"approved Test {reviewer.Name} {reviewer.Name} 20",
            ],
            part => Assert.Contains(part, text)
        );
        Assert.DoesNotContain("not the current result", text);
    }

    [Fact]
    public async Task An_earlier_revision_says_that_it_is_not_current()
    {
        var admin = await shared.AdminAsync();
        var run = await admin.SettledAsync(admin.SubmitAsync(instrument, "oil.csv", Traces.Sample()));
        await admin.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe);
        await admin.SettledAsync(run.Run.Id, revisions: 2);

        var text = await admin.PdfTextAsync($"runs/{run.Run.Id}/result.pdf?revision=1");

        Assert.Contains("This is not the current result: revision 2 is.", text);
        Assert.DoesNotContain("850.0", text);
    }

    [Fact]
    public async Task A_stored_run_comes_as_a_table_and_as_andi_but_only_to_its_own_site()
    {
        var admin = await shared.AdminAsync();
        var stranger = await admin.AddPersonAsync(new Grant(Role.Analyst, await admin.AddSiteAsync()));
        var id = (
            await admin.SettledAsync(
                admin.SubmitAsync(instrument, "oil.csv", Traces.Sample(), labels: new RunLabels("lemon oil"))
            )
        )
            .Run
            .Id;
        async Task<Formats.Recording> ReadAsync(string ending) =>
            Formats.Recording.Read(new(ending, await admin.BytesAsync($"runs/{id}/result.{ending}")));

        var andi = (await ReadAsync("cdf")).Channels[0];

        Assert.Equal(("lemon oil", 1800, 2), (andi.Injection.Sample, andi.Trace.Count, andi.VendorPeaks.Count));
        Assert.Equal(
            (await admin.ResultAsync(id)).Peaks.Select(peak => peak.Area),
            (await ReadAsync("xlsx")).PeakTable!.Select(peak => peak.Area)
        );
        Assert.Contains(
            "comes as pdf",
            (await admin.SendAsync(HttpMethod.Get, $"runs/{id}/result.doc")).Refused(HttpStatusCode.NotFound)
        );
        foreach (var part in (string[])["result.pdf", "result.csv", "result.cdf"])
            (await stranger.Api.SendAsync(HttpMethod.Get, $"runs/{id}/{part}")).Refused(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_sequence_report_names_the_revision_and_hash_of_each_run()
    {
        var admin = await shared.AdminAsync();
        var id = await TeaSequence.EvaluatedAsync(admin, instrument);

        var text = await admin.PdfTextAsync($"sequences/{id}/result.pdf");

        Assert.All(
            [
                "Sequence report tea",
                "caffeine 25 ",
                $"Injection 3 tea.csv, revision 1 {Sha.Of(TeaSequence.Table(25))}",
                "Not signed.",
            ],
            part => Assert.Contains(part, text)
        );
    }

    [Fact]
    public async Task A_study_report_names_its_fit_and_its_table()
    {
        var admin = await shared.AdminAsync();
        var name = SharedServer.Unique("study");
        var table = "concentration_mM,k\n20,1.2\n40,3.2\n60,5.2\n80,7.2\n"u8.ToArray();
        await admin.PostAsync<StudySummary>("studies", new CreateStudy(name, "surfactant", Table: new("k.csv", table)));
        await admin.FittedAsync(name);

        var text = await admin.PdfTextAsync($"studies/{name}/result.pdf");

        Assert.All([$"Study report {name}", "Fit 1 of 1", $"Table k.csv {Sha.Of(table)}"], part =>
            Assert.Contains(part, text)
        );
    }
}
