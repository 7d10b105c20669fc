using System.Diagnostics;
using Retention.Benchmarks.Lists;
using Retention.Formats.Delimited;
using Retention.Gateway.Tests.Browsing;
using Retention.Science.Simulation;

namespace Retention.Benchmarks.Pages;

/// <summary>
/// How long pages take to open in Chromium, large against small. The two take turns, so that they share the machine's
/// state.
/// </summary>
internal static class PageBenchmark
{
    private const int Traces = 7;
    private const int Visits = 21;
    private const double NarrowestMin = 17.0123;

    public static async Task<int> RunAsync()
    {
        await using var chromium = await Chromium.StartAsync();
        await using var small = await new RunningServer().StartAsync();
        await using var large = await new RunningServer().StartAsync();
        var smallPage = await chromium.OpenAsync(small.Admin);
        var largePage = await chromium.OpenAsync(large.Admin);
        Console.WriteLine($"{"", -46}{"small (ms)", 12}{"large (ms)", 12}{"ratio", 8}{"bar", 6}");
        var isMet = await ListsAsync((small, smallPage), (large, largePage));
        return await TracesAsync(small, smallPage) && isMet ? 0 : 1;
    }

    private static async Task<bool> TracesAsync(RunningServer server, IPage page)
    {
        var runs = new List<(string Short, string Long, double Top)>();
        for (var seed = 0; seed <= Traces; seed++)
        {
            // The narrowest peak has a standard deviation of three points.
            Science.Signals.Trace Record(int points) =>
                new SimulatedDetector { Hertz = points / 1800.0 }.Record(
                    Enumerable
                        .Range(1, 28)
                        .Select(minute => new SimulatedPeak(minute + 0.5, 0.02, 20 + 5 * minute))
                        .Append(new(NarrowestMin, 90.0 / points, 5e5 / points)),
                    seed
                );
            var trace = Record(1_000_000);
            var near = trace.Signal.ToArray().Where((_, i) => Math.Abs(trace.TimesMin.Span[i] - NarrowestMin) < 0.01);
            runs.Add(
                (
                    await CopiedRuns.SubmitAsync(server, TraceCsv.Write(Record(18_000), "pA")),
                    await CopiedRuns.SubmitAsync(server, TraceCsv.Write(trace, "pA")),
                    near.Max()
                )
            );
        }

        async Task OpenAsync(string id)
        {
            await page.GotoAsync($"/runs/{id}", new() { WaitUntil = WaitUntilState.Commit });
            await page.EvaluateAsync(
                "async () => { while (!document.querySelector('.plot-area[aria-busy=false] > svg')) await "
                    + "new Promise(requestAnimationFrame); }"
            );
        }

        // Each run is opened once, so that no cache has seen it. The first pair only warms the code.
        var times = new List<(double, double)>();
        var leastShare = 1.0;
        foreach (var run in runs)
        {
            times.Add((await TimeAsync(() => OpenAsync(run.Short)), await TimeAsync(() => OpenAsync(run.Long))));
            leastShare = Math.Min(leastShare, await page.TopNearAsync(NarrowestMin) / run.Top);
        }
        var isMet = Report("A run, 18,000 and 1,000,000 points", times[1..], 3);
        Console.WriteLine($"The narrowest peak is drawn at {100 * leastShare:F1}% of its height, or more.");
        return isMet && leastShare > 0.995;
    }

    private static async Task<bool> ListsAsync(
        (RunningServer Server, IPage Page) small,
        (RunningServer Server, IPage Page) large
    )
    {
        await CopiedRuns.FillAsync(small.Server, 1_000);
        await CopiedRuns.FillAsync(large.Server, 100_000);
        var deep = new DateTimeOffset(2020, 1, 1, 8, 0, 0, TimeSpan.Zero).UtcTicks;
        (string Name, string Address, double Bar)[] lists =
        [
            ("The list, 1,000 and 100,000 runs", "/", 2),
            ("  near its end", $"/?after={deep}-0", 2),
            ("  of one instrument", "/?instrument=GC-1", 2),
            ("  searched for a common word", "/?search=lot", 2),
            ("  searched for one run", "/?search=lot-77-", 2),
        ];
        var isMet = true;
        foreach (var (name, address, bar) in lists)
        {
            var (opened, served) = (new List<(double, double)>(), new List<(double, double)>());
            for (var visit = 0; visit <= Visits; visit++)
            {
                opened.Add(
                    (
                        await TimeAsync(() => small.Page.GotoAsync(address)),
                        await TimeAsync(() => large.Page.GotoAsync(address))
                    )
                );
                served.Add((await ServedAsync(small.Page), await ServedAsync(large.Page)));
            }
            var rows = (
                Small: await small.Page.Locator("tbody > tr").CountAsync(),
                Large: await large.Page.Locator("tbody > tr").CountAsync()
            );
            isMet &=
                Report($"{name} ({rows.Large} rows)", opened[1..], bar) && rows.Small == rows.Large && rows.Small > 0;
            Report("      of which the server", served[1..], null);
        }
        return isMet;
    }

    private static Task<double> ServedAsync(IPage page) =>
        page.EvaluateAsync<double>(
            "() => { const [timing] = performance.getEntriesByType('navigation'); "
                + "return timing.responseStart - timing.requestStart; }"
        );

    private static async Task<double> TimeAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    private static bool Report(string name, List<(double Small, double Large)> times, double? bar)
    {
        var small = times.Select(time => time.Small).Order().ElementAt(times.Count / 2);
        var large = times.Select(time => time.Large).Order().ElementAt(times.Count / 2);
        Console.WriteLine($"{name, -46}{small, 12:F0}{large, 12:F0}{large / small, 8:F2}{bar, 6}");
        return !(large / small > bar);
    }
}
