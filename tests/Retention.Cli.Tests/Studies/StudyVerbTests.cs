using System.Text.Json.Nodes;
using System.Xml.Linq;
using Retention.Formats;
using Retention.Formats.Tables;

namespace Retention.Cli.Tests.Studies;

public sealed class StudyVerbTests : IDisposable
{
    private static readonly string Table7 = Checkout.PaperTable("mekc-table7-distribution.csv");
    private readonly TempFolder folder = new();

    [Fact]
    public async Task A_study_prints_saves_and_draws_the_same_fits()
    {
        var (sheet, picture) = (folder.PathOf("fits.xlsx"), folder.PathOf("fits.svg"));

        var phenol = (
            await Executable.RunAsync("study", "vant-hoff", Table7, "--json", "--out", sheet, "--plot", picture)
        ).Json()["results"]![2]!;

        Assert.Equal("phenol", (string?)phenol["compound"]);
        Assert.Equal(-5.8, (double)phenol["enthalpyKjMol"]!, 0.15);
        Assert.InRange((double)phenol["enthalpyKjMolError"]!, 0.05, 0.5);
        Assert.Equal("line 14", (string?)phenol["points"]![0]!["source"]!["place"]);
        var saved = Table.Read(SourceFile.Open(sheet));
        Assert.Equal(
            (double)phenol["enthalpyKjMol"]!,
            saved.Rows[2].RequireNumber(saved.Require("enthalpy_kj_mol")),
            1e-9
        );
        Assert.Contains("butylbenzene", XDocument.Load(picture).Root!.Value);
    }

    [Fact]
    public async Task A_bad_group_is_named_and_the_others_are_still_printed()
    {
        var table = folder.Write(
            "k.csv",
            "compound,temperature_c,k\ngood,20,3\ngood,25,2.8\ngood,30,2.6\nbad,20,1\nbad,25,0\nbad,30,1\n"
        );

        var outcome = await Executable.RunAsync("study", "vant-hoff", table, "--set", "concentration_mM=50", "--json");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("k.csv: bad: k is 0, but must be above zero (line 6)", outcome.Error);
        Assert.NotNull(Assert.Single(JsonNode.Parse(outcome.Output)!["results"]!.AsArray())!["entropyJMolK"]);
    }

    [Theory]
    [InlineData("arrhenius", "--points", "the kinds are vant-hoff")]
    [InlineData("vant-hoff", "--set=concentration=50", "with its unit")]
    [InlineData("vant-hoff", "--set=plates=5000", "are used here")]
    public async Task A_wrong_call_says_what_would_be_right(string kind, string option, string advice)
    {
        var outcome = await Executable.RunAsync("study", kind, Table7, option);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(advice, outcome.Error);
    }

    [Fact]
    public async Task The_table_is_never_overwritten()
    {
        var table = folder.Write("k.csv", File.ReadAllBytes(Table7));

        Assert.Equal(2, (await Executable.RunAsync("study", "vant-hoff", table, "--out", table)).ExitCode);
        Assert.Equal(File.ReadAllBytes(Table7), File.ReadAllBytes(table));
    }

    [Fact]
    public async Task A_prediction_beyond_the_measurements_is_flagged()
    {
        var outcome = await Executable.RunAsync(
            "predict",
            Table7,
            "--temperature",
            "50",
            "--json",
            "--plot",
            folder.PathOf("window.png")
        );

        var mixture = outcome.Json()["results"]![0]!;
        Assert.True((bool)mixture["requested"]!["extrapolated"]!);
        Assert.InRange((double)mixture["best"]!["condition"]!, 15, 40);
        Assert.Contains("the measured range is 15 to 40 °C", outcome.Error);
        Assert.Equal("PNG"u8, File.ReadAllBytes(folder.PathOf("window.png")).AsSpan(1, 3));
    }

    public void Dispose() => folder.Dispose();
}
