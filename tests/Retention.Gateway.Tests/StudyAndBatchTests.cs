using System.Text;
using Retention.Contracts.Api;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Gateway.Tests;

public sealed class StudyAndBatchTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_study_of_runs_gives_their_enthalpy_once_a_wrong_point_is_left_out_and_predicts()
    {
        // ln k = 30,000/(R T) - 10, and the run at 60 °C comes a fifth late.
        static double TimeAt(double celsius) => 1 + Math.Exp(30_000 / (8.314462618 * (celsius + 273.15)) - 10);
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        foreach (var celsius in new[] { 40, 50, 60, 70, 80 })
        {
            var method = new Method
            {
                Technique = Technique.GcIsothermal,
                Conditions = new() { TemperatureC = celsius },
                Indexing = new() { HoldUpTimeMin = 1 },
            };
            var table = Encoding.UTF8.GetBytes(
                $"compound,time_min\nnonane,{TimeAt(celsius) * (celsius == 60 ? 1.2 : 1):F4}\n"
            );
            await admin.SettledAsync(
                admin.SubmitAsync(instrument, $"at-{celsius}.csv", table, new RecipeRequest { Method = method })
            );
        }
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync("/new-study");
        await analyst.Link("Van't Hoff").ClickAsync();
        await analyst.FillAsync(("Name", $"Nonane on {instrument}"));
        await analyst.ChooseAsync("Instrument", instrument);
        await analyst.PressAsync("Create the study");
        await Expect(analyst.Rows("Points")).ToHaveCountAsync(5);

        await analyst.PressAsync("Leave out a point…");
        await analyst.ChooseAsync("Point", "at-60.csv, at 3.002");
        await analyst.FillAsync(("Reason", "The septum leaked"));
        await analyst.PressAsync("Leave it out");
        await analyst.SeeAsync("Left out: The septum leaked");
        await Expect(analyst.Page.Locator("dt:text-is('ΔH') + dd"))
            .ToContainTextAsync(new System.Text.RegularExpressions.Regex(@"^−(30\.00|29\.99)"));
        await analyst.CheckAccessAsync();
        Assert.Contains("nonane", await PdfText.OfAsync(await analyst.DownloadAsync(analyst.Link("PDF report"))));

        await analyst.Link("Prediction").ClickAsync();
        await analyst.FillAsync(("Temperature (°C)", "55"));
        await analyst.PressAsync("Predict");
        await analyst.SeeAsync($"{Math.Floor(100 * TimeAt(55)) / 100:F2}");
        await analyst.Link("Fit").ClickAsync();
        await analyst.Page.Locator(".chart a[aria-label^='at-40.csv']").First.ClickAsync();
        await Expect(analyst.Page.Locator("h1")).ToHaveTextAsync("at-40.csv");
    }

    [Fact]
    public async Task A_batch_is_previewed_applied_and_taken_back()
    {
        var admin = await server.AdminAsync();
        var instrument = SharedServer.Unique("GC");
        var runs = await Task.WhenAll(
            Enumerable
                .Range(1, 3)
                .Select(seed =>
                    admin.SettledAsync(admin.SubmitAsync(instrument, $"lot-{seed}.csv", Traces.Sample(seed)))
                )
        );
        async Task<int> PeaksAsync(int revisions) =>
            (await Task.WhenAll(runs.Select(run => admin.SettledAsync(run.Run.Id, revisions)))).Sum(run =>
                run.Run.Peaks!.Value
            );
        await using var analyst = await browser.OpenAsync(admin);

        await analyst.GoAsync("/new-batch");
        await analyst.ChooseAsync("Instrument", instrument);
        await analyst.PressAsync("Add a row");
        await analyst.ChooseAsync("Setting, row 2", "Integration › Least area");
        await analyst.FillAsync(("New value, row 2", "large"));
        await analyst.RefusedAsync(
            () => analyst.PressAsync("Preview"),
            "Integration › Least area: 'large' is not a number"
        );
        await analyst.FillAsync(("New value, row 2", "500"));
        await analyst.PressAsync("Preview");
        await Expect(analyst.Button("Apply…")).ToBeVisibleAsync();
        await Expect(analyst.Rows("Runs")).ToContainTextAsync(["Peak lost", "Peak lost", "Peak lost"]);
        await analyst.CheckAccessAsync();
        Assert.Equal(6, await PeaksAsync(revisions: 1));

        await analyst.PressAsync("Apply…");
        await analyst.FillAsync(("Reason", "A new reporting threshold"));
        await analyst.PressAsync("Apply");
        await analyst.SeeAsync("Reprocessing of 3 runs");
        Assert.Equal(0, await PeaksAsync(revisions: 2));

        await analyst.PressAsync("Take it back…");
        await analyst.FillAsync(("Reason", "The threshold was mistyped"));
        await analyst.PressAsync("Take it back");
        await Expect(analyst.Rows("Runs")).ToContainTextAsync(["Peak gained", "Peak gained", "Peak gained"]);
        Assert.Equal(6, await PeaksAsync(revisions: 3));
    }
}
