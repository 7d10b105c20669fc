using Retention.Formats.Studies;
using Retention.Formats.Tables;
using Retention.Science.Studies;
using Retention.Science.Studies.Prediction;

namespace Retention.Formats.Tests.Studies;

/// <summary>The papers' results from the papers' data. Tolerances allow for the rounding of what they print.</summary>
public class PaperTests
{
    [Fact]
    public void Muijselaars_table_7_gives_table_9()
    {
        var fits = Fit("vant-hoff", "mekc-table7-distribution.csv");

        ForEach("mekc-table9-thermodynamics.csv", 14, row =>
        {
            var fit = fits[row.Text("compound")];
            Assert.Equal(row["enthalpy_kJ_per_mol"], Of(fit, "enthalpyKjMol"), 0.15);
            Assert.Equal(row["entropy_J_per_molK"], Of(fit, "entropyJMolK"), 0.3);
            Assert.Equal(row["gibbs_kJ_per_mol"], Of(fit, "gibbsKjMol"), 0.1);
        });
    }

    [Fact]
    public void Muijselaars_table_1_gives_table_2()
    {
        var fits = Fit("homologues", "mekc-table1-homologues.csv");

        ForEach("mekc-table2-lines.csv", 6, row =>
        {
            var fit = fits[$"{row.Text("surfactant")}, {row.Text("series")}"];
            Assert.Equal(row["slope"], Of(fit, "slope"), 0.006);
            Assert.Equal(row["intercept"], Of(fit, "intercept"), 0.01);
        });
    }

    [Theory]
    [InlineData("ctab", "sds")]
    [InlineData("dtab", "sds")]
    [InlineData("ctab", "dtab")]
    public void Muijselaars_table_5_gives_its_differences(string phase, string reference)
    {
        var fit = Fit("selectivity", "mekc-table5-surfactants.csv", new() { Reference = reference })[
            $"{phase}, against {reference}"
        ];

        ForEach("mekc-table5-surfactants.csv", 14, row =>
            Assert.Equal(
                row[$"{phase}_minus_{reference}"],
                fit.Points.Single(point => point.Compound == row.Text("compound")).Y!.Value,
                0.11
            )
        );
    }

    [Fact]
    public void The_homologues_give_Muijselaars_line_against_log_P_and_phenol_leaves_it()
    {
        var fit = Fit("log-p", "mekc-log-p.csv")[""];

        Assert.Equal(186.94, Of(fit, "slope"), 0.1);
        Assert.Equal(206.03, Of(fit, "intercept"), 0.2);
        Assert.Equal(
            534.3 - (186.94 * 1.46 + 206.03),
            fit.Points.Single(point => point.Compound == "phenol").Residual!.Value,
            0.2
        );
    }

    [Fact]
    public void The_built_in_constants_of_SDS_are_Muijselaars_table_8() => ForEach("mekc-table8-sds.csv", 6, row =>
        {
            var temperature = Science.Temperature.FromCelsius(row["temperature_c"]);
            Assert.Equal(row["molar_volume_ml_per_mol"], Micelles.Sds(temperature)!.MolarVolumeMlPerMol, 1e-9);
            Assert.Equal(row["cmc_buffer_mM"], Micelles.Sds(temperature)!.CmcMM, 1e-9);
            Assert.Equal(row["cmc_water_mM"], Micelles.Sds(temperature, SdsMedium.Water)!.CmcMM, 1e-9);
        });

