using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Formats.Methods;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Gateway.Tests;

public sealed class SequenceEditorTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task Stored_runs_and_new_files_are_joined_only_once_the_table_is_right_and_its_warnings_are_seen()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("tea");
        var method = MethodFile.Parse("quantitation: {unit: mg/l, analytes: [{name: caffeine}]}");
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, method, 0, null));
        await admin.SubmitAsync(name, "high.csv", TeaSequence.Table(50));
        await admin.SubmitAsync(name, "low.csv", TeaSequence.Table(10));
        async Task<int> StoredAsync() => (await admin.GetAsync<RunPage>($"runs?instrument={name}")).Runs.Count;
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync("/new-sequence");
        await analyst.FillAsync(("Name", name), ("Instrument", name));
        await analyst.ChooseAsync("Method", name);

        await analyst.PressAsync("Add stored runs…");
        await analyst.Field("Choose all").CheckAsync();
        await analyst.CheckAccessAsync();
        await analyst.PressAsync("Add the ticked runs");
        await analyst.SeeAsync("Added 2 rows");
        await analyst.Field("Runs").SetInputFilesAsync(Visitor.File("tea.csv", TeaSequence.Table(25)));
        await analyst.SeeAsync("Added 1 row");
        await analyst.Field("File, row 2").PressAsync("Alt+ArrowUp");
        await analyst.FillAsync(("Role, row 1", "standard"), ("Unit of Amount", "g/l"), ("Dilution, row 3", "ten"));
        await analyst.Field("Role, row 2").PressAsync("Control+d");
        await analyst.PasteAsync("Amount, row 1", "0,01\n0,05\n");
        await analyst.SeeAsync("from row 1 (low.csv) to row 2 (high.csv)");

        await analyst.RefusedAsync(() => analyst.PressAsync("Process"), "row 3: 'dilution' is 'ten'");
        await Expect(analyst.Field("Dilution, row 3")).ToBeFocusedAsync();
        await analyst.FillAsync(("Dilution, row 3", "1,250"));
        await analyst.PressAsync("Process");
        await analyst.SeeAsync("'1,250', which is read as 1.25");
        Assert.Equal(2, await StoredAsync());
        await analyst.PressAsync("Process");
        await analyst.SeeAsync("Revision 1");

        var result = await admin.GetAsync<SequenceResultView>(new Uri(analyst.Page.Url).AbsolutePath[1..] + "/result");
        Assert.Equal(1.25 * 25, result.Result.Injections[2].Result!.Amounts[0].Amount!.Value, 1e-9);
        Assert.Equal(3, await StoredAsync());
    }

    [Fact]
    public async Task A_time_that_the_table_gave_with_no_zone_is_shown_with_none_and_saving_it_changes_nothing()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("tokyo");
        await admin.PostAsync<AddSite>("sites", new AddSite(name, "Asia/Tokyo"));
        var noon = new DateTimeOffset(2025, 3, 1, 12, 0, 0, TimeSpan.Zero);
        SequenceRow[] rows =
        [
            new()
            {
                File = "clock.csv",
                AcquiredAt = noon,
                IsClockTime = true,
            },
            new() { File = "utc.csv", AcquiredAt = noon },
            new() { File = "offset.csv", AcquiredAt = noon.ToOffset(TimeSpan.FromHours(2)) },
        ];
        var injections = await SequenceRuns.SubmitAsync(
            rows,
            new Submission { Instrument = name, Site = name },
            async (row, submission) =>
                (await admin.UploadAsync(row.File, TeaSequence.Table(row.File.Length), submission)).As<Receipt>().Run.Id
        );
        var sequence = await admin.PostAsync<SequenceSummary>(
            "sequences",
            new DeclareSequence(name, injections, new Method())
        );
        await using var analyst = await browser.OpenAsync(admin);

        await analyst.GoAsync($"/sequences/{sequence.Id}/table");

        await Expect(analyst.Field("Acquired, row 1")).ToHaveValueAsync("2025-03-01 12:00:00");
        await Expect(analyst.Field("Acquired, row 2")).ToHaveValueAsync("2025-03-01 12:00:00+00:00");
        await Expect(analyst.Field("Acquired, row 3")).ToHaveValueAsync("2025-03-01 14:00:00+02:00");
        await analyst.FillAsync(("Reason", "Only looking"));
        await analyst.PressAsync("Save the revision");
        await analyst.SeeAsync("Nothing differed");
    }
}
