using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Gateway.Pages;
using Retention.Gateway.Pages.Catalogue;
using Retention.Science;
using Retention.Science.Methods;
using Retention.Science.Quantitation;
using Retention.Science.Signals;

namespace Retention.Gateway.Tests;

/// <summary>A form stores what was typed, and keeps what was not.</summary>
public sealed class StoredValueTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task The_study_editor_changes_only_the_edited_part_of_the_rule()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("study");
        var rule = new RunFilter
        {
            Method = SharedServer.Unique("unlisted"),
            From = new(2026, 3, 2, 9, 30, 0, TimeSpan.Zero),
            To = new(2026, 3, 4, 15, 0, 0, TimeSpan.Zero),
            OlderIntegrator = true,
        };
        await admin.PostAsync<StudySummary>("studies", new CreateStudy(name, "vant-hoff", rule, Site: "local"));
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/studies/{name}/definition");

        await analyst.FillAsync(("Sample or file", "lot"), ("Reason", "Only the lots"));
        await analyst.PressAsync("Save and fit again");

        await analyst.SeeAsync("The study is changed.");
        var study = await admin.GetAsync<StudyDetail>($"studies/{name}");
        Assert.Equal(rule with { Search = "lot" }, study.Definition.Runs);
    }

    [Fact]
    public async Task A_run_reprocessed_from_a_saved_method_keeps_its_unit_of_time_and_its_columns_meanings()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("assay");
        var saved = new Method { Conditions = new() { Phase = "DB-5" } };
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, saved, 0, null));
        var own = new Method { TimeUnit = TimeUnit.S, ReadAs = [ColumnMeaning.Parse("Resp=area")!] };
        var table = "Name,RT,Resp\nnonane,90,100\n"u8.ToArray();
        var run = await admin.SettledAsync(
            admin.SubmitAsync(SharedServer.Unique("GC"), "peaks.csv", table, new RecipeRequest { Method = own })
        );
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/runs/{run.Run.Id}/reprocess?method={name}");

        await analyst.FillAsync(("Reason", "The released method"));
        await analyst.PressAsync("Reprocess");

        var method = (await admin.SettledAsync(run.Run.Id, 2)).Recipe.Method;
        Assert.Equal("DB-5", method.Conditions.Phase);
        Assert.Equal(TimeUnit.S, method.TimeUnit);
        Assert.Equal(own.ReadAs, method.ReadAs);
    }

    [Theory]
    [InlineData("2,5; 10; 2500")]
    [InlineData("2.5, 10, 2500")]
    [InlineData("2.5 10 2500")]
    public void Levels_are_read_with_any_clear_separator(string text) => Assert.Equal([2.5, 10, 2500], Levels(text));

    [Theory]
    [InlineData("10,20", "'10,20' may be one number or two")]
    [InlineData("2 500", "'2 500' may be one number or two")]
    [InlineData("10; 2 500", "'2 500' is not a number")]
    public void Unclear_levels_are_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Levels(text)).Message);

    private static IReadOnlyList<double> Levels(string text) =>
        SettingsForm.Read<Analyte>(new FormValues([new("name", "caffeine"), new("levels", text)])).Levels;
}
