using System.Diagnostics;
using System.Text.Json.Nodes;
using Retention.Formats.Delimited;
using Retention.Science.Simulation;

namespace Retention.Cli.Tests.Output;

public sealed class OutputTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_andi_export_holds_the_peaks_that_were_printed()
    {
        var printed = (
            await Executable.RunAsync("analyze", Run("a.csv"), "--out", folder.PathOf("new/a.cdf"), "--json")
        ).Json()["runs"]![0]!["peaks"]!;

        var channel = (await Executable.RunAsync("inspect", folder.PathOf("new/a.cdf"), "--json")).Json()["channels"]![
            0
        ]!;

        Assert.Equal(("pA", 1800), ((string?)channel["unit"], (int)channel["points"]!));
        Assert.Equal(
            (double)printed[0]!["area"]!,
            (double)Assert.Single(channel["vendorPeaks"]!.AsArray())!["area"]!,
            1e-4
        );
    }

    [Fact]
    public async Task Runs_share_a_table_and_get_a_plot_each_despite_a_bad_file()
    {
        var outcome = await Executable.RunAsync(
            "analyze",
            Run("x/a.csv"),
            folder.Write("bad.csv", ""),
            Run("y/a.csv"),
            "--json",
            "--out",
            folder.PathOf("all.json"),
            "--plot",
            folder.PathOf("p.svg")
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.True(
            JsonNode.DeepEquals(
                JsonNode.Parse(outcome.Output),
                JsonNode.Parse(File.ReadAllText(folder.PathOf("all.json")))
            )
        );
        Assert.Equal(
            ["p-1-a.svg", "p-3-a.svg"],
            Directory.GetFiles(folder.Root, "*.svg").Select(Path.GetFileName).Order()
        );
    }

    [Theory]
    [InlineData("a.csv", 2, "would change the input")]
    [InlineData("link.csv", 2, "would change the input")]
    [InlineData("a.docx", 2, "ends in one of .csv")]
    [InlineData("taken/a.csv", 1, "cannot be written")]
    public async Task An_output_that_cannot_be_written_is_refused_and_harms_nothing(
        string name,
        int exitCode,
        string message
    )
    {
        var run = Run("a.csv");
        var before = File.ReadAllText(run);
        File.CreateSymbolicLink(folder.PathOf("link.csv"), run);
        folder.Write("taken", "a file, where a folder would have to be");

        var outcome = await Executable.RunAsync("analyze", run, "--out", folder.PathOf(name));

        Assert.Equal(exitCode, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
        Assert.Equal(before, File.ReadAllText(run));
    }

    [Fact]
    public async Task Inspect_shows_a_table_to_a_person_in_any_locale()
    {
        var start = new ProcessStartInfo(Executable.Retention, ["inspect", Run("a.csv")])
        {
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        };

        Assert.Matches(@"signal +pA +1800 +0\.000 +2\.998", (await Executable.RunAsync(start)).Output);
    }

    private string Run(string name) =>
        folder.Write(
            name,
            TraceCsv.Write(
                new SimulatedDetector { Minutes = 3 }.Record([new SimulatedPeak(1.5, 0.02, 100)], seed: 1),
                "pA"
            )
        );
}
