using System.Text.Json.Nodes;

namespace Retention.Cli.Tests.Analyze;

public sealed class AnalyzeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_GC_example_gets_the_indices_that_it_was_simulated_with_and_their_names()
    {
        var peaks = Peaks(
            await Executable.RunAsync(
                "analyze",
                Examples.PathOf("gc/oil.csv"),
                "--ladder",
                Examples.PathOf("gc/alkanes.csv"),
                "--first-carbon",
                "9",
                "--library",
                Examples.PathOf("gc/terpenes.csv"),
                "--phase",
                "DB-5",
                "--ignore",
                "0-0.8",
                "--json"
            )
        );

        Assert.All(peaks.Zip<JsonNode, double>([934, 991, 1030, 1144, 1243, 1310, 1420]), pair =>
            Assert.Equal(pair.Second, (double)pair.First["index"]!, 0.5)
        );
        Assert.Equal(
            ["alpha-pinene", "myrcene", null, "camphor", "carvone", null, "beta-caryophyllene"],
            peaks.Select(peak => (string?)peak["name"])
        );
    }

    [Fact]
    public async Task A_real_sample_gets_the_indices_that_its_authors_published()
    {
        var peaks = Peaks(
            await Executable.RunAsync(
                "analyze",
                Checkout.Corpus("mzml/FKB-FA-060-A1.mzML"),
                "--ladder",
                Checkout.Corpus("mzml/FKB-FA-060-RI.mzML"),
                "--anchor",
                "13@2.74",
                "--json"
            )
        );

        foreach (var (time, index) in new[] { (2.261, 1201), (2.595, 1271), (5.091, 1730), (5.941, 1893) })
            Assert.Equal(index, (double)peaks.MinBy(peak => Math.Abs((double)peak["timeMin"]! - time))!["index"]!, 2.5);
    }

    [Fact]
    public async Task A_bad_file_is_reported_and_the_others_keep_their_order()
    {
        string[] good = [.. Enumerable.Range(1, 5).Select(i => folder.Write($"{i}.csv", $"name,time_min\na,{i}\n"))];
        var empty = folder.Write("empty.csv", "");

        var outcome = await Executable.RunAsync(["analyze", .. good[..2], empty, .. good[2..], "--json"]);

        Assert.Equal((1, $"error: {empty}: the file is empty.\n"), (outcome.ExitCode, outcome.Error));
        Assert.Equal(good, JsonNode.Parse(outcome.Output)!["runs"]!.AsArray().Select(run => (string?)run!["file"]));
    }

    [Fact]
    public async Task A_flag_overrides_the_method_file_and_leaves_the_rest()
    {
        var run = (
            await Executable.RunAsync(
                "analyze",
                Examples.PathOf("mekc/sample.csv"),
                "--method",
                Examples.PathOf("mekc/method.yaml"),
                "--hold-up",
                "3.55",
                "--json"
            )
        ).Json()["runs"]![0]!;

        Assert.Equal(53.40, (double)run["migration"]!["flowMobility"]!, 0.005);
    }

    [Fact]
    public async Task Copies_of_one_injection_in_a_sequence_are_a_warning()
    {
        foreach (var (name, area) in new[] { ("a", 70), ("b", 71), ("c", 70) })
            folder.Write($"{name}.csv", $"time_min,area\n1.5,20\n2.5,{area}\n");
        var table = folder.Write("day.csv", "file\na.csv\nb.csv\nc.csv\n");

        var day = (await Executable.RunAsync("analyze", "--sequence", table, "--json")).Json();

        Assert.StartsWith(
            "a.csv, c.csv have exactly the same peaks",
            (string?)Assert.Single(day["warnings"]!.AsArray())
        );
    }

    [Fact]
    public async Task The_example_sequence_recovers_the_amounts_that_it_was_simulated_with()
    {
        var day = (
            await Executable.RunAsync(
                "analyze",
                "--sequence",
                Examples.PathOf("sequence/day.csv"),
                "--method",
                Examples.PathOf("sequence/method.yaml"),
                "--json"
            )
        ).Json();

        var amounts = day["runs"]!
            .AsArray()
            .Where(run => (string?)run!["role"] == "sample")
            .SelectMany(run => run!["amounts"]!.AsArray())
            .ToList();
        Assert.Equal(4, amounts.Count);
        Assert.All(amounts.Zip<JsonNode?, double>([620, 310, 1240, 480]), pair =>
            Assert.Equal(1, (double)pair.First!["amount"]! / pair.Second, 0.01)
        );
    }

    [Theory]
    [InlineData(2, "--anchor takes a carbon number and a time", "--anchor", "13")]
    [InlineData(2, "--hold-up: must be above 0", "--hold-up", "-1")]
    [InlineData(2, "--least-area: must be 0 or more, not -1", "--least-area", "-1")]
    [InlineData(2, "no option --first-carbn", "--first-carbn", "8")]
    [InlineData(1, "absent.csv: there is no such file", "--ladder", "absent.csv")]
    public async Task A_wrong_call_and_a_refused_input_differ_in_their_exit_code(
        int code,
        string message,
        params string[] options
    )
    {
        var outcome = await Executable.RunAsync(["analyze", Examples.PathOf("gc/oil.csv"), .. options]);

        Assert.Equal((code, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public async Task A_new_method_is_valid_and_never_replaces_a_file()
    {
        var path = folder.PathOf("method.yaml");

        Assert.Equal(0, (await Executable.RunAsync("method", "new", "mekc", "--out", path)).ExitCode);
        Assert.Equal(1, (await Executable.RunAsync("method", "new", "cze", "--out", path)).ExitCode);
        Assert.Equal(
            "mekc",
            (string?)(await Executable.RunAsync("method", "check", path, "--json")).Json()["technique"]
        );
    }

    private static List<JsonNode> Peaks(Outcome outcome) =>
        [.. outcome.Json()["runs"]![0]!["peaks"]!.AsArray().OfType<JsonNode>()];
}
