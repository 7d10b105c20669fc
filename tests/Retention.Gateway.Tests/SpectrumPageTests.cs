using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Formats;
using Retention.Formats.Libraries;
using Retention.Science.Identification;
using Retention.Science.Methods;

namespace Retention.Gateway.Tests;

public sealed class SpectrumPageTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task An_analyst_sees_the_evidence_confirms_one_name_corrects_another_and_exports_both()
    {
        var admin = await server.AdminAsync();
        var id = await SubmitOilAsync(admin);
        await using var analyst = await browser.OpenAsync(admin);
        var inspector = analyst.Page.Locator("#inspector");
        await analyst.GoAsync($"/runs/{id}");
        await analyst.CheckAccessAsync();

        await analyst.Link("Peak 5").ClickAsync();
        await Expect(inspector.Locator("h2").First).ToHaveTextAsync("limonene Tentative");
        var measured = (await inspector.Locator(".mirror .series-0 [data-mass='68'] line").BoundingBoxAsync())!;
        var reference = (await inspector.Locator(".mirror .series-1 [data-mass='68'] line").BoundingBoxAsync())!;
        Assert.Equal(measured.X, reference.X, 0.5);
        Assert.Equal(measured.Y + measured.Height, reference.Y, 2.0);
        await Expect(inspector.Locator(".chart.low .curve")).ToHaveCountAsync(5);
        await Expect(inspector).ToContainTextAsync("m/z 68");
        await analyst.CheckAccessAsync();
        await analyst.PressAsync("Confirm limonene");
        await Expect(inspector.Locator("h2").First).ToHaveTextAsync("limonene Confirmed");
        await analyst.CheckAccessAsync();

        await analyst.Link("Peak 1").ClickAsync();
        await analyst.Link("alpha-thujene").ClickAsync();
        await Expect(inspector.Locator(".mirror .legend")).ToContainTextAsync("alpha-thujene");
        await analyst.FillAsync(("Reason for the choice", "A standard was co-injected"));
        await analyst.PressAsync("Choose alpha-thujene");
        await Expect(inspector.Locator("h2").First).ToHaveTextAsync("alpha-thujene Confirmed");

        Assert.Contains(await admin.HistoryAsync(id), line => line.Reason == "A standard was co-injected");
        await analyst.UnfoldAsync("More");
        var own = LibraryFile.Read(
            new("own.msp", await analyst.DownloadAsync(analyst.Link("Download confirmed names as MSP")))
        );
        Assert.Equal(
            [("alpha-thujene", 934), ("limonene", 1029)],
            own.Entries.Select(entry => (entry.Name, (int)(entry.Index! + 0.3)))
        );
        await analyst.UnfoldAsync("More");
        var report = await PdfText.OfAsync(await analyst.DownloadAsync(analyst.Link("PDF report with spectra")));
        Assert.All(["Spectra of named peaks", "limonene (confirmed)", "camphor (tentative)"], text =>
            Assert.Contains(text, report)
        );
    }

    [Fact]
    public async Task Editing_a_librarys_entry_keeps_its_spectrum()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("terpenes");
        var library = LibraryFile.Read(Example("terpenes.msp"));
        await admin.PostAsync<ItemView>("libraries", new SaveItem<Library>(name, library, After: 0, Reason: null));
        await using var analyst = await browser.OpenAsync(admin);

        await analyst.GoAsync($"/libraries/{name}/entry?number=1");
        await analyst.FillAsync(("Index", "925"), ("Reason", "Measured here"));
        await analyst.PressAsync("Save as version 2");
        await analyst.SeeAsync("Version 2 of 2");

        var saved = await admin.GetAsync<ItemContent<Library>>($"libraries/{name}");
        Assert.Equal(library.Entries[0] with { Index = 925 }, saved.Content.Entries[0]);
    }

    private static SourceFile Example(string name) =>
        SourceFile.Open(Path.Combine(Checkout.Root, "examples", "gcms", name));

    private static async Task<string> SubmitOilAsync(ApiCaller admin)
    {
        var instrument = SharedServer.Unique("GC-MS");
        var library = await admin.PostAsync<Reference>(
            "attachments/libraries",
            LibraryFile.Read(Example("terpenes.msp"))
        );
        Task<RunDetail> SubmitAsync(string name, RecipeRequest recipe) =>
            admin.SettledAsync(admin.SubmitAsync(instrument, name, Example(name).Content.ToArray(), recipe));

        await SubmitAsync("alkanes.cdf", new() { Role = RunRole.Ladder });
        var method = new Method { Integration = new() { Deconvolve = true } };
        return (await SubmitAsync("oil.cdf", new() { Method = method, Libraries = [library] })).Run.Id;
    }
}
