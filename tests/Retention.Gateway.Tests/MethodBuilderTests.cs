using Retention.Contracts.Api;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats.Methods;
using Retention.Gateway.Pages.Catalogue;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Gateway.Tests;

public sealed class MethodBuilderTests(SharedServer server, SharedBrowser browser)
{
    private static readonly Method Elaborate = MethodFile.Parse(
        """
        technique: lc-gradient
        timeUnit: min
        readAs: [{heading: "Dil, factor", meaning: dilution}]
        conditions: {phase: C18, temperatureC: 35.125}
        column: {lengthCm: 15, particleSizeUm: 3.5}
        integration:
          ignore: [{fromMin: 0, toMin: 0.3}]
          events: [{kind: thresholds, fromMin: 5, toMin: 6, leastArea: 1.0e-5}]
          edits: [{kind: remove, timeMin: 4.5}]
        identification:
          compounds: [{name: "1,8-cineole", timeMin: 1.5, uncertainty: 0.02}]
          referencePeak: "1,8-cineole"
        quantitation:
          unit: mg/l
          resultUnit: "%"
          decimals: 2
          curve: quadratic
          throughZero: true
          analytes: [{name: "1,8-cineole", levels: [1.25, 1250], purityPercent: 99.5, labelClaim: 80}]
        suitability:
          mostBlankPercent: 10
          peaks: [{name: "1,8-cineole", mostTailing: 2}]
        profile:
          basis: main-peak
          mainPeak: "1,8-cineole"
          reportingThresholdPercent: 0.05
          compounds: [{name: a, relativeRetention: 0.5, group: early}, {name: b, relativeRetention: 0.2, disregard: true}]
        specification:
          name: Oil
          limits: [{name: "1,8-cineole", measure: label-claim, least: 95, decimals: 1}, {measure: any-other, most: 0.1}]
        """
    );

    [Fact]
    public void Every_setting_of_a_method_is_of_a_kind_that_a_form_can_hold()
    {
        static bool IsOneField(Setting setting) =>
            setting.Item == typeof(double)
            || setting.Type.IsEnum
            || setting.Type.IsPrimitive
            || setting.Type == typeof(string);
        static IEnumerable<string> Unheld(Type type, bool isRow) =>
            Setting
                .Of(type)
                .Where(setting => !IsOneField(setting))
                .SelectMany(setting =>
                    !isRow && (setting.IsGroup || setting.IsTable)
                        ? Unheld(setting.Item ?? setting.Type, setting.IsTable)
                        : [$"{type.Name}.{setting.Key}"]
                );

        Assert.Empty(Unheld(typeof(Method), isRow: false));
    }

    [Fact]
    public async Task Naming_a_peak_keeps_every_other_setting_and_a_new_name_is_followed_by_its_limits()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("lc");
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, Elaborate, 0, null));
        var run = await admin.SettledAsync(
            admin.SubmitAsync(name, "oil.csv", Traces.Sample(), new() { BasedOn = new(name) })
        );
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/method-editor?edit={name}");
        await analyst.FillAsync(("Reason", "None"));
        await analyst.PressAsync("Save as version 2");
        await analyst.SeeAsync("Nothing differed");

        await analyst.GoAsync($"/runs/{run.Run.Id}");
        await analyst.UnfoldAsync("More");
        await analyst.Link("Build a method on it…").ClickAsync();
        await NameAsync(analyst, 1.5, "eucalyptol", "Analyte");
        await analyst.FillAsync(("Reason", "The usual name"));
        await analyst.PressAsync("Save the method");
        await analyst.SeeAsync("version 2");

        var saved = await admin.GetAsync<ItemContent<Method>>($"methods/{name}");
        var expected = MethodFile.Parse(MethodFile.Write(Elaborate).Replace("1,8-cineole", "eucalyptol"));
        Assert.Empty(Difference.Between(expected, saved.Content));
    }

    [Fact]
    public async Task Gestures_show_their_effect_on_the_whole_sequence_before_anything_is_saved()
    {
        var admin = await server.AdminAsync();
        var day = await AssayDay.SubmitAsync(admin, admin);
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/sequences/{day.Id}");
        await analyst.Link("Edit the method").ClickAsync();
        var sample = analyst.Rows("Preview").Nth(AssayDay.Sample);

        await NameAsync(analyst, 2.5, "theobromine", "Named only");
        await Expect(sample).ToContainTextAsync("2.500 min");
        await analyst.PressAsync("Integration off");
        await analyst.Page.DragAsync(1.2, 1.8);
        await Expect(sample.Locator("ins")).ToContainTextAsync(["1", "no peak"]);
        await analyst.CheckAccessAsync();
        await analyst.Page.Locator("[data-setting='integration.events'] [data-clears-row]").First.ClickAsync();
        await analyst.PressAsync("Valley to valley");
        await analyst.Page.DragAsync(2.2, 2.8);
        await Expect(analyst.Page.Locator(".plot .event-label")).ToHaveTextAsync(["Valley to valley"]);
        await Expect(sample).Not.ToContainTextAsync(new System.Text.RegularExpressions.Regex("now no peak"));
        await analyst.ChooseAsync("Injection", "5. assam");
        await analyst
            .Page.Locator("#plot-spec[data-spec*='" + day.RunAt(AssayDay.Sample) + "']")
            .WaitForAsync(new() { State = WaitForSelectorState.Attached });
        Assert.Single((await day.SettledAsync(admin)).Revisions);

        // The sequence has version 1, and saving over version 2 would undo that.
        await analyst.FillAsync(("Reason", "To follow the impurity"));
        await analyst.RefusedAsync(() => analyst.PressAsync("Save and apply"), "has changed since the version 1");
        Assert.Equal(1, (await admin.GetAsync<SequenceDraft>($"{day.Path}/draft")).After);
        await analyst.FillAsync(("Save it as the method", $"{day.MethodName}-b"));
        await analyst.PressAsync("Save and apply");
        await analyst.SeeAsync("Revision 2 of 2");

        var detail = await day.SettledAsync(admin);
        var drawn = Assert.Single(detail.Method.Integration.Events);
        Assert.Equal(
            (day.MethodName, $"{day.MethodName}-b", TimedEventKind.ValleyToValley),
            (detail.Name, detail.BasedOn?.Name, drawn.Kind)
        );
        Assert.Equal(2.2, drawn.FromMin, 0.01);
        Assert.Equal(2.8, drawn.ToMin, 0.01);
        Assert.Equal(
            ["caffeine", "theobromine"],
            (await admin.ResultAsync(day.RunAt(0))).Peaks.Select(peak => peak.Name)
        );
    }

    private static async Task NameAsync(Visitor analyst, double timeMin, string name, string use)
    {
        await analyst.Page.DragAsync(timeMin, timeMin);
        await analyst.FillAsync(("Compound", name));
        await analyst.ChooseAsync("Use", use);
        await analyst.PressAsync("Name it");
        await Expect(analyst.Page.Locator(".plot .compound").Filter(new() { HasText = name })).ToBeVisibleAsync();
    }
}
