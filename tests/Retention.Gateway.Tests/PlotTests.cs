using Retention.Formats.Delimited;
using Retention.Science.Simulation;

namespace Retention.Gateway.Tests;

public sealed class PlotTests(SharedServer server, SharedBrowser browser)
{
    [Fact]
    public async Task A_long_traces_narrowest_peak_has_its_full_height_and_zooming_brings_its_points()
    {
        var trace = new SimulatedDetector { Minutes = 30, Hertz = 100 }.Record(
            [new(10, 0.05, 300), new(20.0123, 0.0004, 2)],
            seed: 1
        );
        var top = trace.Signal.ToArray()[(19 * 6000)..].Max();
        var admin = await server.AdminAsync();
        var run = await admin.SettledAsync(
            admin.SubmitAsync(SharedServer.Unique("GC"), "long.csv", TraceCsv.Write(trace, "pA"))
        );
        await using var analyst = await browser.OpenAsync(admin);

        await analyst.GoAsync($"/runs/{run.Run.Id}");
        await analyst.Page.DrawnAsync();
        Assert.Equal(top, await analyst.Page.TopNearAsync(20.0123), 0.002 * top);

        await analyst.Page.DragAsync(19.5, 20.5);
        await analyst.Page.DragAsync(20, 20.025);
        // 0.025 min hold 150 points; the outline has 7 there.
        await Until.ValueAsync(analyst.Page.PointsDrawnAsync, points => points is > 140 and < 160);
        await analyst.Page.Keyboard.PressAsync("0");
        Assert.Equal(10, (await analyst.Page.TallestAsync())[0], 0.05);
    }

    [Fact]
    public async Task Runs_of_two_instruments_differ_in_time_and_line_up_in_index()
    {
        var admin = await server.AdminAsync();
        var sample = SharedServer.Unique("lot");
        foreach (var delay in new[] { 0, 0.4 })
        {
            var instrument = SharedServer.Unique("GC");
            await admin.SettledAsync(
                admin.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder(delayMin: delay), Traces.LadderRecipe)
            );
            await admin.SettledAsync(admin.SubmitAsync(instrument, $"{sample}.csv", Traces.Of(1, 3.25 + delay)));
        }
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.GoAsync($"/?search={sample}");
        foreach (var box in await analyst.Page.GetByRole(AriaRole.Checkbox).AllAsync())
            await box.CheckAsync();

        await analyst.PressAsync("Overlay");
        await analyst.Page.DrawnAsync();
        Assert.Equal([1025, 1025], (await analyst.Page.TallestAsync()).Select(index => Math.Round(index / 5) * 5));
        await analyst.Link("Time").ClickAsync();
        await Expect(analyst.Page.Locator(".plot-area")).ToContainTextAsync("Time (min)");
        Assert.Equal(
            [3.25, 3.65],
            (await analyst.Page.TallestAsync()).Select(time => Math.Round(time * 20) / 20).Order()
        );
    }
}
