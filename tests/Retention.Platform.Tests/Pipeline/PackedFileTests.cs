using System.IO.Compression;
using System.Text.Json;

namespace Retention.Platform.Tests.Pipeline;

public sealed class PackedFileTests(SharedServer shared) : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task An_imported_gzip_file_is_a_run_with_its_own_labels_and_a_cut_one_is_kept_with_the_cause()
    {
        var server = await shared.GetAsync();
        var instrument = SharedServer.Unique("gc");
        var whole = GzippedFusionRun();
        folder.Write("whole.fusion-data.gz", whole);
        folder.Write("cut.fusion-data.gz", whole[..^20]);

        var import = await server.RunAsync("import", folder.Root, "--instrument", instrument, "--wait");
        var listed = await server.RunAsync("runs", "--instrument", instrument);

        Assert.Contains("2 sent", import.Output);
        Assert.Matches(@"2021-02-27 17:18:07 .* whole.fusion-data.gz +reactor 3 +complete", listed.Output);
        Assert.Matches(@"cut.fusion-data.gz +failed .*byte \d+: the gzip", listed.Output);
    }

    private static byte[] GzippedFusionRun()
    {
        var values = Enumerable.Range(0, 1000).Select(i => 1000 * Math.Exp(-Math.Pow((i - 500) / 10.0, 2)) + i * i % 7);
        var run = new
        {
            runTimeStamp = "2021-02-27T17:18:07Z",
            annotations = new { name = "reactor 3" },
            detectors = new { tcd = new { nValuesPerSecond = 10, values } },
        };
        var file = new MemoryStream();
        using (var gzip = new GZipStream(file, CompressionLevel.Fastest))
            JsonSerializer.Serialize(gzip, run);
        return file.ToArray();
    }
}
