using System.Text.Json.Nodes;

namespace Retention.Platform.Tests.Pipeline;

public sealed class SpectraTests(SharedServer shared)
{
    [Fact]
    public async Task A_batch_names_a_stored_GC_MS_run_from_a_saved_library_and_the_results_replay()
    {
        var server = await shared.GetAsync();
        using var folder = new TempFolder();
        var library = SharedServer.Unique("terpenes");
        string[] instrument = ["--instrument", SharedServer.Unique("GC-MS")];
        async Task<JsonNode> RunAsync(params string[] arguments) =>
            (await server.RunAsync([.. arguments, "--json"])).Json();

        var ladder = await RunAsync(["submit", Example("alkanes.cdf"), "--role", "ladder", "--wait", .. instrument]);
        var oil = await RunAsync(["submit", Example("oil.cdf"), "--deconvolve", "--wait", .. instrument]);
        var ion = await RunAsync(["submit", Example("oil.cdf"), "--channel", "mz 68", "--wait", .. instrument]);
        await RunAsync("library", "save", library, Example("terpenes.msp"));
        await RunAsync(["reprocess", "--library", library, "--reason", "New library.", "--wait", .. instrument]);

        Assert.Equal(900, (double)ladder["runs"]![0]!["peaks"]![0]!["index"]!);
        Assert.Equal("m/z 68", (string?)ion["runs"]![0]!["channel"]);
        Assert.Contains(ion["runs"]![0]!["peaks"]!.AsArray(), peak => (double?)peak!["index"] is > 1028.8 and < 1029.2);
        var stored = await server.Admin.ResultAsync((string)oil["runs"]![0]!["id"]!);
        var local = await RunAsync(
            "analyze",
            Example("oil.cdf"),
            "--deconvolve",
            "--ladder",
            Example("alkanes.cdf"),
            "--library",
            Example("terpenes.msp")
        );
        Assert.Equal(10, stored.Peaks.Count(peak => peak.NameStatus == "tentative"));
        Assert.Equal(
            local["runs"]![0]!["peaks"]!.AsArray().Select(peak => ((string?)peak!["name"], (string?)peak["spectrum"])),
            stored.Peaks.Select(peak => (peak.Name, peak.Spectrum?.ToString()))
        );

        await RunAsync(["audit", "export", "--out", folder.PathOf("export.zip"), .. instrument]);
        var verdict = await RunAsync("audit", "verify", folder.PathOf("export.zip"), "--replay");
        Assert.True((bool)verdict["intact"]!);
        Assert.InRange((int)verdict["replayed"]!, 5, 6);
    }

    private static string Example(string name) => Path.Combine(Checkout.Root, "examples", "gcms", name);
}
