namespace Retention.Platform.Tests.Pipeline;

public sealed class TableSubmissionTests
{
    [Fact]
    public async Task Each_sample_of_a_table_is_a_run_whose_overruled_column_is_stored_and_replayed()
    {
        // A server of its own, so that the replay covers these records and no others.
        await using var server = await new RunningServer().StartAsync();
        using var folder = new TempFolder();
        var table = folder.Write("lots.csv", "Sample;RT;Size\nA;1,5;40\nA;2,5;60\nB;1,5;10\nB;2,5;30\n"u8.ToArray());

        var submitted = await server.RunAsync(
            "submit",
            table,
            "--instrument",
            "GC",
            "--read-as",
            "Size=area",
            "--wait",
            "--json"
        );
        var runs = submitted.Json()["runs"]!.AsArray();

        Assert.Equal(["A", "B"], runs.Select(run => (string?)run!["sample"]));
        Assert.Equal([40, 25], runs.Select(run => (double)run!["peaks"]![0]!["areaPercent"]!));
        Assert.Equal("area", (string?)runs[1]!["reading"]!["columns"]![2]!["meaning"]);
        await server.RunAsync("audit", "export", "--out", folder.PathOf("all.zip"));
        var verdict = (await server.RunAsync("audit", "verify", folder.PathOf("all.zip"), "--replay", "--json")).Json();
        Assert.True((bool)verdict["intact"]!);
        Assert.Equal(2, (int)verdict["replayed"]!);
    }
}
