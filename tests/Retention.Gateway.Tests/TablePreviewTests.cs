using System.Text;

namespace Retention.Gateway.Tests;

public sealed class TablePreviewTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_table_is_shown_before_it_is_sent_and_a_column_can_be_overruled()
    {
        var admin = await server.AdminAsync();
        await using var visitor = await browser.OpenAsync(admin);
        await visitor.GoAsync("/upload");
        await visitor.FillAsync(("Instrument", SharedServer.Unique("GC")));
        await ChooseFileAsync(visitor, "Ladder", "ladder.csv", "Name,RT\nNonane,1\nDecane,2\nUndecane,3\n");
        await ChooseFileAsync(visitor, "Samples", "lot.csv", "Name,RT,<b>Size</b>\nx,1.5,40\ny,2.25,60\nTotal,,100\n");

        await Expect(visitor.Rows("Columns of lot.csv")).ToContainTextAsync(["Name", "RT", "<b>Size</b>"]);
        await visitor.SeeAsync("Passed over line 4 (a total)");
        await visitor.ChooseAsync("Read column 3 of lot.csv as", "area");
        await visitor.SeeAsync("set by the user");
        await visitor.CheckAccessAsync();
        await visitor.PressAsync("Process");

        await Expect(visitor.Rows("Peaks")).ToContainTextAsync(["950.0", "1025.0"]);
        var result = await admin.ResultAsync(new Uri(visitor.Page.Url).Segments[^1]);
        Assert.Equal([40, 60], result.Peaks.Select(peak => peak.Area));
        Assert.Equal("area", result.Reading!.Columns[2].Meaning);
        await visitor.GoAsync(visitor.Page.Url + "?view=record");
        await visitor.SeeAsync("How the file was read");
    }

    private static Task ChooseFileAsync(Visitor visitor, string field, string name, string text) =>
        visitor.Field(field).SetInputFilesAsync(Visitor.File(name, Encoding.UTF8.GetBytes(text)));
}
