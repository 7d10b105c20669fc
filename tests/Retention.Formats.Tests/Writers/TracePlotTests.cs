using System.Xml.Linq;
using Retention.Reports.Plots;
using Retention.Science.Analysis;
using Retention.Science.Signals;
using Retention.Science.Simulation;
using SkiaSharp;

namespace Retention.Formats.Tests.Writers;

public class TracePlotTests
{
    private static readonly Trace Trace = new SimulatedDetector { Minutes = 4 }.Record(
        [new SimulatedPeak(2, 0.03, 450)],
        seed: 1
    );

    private static readonly RunResult Run = new()
    {
        Channel = "FID1A",
        Unit = "µV",
        Peaks =
        [
            new()
            {
                TimeMin = 2,
                Height = 100,
                Name = "<α> & \"β\"\u0001",
                Baseline = [new(1.8, 10), new(2.2, 10)],
            },
        ],
    };

    [Fact]
    public void An_svg_is_sound_xml_in_which_names_stay_text()
    {
        var svg = XDocument.Load(new MemoryStream(TracePlot.Render("<b>oil", Trace, Run, PlotFormat.Svg)));

        var texts = svg.Descendants()
            .Where(element => element.Name.LocalName == "text")
            .Select(text => text.Value.Trim())
            .ToList();
        Assert.Contains("<b>oil", texts);
        Assert.Contains("FID1A (µV)", texts);
        Assert.Contains(texts, text =>
            text.StartsWith("2.00", StringComparison.Ordinal) && text.EndsWith("<α> & \"β\"", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_png_shows_its_title_and_the_baseline()
    {
        using var picture = SKBitmap.Decode(TracePlot.Render("oil", Trace, Run, PlotFormat.Png, 600, 300));

        var pixels = picture.Pixels;
        Assert.Equal((1200, 600), (picture.Width, picture.Height));
        Assert.Contains(pixels.Take(60 * picture.Width), pixel => pixel.Red < 50);
        Assert.Contains(pixels, pixel => pixel.Red > 150 && pixel.Blue < 70);
    }

    [Fact]
    public void A_peak_of_one_point_in_a_million_keeps_its_height()
    {
        var signal = new double[1_000_000];
        (signal[333_337], signal[777_773]) = (5, -2);

        var outline = TracePlot.Outline(
            new Trace(Enumerable.Range(0, signal.Length).Select(i => (double)i).ToArray(), signal),
            0,
            signal.Length - 1
        );

        Assert.InRange(outline.Count, 2, 5000);
        Assert.Equal((-2, 5), (outline.Min(point => point.Y), outline.Max(point => point.Y)));
    }

    [Fact]
    public void A_peak_table_a_flat_trace_and_a_run_without_peaks_can_be_drawn()
    {
        var flat = new Trace(new double[] { 0, 1, 2 }, new double[3]);
        (Trace?, RunResult)[] cases = [(null, new() { Peaks = [new() { TimeMin = 2 }] }), (flat, new()), (null, new())];

        Assert.All(cases, one =>
            Assert.Contains(
                "Time (min)",
                System.Text.Encoding.UTF8.GetString(TracePlot.Render("run", one.Item1, one.Item2, PlotFormat.Svg))
            )
        );
    }

    [Fact]
    public void A_towering_peak_is_cut_off_unless_it_is_an_analyte()
    {
        static string Svg(RunResult run) =>
            System.Text.Encoding.UTF8.GetString(TracePlot.Render("run", null, run, PlotFormat.Svg));
        var run = new RunResult
        {
            Peaks =
            [
                .. new double[] { 2, 900, 3 }.Select(
                    (height, i) => new EvaluatedPeak { TimeMin = i + 1, Height = height }
                ),
            ],
        };

        Assert.Contains("off scale", Svg(run));
        Assert.DoesNotContain("off scale", Svg(run with { Amounts = [new() { Name = "drug", TimeMin = 2 }] }));
    }
}
