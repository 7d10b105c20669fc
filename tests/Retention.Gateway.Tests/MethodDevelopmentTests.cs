using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Formats.Delimited;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;

namespace Retention.Gateway.Tests;

public sealed class MethodDevelopmentTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task An_edited_programme_is_predicted_at_once_and_the_shortest_is_saved_as_a_new_version()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        var name = SharedServer.Unique("Oil");
        foreach (var rate in new[] { 4, 20 })
        {
            var method = SimulatedOvenRuns.NamingMethodAt(rate);
            var trace = TraceCsv.Write(SimulatedOvenRuns.Record(method, rate), "pA");
            await admin.SettledAsync(
                admin.SubmitAsync(instrument, $"oil-{rate}.csv", trace, new() { Method = method })
            );
        }
        await admin.PostAsync<ItemView>("methods", new SaveItem<Method>(name, SimulatedOvenRuns.MethodAt(4), 0, null));
        await admin.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(name, "oven-model", new RunFilter { Instrument = instrument })
        );
        await Until.ValueAsync(
            () => admin.GetAsync<StudyDetail>($"studies/{name}?wait=true"),
            study => study.IsUpToDate
        );
        await using var analyst = await browser.OpenAsync(admin);

        await analyst.GoAsync($"/studies/{Names.IdOf(name)}");
        await analyst.Link("Develop a method").ClickAsync();
        await analyst.SeeAsync("confirm it by one run");
        await analyst.ChooseAsync("Start from", name);
        await analyst.PressAsync("Load its programme");
        await analyst.SeeAsync($"Save as version 2 of {name}");
        await analyst.CheckAccessAsync();

        var truth = OvenPredictor.Predict(SimulatedOvenRuns.Truth, GcConditions.Of(SimulatedOvenRuns.MethodAt(12)));
        await analyst.FillAsync(("Rate (K/min), row 1", "12"));
        await analyst.SeeAsync($"The last peak comes at {Math.Floor(truth.Peaks[^1].TimeMin)}.");
        await analyst.SeeAsync($"The closest pair is {truth.ClosestPair!.First} and {truth.ClosestPair.Second}");
        await Expect(analyst.Field("Rate (K/min), row 1")).ToBeFocusedAsync();
        await Expect(analyst.Rows("Predicted peaks")).ToHaveCountAsync(truth.Peaks.Count);
        await Expect(
                analyst.Page.GetByRole(AriaRole.Group, new() { Name = "Least resolution against Heating rate (K/min)" })
            )
            .ToBeVisibleAsync();

        await analyst.FillAsync(("To (°C), row 1", "20"));
        await analyst.SeeAsync("a ramp can only heat");
        await Expect(analyst.Rows("Predicted peaks")).ToHaveCountAsync(0);
        await analyst.FillAsync(("To (°C), row 1", "200"), ("Least resolution", "50"));
        await analyst.PressAsync("Find the shortest");
        await analyst.SeeAsync("The best gives");

        await analyst.FillAsync(("Least resolution", "1.5"));
        await analyst.PressAsync("Find the shortest");
        await analyst.SeeAsync("This is the shortest programme found");
        await analyst.PressAsync($"Save as version 2 of {name}…");
        await analyst.FillAsync(("Reason", "Shorter"));
        await analyst.PressAsync("Save");
        await analyst.SeeAsync("Saved as version 2");

        var saved = await admin.GetAsync<ItemContent<Method>>($"methods/{name}");
        var actual = OvenPredictor.Predict(SimulatedOvenRuns.Truth, GcConditions.Of(saved.Content));
        Assert.InRange(actual.ClosestPair!.Resolution, 1.2, 2);
        Assert.InRange(saved.Content.Oven!.DurationMin(), actual.Peaks[^1].TimeMin, 15);
        await analyst.Link("Versions").ClickAsync();
        await analyst.SeeAsync($"Shorter (programme predicted by the study {name}, fit");
    }
}
