using System.Text.Json;
using Retention.Science;
using Retention.Science.Analysis;

namespace Retention.Cli.Tests.Analyze;

public sealed class SpectraTests
{
    private static readonly string[] Call =
    [
        "analyze",
        Examples.PathOf("gcms/oil.cdf"),
        "--ladder",
        Examples.PathOf("gcms/alkanes.cdf"),
    ];
    private static readonly string[] Library = ["--library", Examples.PathOf("gcms/terpenes.msp")];

    [Fact]
    public async Task The_simulated_oil_is_named_and_its_shared_peak_divided_with_no_numbering_given()
    {
        var peaks = (await AnalyzeAsync([.. Library, "--deconvolve"])).Peaks;

        Assert.Equal(
            [
                "alpha-pinene",
                "camphene",
                "beta-pinene",
                "myrcene",
                "limonene",
                "1,8-cineole",
                "linalool",
                "camphor",
                "borneol",
                null,
                "beta-caryophyllene",
            ],
            peaks.Select(peak => peak.Name)
        );
        Assert.Equal(1029, peaks[4].Index!.Value, 0.2);
        Assert.Equal(3e6, peaks[4].Area!.Value, 0.1e6);
        Assert.Equal(4.5e6, peaks[5].Area!.Value, 0.1e6);
    }

    [Fact]
    public async Task A_first_carbon_that_the_spectra_contradict_is_overruled_with_a_warning()
    {
        var run = await AnalyzeAsync(["--first-carbon", "7"]);

        Assert.Equal(9, run.Calibration!.Members[0].Carbon);
        Assert.Contains(run.Warnings, warning => warning.Contains("mass spectra"));
    }

    [Fact]
    public async Task The_screen_the_table_and_the_report_say_that_names_are_tentative()
    {
        using var folder = new TempFolder();
        var table = folder.PathOf("peaks.csv");
        var report = folder.PathOf("report.pdf");

        var outcome = await Executable.RunAsync([.. Call, .. Library, "--out", table, "--report", report, "--spectra"]);

        Assert.Matches(@"camphor +tentative +(0\.9\d|1\.00) +\+1\.0", outcome.Output);
        Assert.Contains("mixed-spectrum", outcome.Output);
        Assert.Contains("tentative,spectrum-and-index", File.ReadAllText(table));
        var text = await PdfText.OfAsync(File.ReadAllBytes(report));
        Assert.All(["Names by spectrum", "Spectra of named peaks", "camphor (tentative)"], part =>
            Assert.Contains(part, text)
        );
    }

    [Fact]
    public async Task Peaks_written_as_MSP_serve_as_a_library()
    {
        using var folder = new TempFolder();
        var own = folder.PathOf("own.msp");

        await AnalyzeAsync(["--out", own]);

        Assert.All((await AnalyzeAsync(["--library", own])).Peaks, peak =>
            Assert.Equal(
                ($"Unknown at {peak.TimeMin:F3} min in oil.cdf", "spectrum-and-index"),
                (peak.Name, peak.NameBasis)
            )
        );
    }

    private static async Task<RunReport> AnalyzeAsync(string[] flags) =>
        (await Executable.RunAsync([.. Call, "--json", .. flags]))
            .Json()
            .Deserialize<Printed>(ResultJson.Options)!
            .Runs[0];
}
