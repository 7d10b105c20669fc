using System.Diagnostics;
using System.Text.Json;
using Retention.Science;

namespace Retention.Cli.Tests.Analyze;

public sealed class QuickJsonTests
{
    [Fact]
    public async Task The_quick_writer_spells_runs_exactly_as_the_serializer_does()
    {
        string[][] calls =
        [
            [
                "analyze",
                Examples.PathOf("gc/oil.csv"),
                "no <such> filé.csv",
                "--ladder",
                Examples.PathOf("gc/alkanes.csv"),
                "--first-carbon",
                "8",
                "--library",
                Examples.PathOf("gc/terpenes.csv"),
                "--json",
            ],
            ["analyze", Examples.PathOf("mekc/sample.csv"), "--method", Examples.PathOf("mekc/method.yaml"), "--json"],
            [
                "analyze",
                Examples.PathOf("sequence/oil-a.csv"),
                "--method",
                Examples.PathOf("sequence/method.yaml"),
                "--json",
            ],
        ];
        foreach (var call in calls)
        {
            var printed = (await Executable.RunAsync(call)).Output;
            var document = JsonSerializer.Deserialize<Printed>(printed, ResultJson.Options)!;

            Assert.NotEmpty(Assert.Single(document.Runs).Peaks);
            Assert.Equal(JsonSerializer.Serialize(document, ResultJson.Options) + "\n", printed);
        }
    }

    [Fact]
    public async Task A_full_disk_is_an_error_and_no_crash()
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "This system has no /dev/full.");
        string[] files = [.. Enumerable.Repeat(Examples.PathOf("gc/oil.csv"), 20)];

        var outcome = await Executable.RunAsync(
            new ProcessStartInfo(
                "sh",
                ["-c", "exec \"$@\" >/dev/full", "sh", Executable.Retention, "analyze", .. files, "--json"]
            )
        );

        Assert.Equal((1, true), (outcome.ExitCode, outcome.Error.StartsWith("error: ", StringComparison.Ordinal)));
    }
}
