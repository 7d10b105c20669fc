using Retention.Formats.Delimited;
using Retention.Science.Simulation;

namespace Retention.Gateway.Tests;

public sealed class PeakTableTests(SharedServer server, SharedBrowser browser)
{
    // The rows of which the number and all flags can be seen, with nothing scrolled and nothing in front of them.
    private const string RowsInSight = """
        rows => rows.filter(row => [row.cells[0], ...row.querySelectorAll('.badge')].every(part => {
            const box = part.getBoundingClientRect();
            return part.contains(document.elementFromPoint(box.right - 3, box.bottom - 3));
        })).length
        """;

    [Fact]
    public async Task A_small_laptop_shows_the_plot_and_ten_rows_with_their_flags_and_the_columns_sort()
    {
        var admin = await server.AdminAsync();
        var name = SharedServer.Unique("gc");
        // Areas that sort otherwise as text than as numbers. The peaks before and after the ladder are flagged.
        double[] areas = [900, 12_000, 80, 3000, 150, 25_000, 600, 45, 7000, 1100, 320, 5000];
        var peaks = areas.Select((area, i) => new SimulatedPeak(0.4 + 0.47 * i, 0.02, area));
        var trace = TraceCsv.Write(new SimulatedDetector { Minutes = 6, Hertz = 5 }.Record(peaks, 1), "pA");
        await admin.SettledAsync(admin.SubmitAsync(name, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe));
        var run = (await admin.SettledAsync(admin.SubmitAsync(name, "oil.csv", trace))).Run;
        await using var analyst = await browser.OpenAsync(admin);
        await analyst.Page.SetViewportSizeAsync(1366, 768);
        await analyst.GoAsync($"/runs/{run.Id}");
        await analyst.Page.DrawnAsync();
        var numbers = analyst.Rows("Peaks").Locator("th");
        string[] bySize = [.. areas.Index().OrderBy(one => one.Item).Select(one => $"{one.Index + 1}")];

        await Expect(analyst.Rows("Peaks").First.Locator(".badge").First).ToBeVisibleAsync();
        Assert.InRange(await analyst.Rows("Peaks").EvaluateAllAsync<int>(RowsInSight), 10, areas.Length);
        await analyst.PressAsync("Area (pA·s)");
        await Expect(numbers).ToHaveTextAsync(bySize);
        await analyst.Page.Locator("th[aria-sort=ascending] button").ClickAsync();
        await Expect(numbers).ToHaveTextAsync(bySize.Reverse());
        await analyst.Rows("Peaks").First.Locator("td").First.ClickAsync();
        await Expect(analyst.Page.Locator("#inspector h2").First).ToContainTextAsync("Peak 6");
        await analyst.CheckAccessAsync();
    }
}
