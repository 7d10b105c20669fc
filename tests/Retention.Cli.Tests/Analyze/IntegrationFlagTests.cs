using System.Text.Json;
using Retention.Science;
using Retention.Science.Analysis;

namespace Retention.Cli.Tests.Analyze;

public sealed class IntegrationFlagTests
{
    private static string Oil => Examples.PathOf("gc/oil.csv");

    [Fact]
    public async Task Thresholds_and_windows_reach_the_integrator()
    {
        var all = await Peaks();
        var (least, first) = (all.Select(peak => peak.Area).Order().ElementAt(2), all[0].TimeMin);

        Assert.Equal(all.Count(peak => peak.Area >= least), (await Peaks("--least-area", $"{least}")).Count);
        Assert.Equal(all[1].TimeMin, (await Peaks("--ignore", $"0-{first + 0.001}"))[0].TimeMin);
    }

    [Theory]
    [InlineData("--ignore", "5-2")]
    [InlineData("--least-height", "tall")]
    public async Task An_impossible_value_is_a_wrong_call(string flag, string value)
    {
        var outcome = await Executable.RunAsync("analyze", Oil, flag, value);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains($"'{value}'", outcome.Error, StringComparison.Ordinal);
    }

    private static async Task<IReadOnlyList<EvaluatedPeak>> Peaks(params string[] flags) =>
        (await Executable.RunAsync(["analyze", Oil, "--json", .. flags]))
            .Json()
            .Deserialize<Printed>(ResultJson.Options)!
            .Runs[0]
            .Peaks;
}
