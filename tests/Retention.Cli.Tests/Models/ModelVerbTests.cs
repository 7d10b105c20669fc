using System.Text;
using System.Text.Json.Nodes;
using Retention.Formats.Delimited;
using Retention.Formats.Methods;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;

namespace Retention.Cli.Tests.Models;

public sealed class ModelVerbTests : IDisposable
{
    private readonly TempFolder folder = new();

    private string Model => Path.Combine(folder.Root, "model.json");

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_trace_and_a_saved_analysis_give_a_model_that_predicts_and_names_a_third_run()
    {
        var (slow, slowMethod) = Run("slow", SimulatedOvenRuns.NamingMethodAt(4));
        var (fast, fastMethod) = Run("fast", SimulatedOvenRuns.NamingMethodAt(20));
        var analysed = Write(
            "fast.json",
            (await Executable.RunAsync("analyze", fast, "--method", fastMethod, "--json")).Output
        );
        var method = SimulatedOvenRuns.NamingMethodAt(3) with { Identification = new() };
        var (third, thirdMethod) = Run("third", method);
        var truth = OvenPredictor.Predict(SimulatedOvenRuns.Truth, GcConditions.Of(method)).Peaks;

        var fit = (
            await Executable.RunAsync(
                "model",
                "fit",
                slow,
                analysed,
                "--method",
                slowMethod,
                "--method",
                fastMethod,
                "--out",
                Model,
                "--json"
            )
        ).Json();
        var predicted = (
            await Executable.RunAsync("model", "predict", Model, "--method", thirdMethod, "--json")
        ).Json()["peaks"]!.AsArray();
        var named = (
            await Executable.RunAsync("analyze", third, "--method", thirdMethod, "--library", Model, "--json")
        ).Json()["runs"]![0]!["peaks"]!.AsArray();

        Assert.Equal(1.15, (double)fit["widthFactor"]!, 0.03);
        Assert.Equal(truth.Select(peak => peak.Name), Names(predicted));
        Assert.All(truth.Zip(predicted), pair =>
            Assert.Equal(pair.First.TimeMin, (double)pair.Second!["timeMin"]!, 0.5 / 60)
        );
        Assert.Equal(truth.Select(peak => peak.Name), Names(named));
    }

    [Fact]
    public async Task The_shortest_programme_is_written_with_its_plots_and_predicts_the_same_again()
    {
        var examples = Path.Combine(Checkout.Root, "examples", "oven");
        var (best, plot, map) = (
            Path.Combine(folder.Root, "best.yaml"),
            Path.Combine(folder.Root, "best.svg"),
            Path.Combine(folder.Root, "map.svg")
        );
        (
            await Executable.RunAsync("model", "fit", Path.Combine(examples, "times.csv"), "--out", Model, "--json")
        ).Json();
        string[] search =
        [
            "model",
            "optimise",
            Model,
            "--method",
            Path.Combine(examples, "slow.yaml"),
            "--max-rate",
            "30",
            "--out",
            best,
            "--json",
        ];

        var refused = await Executable.RunAsync([.. search, "--resolution", "100"]);
        Assert.Equal((1, false), (refused.ExitCode, File.Exists(best)));
        Assert.Contains("The best gives", refused.Error);

        var found = (
            await Executable.RunAsync([.. search, "--resolution", "1.8", "--plot", plot, "--map", map])
        ).Json();
        var again = (await Executable.RunAsync("model", "predict", Model, "--method", best, "--json")).Json();

        Assert.True(JsonNode.DeepEquals(found["peaks"], again["peaks"]));
        Assert.InRange((double)again["closestPair"]!["resolution"]!, 1.8, 2);
        Assert.Contains("confirm it by one run", found["warnings"]!.ToJsonString());
        Assert.Contains("Closest pair", File.ReadAllText(plot));
        Assert.Contains("Heating rate", File.ReadAllText(map));
    }

    [Fact]
    public async Task Runs_need_a_method_each_and_names_and_no_output_replaces_a_method()
    {
        var (run, method) = Run("bare", SimulatedOvenRuns.MethodAt(20));
        var table = Write("times.csv", "compound,method,time_min\na,bare.yaml,5\n");

        var unpaired = await Executable.RunAsync("model", "fit", run, run, "--method", method, "--out", Model);
        var nameless = await Executable.RunAsync(
            "model",
            "fit",
            run,
            run,
            "--method",
            method,
            "--method",
            method,
            "--out",
            Model
        );
        var harmful = await Executable.RunAsync("model", "fit", table, "--out", method);

        Assert.Equal((2, 1, 2), (unpaired.ExitCode, nameless.ExitCode, harmful.ExitCode));
        Assert.Contains("no peak has a name", nameless.Error);
    }

    private static IEnumerable<string?> Names(JsonArray peaks) => peaks.Select(peak => (string?)peak!["name"]);

    private string Write(string name, string text) => folder.Write(name, Encoding.UTF8.GetBytes(text));

    private (string Trace, string Method) Run(string name, Method method) =>
        (
            folder.Write($"{name}.csv", TraceCsv.Write(SimulatedOvenRuns.Record(method, name.Length), "pA")),
            Write($"{name}.yaml", MethodFile.Write(method))
        );
}
