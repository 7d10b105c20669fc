using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Components;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Gateway.Pages;

namespace Retention.Gateway.Tests;

public sealed class EveryPageTests(SharedBrowser browser)
{
    [Fact]
    public async Task Every_page_of_the_demo_and_each_of_its_views_is_accessible_and_fits_a_phone()
    {
        await using var server = await new RunningServer { Arguments = ["--demo"] }.StartAsync();
        var addresses = await AddressesAsync(server.Admin);
        var routes = typeof(PageBase)
            .Assembly.GetTypes()
            .SelectMany(type => type.GetCustomAttributes<RouteAttribute>())
            .Select(route => route.Template);
        Assert.All(routes, route =>
            Assert.Contains(addresses, address =>
                Regex.IsMatch(address, $"^{Regex.Replace(route, "{.*?}", "[^/?]+")}($|\\?)")
            )
        );
        await using var admin = await browser.OpenAsync(server.Admin);

        foreach (var address in addresses)
        {
            await CheckAsync(admin, address);
            foreach (
                var view in await admin
                    .Page.Locator(".tabs a:not([aria-current])")
                    .EvaluateAllAsync<string[]>("links => links.map(link => link.href)")
            )
                await CheckAsync(admin, view);
        }

        await admin.GoAsync("/instruments");
        await admin
            .Rows("Open alerts")
            .Filter(new() { HasText = "drifted" })
            .GetByRole(AriaRole.Link)
            .First.ClickAsync();
        await admin.Page.WaitForURLAsync(url => url.EndsWith("view=alerts", StringComparison.Ordinal));
        await admin.Button("Acknowledge…").First.ClickAsync();
        await admin.FillAsync(("What you found or will do", "The column will be trimmed"));
        await admin.PressAsync("Acknowledge");
        await admin.SeeAsync("Seen by admin");
        await admin.GoAsync("/audit?person=admin&kind=instrument");
        await Expect(admin.Rows("History")).ToContainTextAsync(["The column will be trimmed"]);
        await admin.Link("Verify or export").ClickAsync();
        await admin.PressAsync("Verify");
        await admin.SeeAsync("The records are intact");
        await admin.CheckAccessAsync();
        using var folder = new TempFolder();
        await admin.ChooseAsync("Records to export", "Demo CE");
        var archive = folder.Write("export.zip", await admin.DownloadAsync(admin.Button("Download the archive")));
        Assert.True((bool)(await Executable.RunAsync("audit", "verify", archive, "--json")).Json()["intact"]!);
    }

    private static async Task CheckAsync(Visitor visitor, string address)
    {
        await visitor.GoAsync(address);
        await visitor.CheckAccessAsync();
        await visitor.Page.SetViewportSizeAsync(390, 844);
        var width = await visitor.Page.EvaluateAsync<int>("document.documentElement.scrollWidth");
        Assert.True(width <= 390, $"{address} is {width} pixels wide on a phone.");
        await visitor.Page.SetViewportSizeAsync(1440, 900);
    }

    private static async Task<string[]> AddressesAsync(ApiCaller admin)
    {
        var drifting = (
            await Until.ValueAsync(() => admin.GetAsync<AlertList>("alerts"), list => list.Alerts.Any(HasDrifted))
        )
            .Alerts.First(HasDrifted)
            .Instrument;
        var runs = (
            await Until.ValueAsync(
                () => admin.GetAsync<RunPage>("runs?limit=1000"),
                page => !page.Runs.Any(run => run.IsPending)
            )
        ).Runs;
        var run = runs[0];
        var ladder = runs.First(one => one.IsLadder);
        var sequences = (await admin.GetAsync<SequencePage>("sequences")).Sequences;
        var sequence = sequences[0].Id;
        var certified = sequences.Single(one => one.Samples is not null).Id;
        Assert.Matches(
            "lot A .simulated. PASSES the specification.*Page 1 of 1.*lot B .simulated. FAILS.*Page 1 of 1",
            await admin.PdfTextAsync($"sequences/{certified}/certificates.pdf")
        );
        var study = (await admin.GetAsync<StudyList>("studies")).Studies.Last(one => one.Kind == "vant-hoff").Id;
        var batch = await admin.PostAsync<BatchView>(
            "batches",
            new Reprocess
            {
                Filter = new() { Instrument = run.Instrument },
                Reintegrate = true,
                Preview = true,
            }
        );
        // These pages load themselves again when their result comes.
        await admin.GetAsync<SequenceDetail>($"sequences/{sequence}?wait=true");
        await admin.GetAsync<StudyDetail>($"studies/{study}?wait=true");
        var oven = (await admin.GetAsync<StudyList>("studies")).Studies.Single(one => one.Kind == "oven-model").Id;
        await Until.ValueAsync(() => admin.GetAsync<StudyDetail>($"studies/{oven}?wait=true"), one => one.IsUpToDate);
        var method = Names.IdOf((await admin.GetAsync<ItemList>("methods")).Items[0].Name);
        var library = Names.IdOf((await admin.GetAsync<ItemList>("libraries")).Items[0].Name);
        return
        [
            "/?search=oil",
            "/runs?search=nothing",
            "/upload",
            $"/runs/{run.Id}?peak=1",
            $"/runs/{run.Id}/integrate",
            $"/runs/{ladder.Id}/ladder",
            $"/runs/{run.Id}/reprocess",
            $"/overlay?run={run.Id}&run={ladder.Id}&search=oil",
            "/review?search=oil",
            "/sequences",
            "/new-sequence",
            $"/sequences/{sequence}",
            $"/sequences/{certified}",
            $"/sequences/{sequence}/table",
            $"/method-builder?sequence={sequence}",
            "/studies",
            "/new-study",
            $"/studies/{study}",
            $"/studies/{study}/definition",
            $"/studies/{oven}",
            $"/studies/{oven}/develop",
            "/instruments",
            $"/instruments/{Names.IdOf(drifting)}",
            "/comparison",
            "/webhook",
            "/methods",
            $"/methods/{method}",
            "/method-editor",
            "/libraries",
            $"/libraries/{library}",
            $"/libraries/{library}/entry",
            "/batches",
            "/new-batch",
            $"/batches/{batch.Id}",
            "/audit?kind=study",
            "/audit/verification",
            "/accounts",
            "/accounts/admin",
            "/sites/osaka",
            "/webhook?site=Osaka",
            "/me",
            "/sign-in",
        ];
    }

    private static bool HasDrifted(InstrumentAlert one) => one.Alert.Kind == Contracts.Instruments.AlertKind.Drift;
}
