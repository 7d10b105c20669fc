using System.Diagnostics;
using Retention.Cli.Terminal;

namespace Retention.Platform.Tests.Watch;

public sealed class WildcardTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("*.csv", "a.csv B.csv c10.csv")]
    [InlineData("?.csv", "a.csv B.csv")]
    [InlineData("day*/*.D", "day1/x.D day2/y.D")]
    [InlineData("day?/x.D", "day1/x.D")]
    [InlineData("*/", "day1 day2 odd")]
    [InlineData("odd/what?.csv", "odd/what?.csv")]
    [InlineData("*.cdf", "*.cdf")]
    [InlineData("absent/*.csv", "absent/*.csv")]
    public void A_pattern_gives_its_visible_matches_in_order_and_else_stays(string pattern, string expected)
    {
        var names = "c10.csv B.csv a.csv a.csvx .hidden.csv day2/y.D/1 day1/x.D/1 odd/what?.csv odd/whats.csv";
        foreach (var name in names.Split(' '))
            folder.Write(name, "");

        Assert.Equal(expected.Split(' ').Select(folder.PathOf), Wildcards.Expand([folder.PathOf(pattern)]));
    }

    [Fact]
    public async Task Analyze_takes_patterns_with_no_shell_and_never_picks_one_of_several_ladders()
    {
        folder.Write("s2.csv", Traces.Sample(seed: 2));
        folder.Write("s1.csv", Traces.Sample());
        folder.Write("alkanes.csv", Traces.Ladder());

        var runs = (await AnalyzeAsync("alk*")).Json()["runs"]!.AsArray();
        var unclear = await AnalyzeAsync("*.csv");

        Assert.Equal(["s1.csv", "s2.csv"], runs.Select(run => (string?)run!["file"]));
        Assert.Equal(850, (double)runs[0]!["peaks"]![0]!["index"]!, 0.5);
        Assert.Equal(2, unclear.ExitCode);
        Assert.Contains("'*.csv' must match one file, and matches 3", unclear.Error);
    }

    private Task<Outcome> AnalyzeAsync(string ladder) =>
        Executable.RunAsync(
            new ProcessStartInfo(
                Executable.Retention,
                ["analyze", "s?.csv", "--ladder", ladder, "--first-carbon", "8", "--json"]
            )
            {
                WorkingDirectory = folder.Root,
            }
        );
}
