using System.Text.Json;
using Retention.Science;
using Retention.Science.Analysis;

namespace Retention.Cli.Tests.Analyze;

public class IntegrationFlagTests
{
    private static string Oil => Example("gc", "oil.csv");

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

    [Fact]
    public async Task The_quick_writer_spells_runs_exactly_as_the_serializer_does()
    {
        string[][] calls =
        [
            ["analyze", Oil, "no <such> filé.csv", "--ladder", Example("gc", "alkanes.csv"), "--first-carbon", "8", "--library", Example("gc", "terpenes.csv"), "--json"],
            ["analyze", Example("mekc", "sample.csv"), "--method", Example("mekc", "method.yaml"), "--json"],
            ["analyze", Example("sequence", "oil-a.csv"), "--method", Example("sequence", "method.yaml"), "--json"],
        ];
        foreach (var call in calls)
        {
            var printed = (await Executable.RunAsync(call)).Output;
            var document = JsonSerializer.Deserialize<Document>(printed, ResultJson.Options)!;

            Assert.NotEmpty(Assert.Single(document.Runs).Peaks);
            Assert.Equal(JsonSerializer.Serialize(document, ResultJson.Options) + "\n", printed);
        }
    }

    private static string Example(string folder, string name) => Path.Combine(Checkout.Root, "examples", folder, name);

    private static async Task<IReadOnlyList<EvaluatedPeak>> Peaks(params string[] flags) =>
        (await Executable.RunAsync(["analyze", Oil, "--json", .. flags])).Json().Deserialize<Document>(ResultJson.Options)!.Runs[0].Peaks;

    private sealed record Document(IReadOnlyList<RunReport> Runs, JsonElement Refused);
}
