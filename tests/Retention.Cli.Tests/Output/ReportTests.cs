using System.Security.Cryptography;

namespace Retention.Cli.Tests.Output;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_run_report_has_the_indices_and_the_hashes_of_sample_and_ladder()
    {
        var (sample, ladder) = (
            folder.Write("oil.csv", "name,time_min\nlimonene,2.5\n"),
            folder.Write("alkanes.csv", "carbon,time_min\n10,2\n11,4\n12,6\n")
        );

        var text = await ReportAsync("analyze", sample, "--ladder", ladder);

        Assert.All(
            [
                "2.500 limonene 1025.0",
                $"Raw file oil.csv {HashOf(sample)}",
                $"Ladder alkanes.csv {HashOf(ladder)}",
                "Retention index",
            ],
            part => Assert.Contains(part, text)
        );
    }

    [Fact]
    public async Task A_sequence_report_has_the_amounts_and_the_hash_of_each_injection()
    {
        foreach (var (name, area) in new[] { ("low", 110), ("high", 510), ("tea", 260) })
            folder.Write($"{name}.csv", $"name,time_min,area\ncaffeine,4.2,{area}\n");
        var table = folder.Write(
            "day.csv",
            "file,role,amount\nlow.csv,standard,10\nhigh.csv,standard,50\ntea.csv,sample,\n"
        );

        var text = await ReportAsync(
            "analyze",
            "--sequence",
            table,
            "--method",
            folder.Write("m.yaml", "quantitation: {analytes: [{name: caffeine}]}")
        );

        Assert.All(
            ["caffeine 25 ", "slope 10, intercept 10", $"Injection 3 tea.csv {HashOf(folder.PathOf("tea.csv"))}"],
            part => Assert.Contains(part, text)
        );
    }

    [Fact]
    public async Task A_tentative_name_is_marked_in_a_sequence_report_and_leaves_its_certificate_in_doubt()
    {
        folder.Write("oil.csv", "time_min,area\n2.5,300\n");
        var outcome = await Executable.RunAsync(
            "analyze",
            "--sequence",
            folder.Write("day.csv", "file\noil.csv\n"),
            "--ladder",
            folder.Write("alkanes.csv", "carbon,time_min\n10,2\n11,4\n12,6\n"),
            "--library",
            folder.Write("library.csv", "name,index\nlimonene,1025\n"),
            "--method",
            folder.Write(
                "m.yaml",
                """
                quantitation: {analytes: [{name: limonene, responseFactor: 10}]}
                specification: {limits: [{name: limonene, measure: amount, most: 40}]}
                """
            ),
            "--report",
            folder.PathOf("report.pdf"),
            "--certificates",
            folder.PathOf("oil.pdf")
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("oil.csv is not shown to meet the specification", outcome.Error);
        Assert.Contains(
            "limonene (tentative) 30",
            await PdfText.OfAsync(File.ReadAllBytes(folder.PathOf("report.pdf")))
        );
        Assert.Matches(
            "IN DOUBT.*not signed.*A library proposed",
            await PdfText.OfAsync(File.ReadAllBytes(folder.PathOf("oil.pdf")))
        );
    }

    [Fact]
    public async Task A_study_report_has_the_fit_and_the_hash_of_its_table()
    {
        var table = folder.Write("k.csv", "concentration_mM,k\n20,1.2\n40,3.2\n60,5.2\n80,7.2\n");

        var text = await ReportAsync("study", "surfactant", table);

        Assert.All(["Study report k.csv", " 0.1 ", $"Table k.csv {HashOf(table)}"], part =>
            Assert.Contains(part, text)
        );
    }

    private static string HashOf(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));

    private async Task<string> ReportAsync(params string[] call)
    {
        (await Executable.RunAsync([.. call, "--json", "--report", folder.PathOf("report.pdf")])).Json();
        return await PdfText.OfAsync(File.ReadAllBytes(folder.PathOf("report.pdf")));
    }
}