    [Fact]
    public void Halarewiczs_table_I_gives_tables_II_and_III()
    {
        var fits = Fit("index-temperature", "gc-table1-index-temperature.csv");

        ForEach("gc-table2-3-fits.csv", 20, row =>
        {
            var fit = fits[$"{row.Text("phase")}, {row.Text("compound")}"];
            Assert.Equal(row.Has("observed_minimum_k"), fit.Holds("hasMinimum"));
            // The paper's constants for this row do not follow from its own data.
            if (fit.Describe() == "DB-5, pentan-2-one")
                return;
            Assert.Equal(1, Of(fit, "b") / row["b"], 0.004);
            Assert.Equal(1, Of(fit, "c") / row["c"], 0.004);
            if (row.Has("methylene_potential_J_per_mol"))
                Assert.Equal(row["methylene_potential_J_per_mol"], Of(fit, "methylenePotentialJMol"), 3.0);
            if (!fit.Holds("hasMinimum"))
            {
                Assert.Null(fit["minimumK"].Value ?? fit["activationEnthalpyJMol"].Value);
                return;
            }
            Assert.Equal(row["minimum_k"], Of(fit, "minimumK"), 0.6);
            Assert.Equal(row["activation_enthalpy_J_per_mol"], Of(fit, "activationEnthalpyJMol"), 4.0);
        });
    }

    [Fact]
    public void Koranys_alkanes_give_their_enthalpy_for_each_carbon()
    {
        var fit = Fit("vaporisation", "alkane-vaporisation.csv")[""];

        Assert.Equal(5.14, Of(fit, "perCarbonKjMol"), 0.04);
        Assert.Equal(4.94, Of(fit, "stepKjMol"), 0.02);
    }

    [Fact]
    public void Fitted_models_go_into_a_library_and_give_the_papers_indices()
    {
        var result = new StudyResult(
            "index-temperature",
            [.. Fit("index-temperature", "gc-table1-index-temperature.csv").Values],
            []
        );
        var old = new Science.Identification.Library
        {
            Name = "ketones",
            Entries =
            [
                new()
                {
                    Name = "Butanone",
                    Phase = "db-1",
                    Index = 600,
                    Cas = "78-93-3",
                },
                new() { Name = "acetone", Index = 470 },
            ],
        };

        var entries = LibraryModels.Merge(old, LibraryModels.Entries(result, "a study")).Entries;

        Assert.Equal(21, entries.Count);
        Assert.Equal("78-93-3", entries.Single(entry => entry is { Name: "butanone", Phase: "DB-1" }).Cas);
        ForEach("gc-table1-index-temperature.csv", 240, row =>
        {
            var entry = entries.Single(entry => entry.Name == row.Text("compound") && entry.Phase == row.Text("phase"));
            Assert.Equal(
                row["index"],
                entry.IndexAt(new(row["temperature_k"]))!.Value,
                3 * entry.IndexUncertainty!.Value
            );
        });
    }

    [Fact]
    public void Leaving_out_a_temperature_predicts_K_about_as_well_as_it_is_printed()
    {
        var table = StudyTable.ReadForPrediction(Open("mekc-table7-distribution.csv"));

        var check = Assert.Single(
            Assert.Single(Predictor.Predict(table.Observations, new() { Validate = true }).Results).Validation
        );

        Assert.Equal(14 * 4, check.Count);
        Assert.InRange(check.RmsError, 0.1, 1);
    }

    private static SourceFile Open(string name) => SourceFile.Open(Checkout.PaperTable(name));

    private static double Of(StudyFit fit, string name) => Assert.NotNull(fit[name].Value);

    private static Dictionary<string, StudyFit> Fit(string name, string table, StudyOptions? options = null)
    {
        var kind = StudyKind.Named(name);
        var result = kind.Fit(StudyTable.Read(Open(table), kind).Observations, options);
        Assert.Empty(result.Refusals);
        return result.Fits.ToDictionary(fit => fit.Describe());
    }

    private static void ForEach(string name, int rows, Action<Printed> check)
    {
        var table = Table.Read(Open(name));
        Assert.Equal(rows, table.Rows.Count);
        Assert.All(table.Rows, row => check(new(table, row)));
    }

    private sealed record Printed(Table Table, TableRow Row)
    {
        public double this[string heading] => Row.RequireNumber(Table.Require(heading));

        public string Text(string heading) => Row.Text(Table.Require(heading))!;

        public bool Has(string heading) => Row.Number(Table.Require(heading)) is not null;
    }
}
