namespace Retention.Gateway.Tests.Browsing;

/// <summary>Reads a plot as a person does: from its line and the labels of its axes, not from its data.</summary>
internal static class DrawnPlot
{
    private const string Axes = """
        const plot = document.querySelector('.plot-area > svg');
        const labels = [...plot.firstElementChild.querySelectorAll('text:not(.axis-label)')];
        const place = (label, name) => Number(label.getAttribute(name));
        const lowest = Math.max(...labels.map(label => place(label, 'y')));
        const scale = (ticks, pixelOf) => {
            const [[v0, p0], [v1, p1]] = [ticks[0], ticks.at(-1)].map(tick => [Number(tick.textContent.replace('−', '-')), pixelOf(tick)]);
            return { pixel: value => p0 + (p1 - p0) * (value - v0) / (v1 - v0), value: pixel => v0 + (v1 - v0) * (pixel - p0) / (p1 - p0) };
        };
        const x = scale(labels.filter(label => place(label, 'y') === lowest), tick => place(tick, 'x'));
        const y = () => scale(labels.filter(label => label.getAttribute('text-anchor') === 'end'), tick => place(tick, 'y') - 4);
        const lines = [...plot.querySelectorAll('.trace')].map(line => line.getAttribute('d').slice(1).split('L').map(point => point.split(' ').map(Number)));
        const highest = points => points.reduce((best, point) => point[1] < best[1] ? point : best);
        """;

    public static Task DrawnAsync(this IPage page) => page.Locator(".plot-area[aria-busy=false] > svg").WaitForAsync();

    /// <summary>The signal at the highest point that is drawn within two pixels of a time.</summary>
    public static Task<double> TopNearAsync(this IPage page, double timeMin) =>
        page.EvaluateAsync<double>(
            $"time => {{ {Axes} return y().value(highest(lines[0].filter(point => Math.abs(point[0] - "
                + $"x.pixel(time)) <= 2))[1]); }}",
            timeMin
        );

    /// <summary>For each run, where on the lower axis its tallest peak stands.</summary>
    public static Task<double[]> TallestAsync(this IPage page) =>
        page.EvaluateAsync<double[]>($"() => {{ {Axes} return lines.map(line => x.value(highest(line)[0])); }}");

    public static Task<int> PointsDrawnAsync(this IPage page) =>
        page.EvaluateAsync<int>($"() => {{ {Axes} return lines[0].length; }}");

    /// <summary>
    /// Drags across the middle of the plot, from one value of its lower axis to another. The same value twice is a
    /// click.
    /// </summary>
    public static Task DragAsync(this IPage page, double from, double to) => page.DragAsync(from, to, "box.height / 2");

    /// <summary>Drags from the drawn trace at one time to the trace at another.</summary>
    public static Task DragAlongTraceAsync(this IPage page, double fromMin, double toMin) =>
        page.DragAsync(fromMin, toMin, "lines[0].find(point => point[0] >= x.pixel(value))[1]");

    /// <param name="height">A script for how far below the plot's top the pointer is at a <c>value</c>.</param>
    private static async Task DragAsync(this IPage page, double from, double to, string height)
    {
        await page.DrawnAsync();
        var spots = await page.EvaluateAsync<float[]>(
            $"values => {{ {Axes} const box = plot.getBoundingClientRect(); "
                + $"return values.flatMap(value => [box.left + x.pixel(value), box.top + {height}]); }}",
            new[] { from, to }
        );
        await page.Mouse.MoveAsync(spots[0], spots[1]);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(spots[2], spots[3], new() { Steps = 2 });
        await page.Mouse.UpAsync();
    }
}
