using Retention.Contracts.Api;
using Retention.Contracts.Streams;

namespace Retention.Gateway.Tests;

public sealed class LadderPreviewTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_ladder_is_shown_and_corrected_by_clicks_before_anything_is_stored()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        await using var chemist = await browser.OpenAsync(admin);
        await chemist.GoAsync("/upload");
        await chemist.FillAsync(("Instrument", instrument), ("Column phase", "DB-5"), ("Temperature (°C)", "60"));
        await chemist.Field("Samples").SetInputFilesAsync(Visitor.File("lot-7.csv", Traces.Sample()));

        await chemist.Field("Ladder").SetInputFilesAsync(Visitor.File("alkanes.csv", Traces.Ladder()));
        await chemist.SeeAsync("Not numbered yet");
        await chemist.FillAsync(("First carbon number", "8"), ("Last carbon number", "14"));
        await chemist.Field("Last carbon number").BlurAsync();
        await chemist.SeeAsync("Two numberings of the ladder");

        await NumberAsync(chemist, 3, "12", "Number the others from it");
        await chemist.SeeAsync("C10 to C14, 5 members, numbered by the anchor");
        await NumberAsync(chemist, 5, "", "Change only this peak");
        await chemist.SeeAsync("C10 to C13");
        await Expect(chemist.Page.Locator(".plot .label", new() { HasText = "C1" })).ToHaveCountAsync(4);
        await chemist.CheckAccessAsync();
        (await admin.SendAsync(HttpMethod.Get, $"instruments/{Names.IdOf(instrument)}")).Refused(
            System.Net.HttpStatusCode.NotFound
        );

        await chemist.PressAsync("Process");

        await Expect(chemist.Rows("Peaks")).ToContainTextAsync(["1050.0", "1225.0"]);
        await chemist.SeeAsync("drift not included");
        var sample = await admin.GetAsync<RunDetail>($"runs/{new Uri(chemist.Page.Url).Segments[^1]}");
        Assert.Equal(
            ("DB-5", 60),
            (sample.Recipe.Method.Conditions.Phase, sample.Recipe.Method.Conditions.TemperatureC)
        );
    }

    [Fact]
    public async Task Another_file_replaces_the_range_from_the_first_name_but_not_a_typed_number()
    {
        await using var chemist = await browser.OpenAsync(await server.AdminAsync());
        await chemist.GoAsync("/upload");
        await chemist.FillAsync(("Instrument", SharedServer.Unique("GC")));
        async Task ChooseAsync(string file, string first, string last)
        {
            await chemist.Field("Ladder").SetInputFilesAsync(Visitor.File(file, Traces.Ladder()));
            await Expect(chemist.Field("First carbon number")).ToHaveValueAsync(first);
            await Expect(chemist.Field("Last carbon number")).ToHaveValueAsync(last);
            await Expect(chemist.Page.Locator("#ladder-preview[aria-busy]")).ToHaveCountAsync(0);
        }

        await ChooseAsync("C8-C12.csv", "8", "12");
        await ChooseAsync("C10-C14.csv", "10", "14");
        await chemist.FillAsync(("First carbon number", "9"));
        await chemist.Field("First carbon number").BlurAsync();
        await ChooseAsync("alkanes.csv", "9", "");
    }

    private static async Task NumberAsync(Visitor chemist, double timeMin, string carbon, string button)
    {
        await Expect(chemist.Page.Locator("#ladder-preview[aria-busy]")).ToHaveCountAsync(0);
        await chemist.Page.Locator(".plot-area").ScrollIntoViewIfNeededAsync();
        await chemist.Page.DragAsync(timeMin, timeMin);
        await Expect(chemist.Field("Its carbon number")).ToBeFocusedAsync();
        await chemist.FillAsync(("Its carbon number", carbon));
        await chemist.Button(button).ClickAsync();
    }
}
