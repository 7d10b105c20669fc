using System.Globalization;
using Retention.Benchmarks.Batches;

namespace Retention.Benchmarks.Sequences;

/// <summary>The CPU time of a sequence of 2,000 injections over that of one of 200, with and without a server.</summary>
internal static class SequenceBenchmark
{
    private const int Small = 200;
    private const int Large = 2000;
    private const double Bar = 12;

    private static readonly string[] Cases =
    [
        "analyze --sequence",
        "sequence submit --wait",
        "a new method, which reprocesses every run",
    ];

    public static async Task<int> RunAsync()
    {
        await using var server = await new RunningServer().StartAsync();
        // The server compiles its code on first use, which would flatter the ratio.
        await MeasureAsync(server, Small, seed: 1);
        var small = await MeasureAsync(server, Small, seed: 2);
        var large = await MeasureAsync(server, Large, seed: 3);

        Console.WriteLine($"{"CPU seconds", -44}{Small, 8}{Large, 8}   Ratio (bar: at most {Bar})");
        foreach (var (name, few, many) in Cases.Zip(small, large))
        {
            Console.WriteLine($"{name, -44}{few.Total, 8:0.00}{many.Total, 8:0.00}{many.Total / few.Total, 8:0.0}");
            if (few.Server > 0)
                Console.WriteLine(
                    $"{"  of which the server and PostgreSQL", -44}{few.Server, 8:0.00}{many.Server, 8:0.00}"
                        + $"{many.Server / few.Server, 8:0.0}"
                );
        }
        var isMet = small
            .Zip(large)
            .All(pair => pair.Second.Total <= Bar * pair.First.Total && pair.Second.Server <= Bar * pair.First.Server);
        Console.WriteLine(isMet ? "The bar is met." : "The bar is MISSED.");
        return isMet ? 0 : 1;
    }

    private static async Task<Cost[]> MeasureAsync(RunningServer server, int injections, int seed)
    {
        using var day = new SimulatedSequence(injections, seed);
        string[] submit = ["sequence", "submit", day.Table, "--instrument", $"lc-{seed}", "--wait"];
        var local = await CostAsync(
            server,
            injections,
            ["analyze", "--sequence", day.Table, "--method", day.Method("0.05")]
        );
        return
        [
            local with
            {
                Server = 0,
            },
            await CostAsync(server, injections, [.. submit, "--method", day.Method("0.05")]),
            await CostAsync(server, injections, [.. submit, "--method", day.Method("0.06"), "--reason", "Less noise"]),
        ];
    }

    private static async Task<Cost> CostAsync(RunningServer server, int injections, string[] call)
    {
        var postmaster = Directory.GetFiles(server.Data, "postmaster.pid", SearchOption.AllDirectories).Single();
        int[] processes =
        [
            server.Process.Id,
            int.Parse(File.ReadLines(postmaster).First(), CultureInfo.InvariantCulture),
        ];
        var before = new Cost(ProcessMeter.EndedChildren(), ProcessMeter.Trees(processes));
        var start = server.Command([.. call, "--json"]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        // Not through the harness of the tests, whose time limit a busy machine would exceed.
        using var client = System.Diagnostics.Process.Start(start)!;
        var errors = client.StandardError.ReadToEndAsync();
        var output = await client.StandardOutput.ReadToEndAsync();
        await client.WaitForExitAsync();
        var cost = new Cost(
            ProcessMeter.EndedChildren() - before.Client,
            ProcessMeter.Trees(processes) - before.Server
        );
        if (new Outcome(client.ExitCode, output, await errors).Json()["runs"]!.AsArray().Count != injections)
            throw new InvalidOperationException("Some injections have no result.");
        return cost;
    }

    private sealed record Cost(double Client, double Server)
    {
        public double Total => Client + Server;
    }
}
