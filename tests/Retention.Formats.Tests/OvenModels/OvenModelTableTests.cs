using System.Text;
using Retention.Formats.Libraries;
using Retention.Formats.Methods;
using Retention.Formats.OvenModels;
using Retention.Science;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;

namespace Retention.Formats.Tests.OvenModels;

public class OvenModelTableTests
{
    private const string Times = "compound,method,time_min,carbon\nnonane,5.yaml,6.1,9\nnonane,15.yaml,4.3,9\n";

    [Fact]
    public void A_method_with_an_oven_reads_back_as_it_was_written()
    {
        var method = SimulatedOvenRuns.MethodAt(7.5);

        Assert.Equal(GcConditions.Of(method), GcConditions.Of(MethodFile.Parse(MethodFile.Write(method))));
    }

    [Theory]
    [InlineData(
        "carrier: {gas: helium, outlet: vacuum, flowMlMin: 1, inletKPa: 90}",
        "carrier.inletKPa: cannot stand beside"
    )]
    [InlineData("carrier: {gas: helium, flowMlMin: 1}", "it needs 'outlet'")]
    [InlineData(
        "oven:\n  startC: 40\n  ramps:\n    - {rateKPerMin: 5, toC: 30}",
        "line 4, oven.ramps[1].toC: is 30, below"
    )]
    [InlineData("oven: {startC: 40, ramps: [{rateKPerMin: 0, toC: 300}]}", "rateKPerMin: must be between")]
    public void A_mistake_in_the_carrier_or_the_oven_is_named(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => MethodFile.Parse(text)).Message);

    [Fact]
    public void A_table_in_seconds_with_semicolons_and_gaps_gives_the_same_model()
    {
        var typed = Fit(
            "Name;Method;Time "
                + "(s);Carbon\r\nnonane;5.yaml;366,0;C9\r\nNonane;15.yaml;258,0;\r\ncamphor;15.yaml;n.d.;\r\n"
        );

        Assert.Equal(Fit(Times).Compounds[0].ThetaK, Assert.Single(typed.Compounds).ThetaK, 1e-3);
        Assert.Equal(9, typed.Compounds[0].Carbon);
    }

    [Theory]
    [InlineData("compound,method,time_min\na,5.yaml,-2\n", null, "t.csv: line 2: 'time_min' must be above 0")]
    [InlineData("compound,method,time_min\na,5.yaml,6\n,15.yaml,4\n", null, "line 3: 'compound' is empty")]
    [InlineData("compound,method,time_min\na,bare.yaml,6\n", null, "line 2: bare.yaml: column.diameterMm: is missing")]
    [InlineData("compound,time_min\na,6\n", null, "compound,method,time_min")]
    [InlineData(Times, "5.yaml", "leave out --method")]
    [InlineData("compound,temperature_c,k\na,60,5\na,80,2\n", null, "with --method")]
    [InlineData(
        "compound,characteristic_c,theta_k,heat_capacity_j_mol_k\na,100,-30,80\n",
        "5.yaml",
        "line 2: thetaK must be between"
    )]
    public void A_table_that_cannot_serve_is_refused_with_its_place(string table, string? method, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Fit(table, method)).Message);

    [Fact]
    public void A_model_reads_back_whole_in_any_encoding_and_as_a_library()
    {
        var written = OvenModelFile.Write(Fit(Times));
        byte[] wide = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Encoding.UTF8.GetString(written))];

        Assert.Equal(written, OvenModelFile.Write(OvenModelFile.Read(new("m", wide))));
        Assert.Equal(written, OvenModelFile.Write(LibraryFile.Read(new("m", written)).Model!));
    }

    [Fact]
    public void A_damaged_model_is_refused_or_predicts_finite_times()
    {
        var random = new Random(1);
        var sound = Encoding.UTF8.GetString(OvenModelFile.Write(Fit(Times)));
        var conditions = GcConditions.Of(SimulatedOvenRuns.MethodAt(10));
        string[] insertions = ["", "null", "-", "9", "e9", "[", "\""];
        var predicted = 0;
        for (var i = 0; i < 1000; i++)
        {
            var at = random.Next(sound.Length - 8);
            var text = sound.Remove(at, random.Next(8)).Insert(at, insertions[random.Next(insertions.Length)]);
            var fault = Record.Exception(() =>
            {
                var peak = OvenPredictor
                    .Predict(OvenModelFile.Read(new("m", Encoding.UTF8.GetBytes(text))), conditions)
                    .Peaks[0];
                Assert.True(double.IsFinite(peak.TimeMin + peak.WidthHalfMin));
                predicted++;
            });
            Assert.True(fault is null or InputException, $"{text}\n{fault}");
        }
        Assert.InRange(predicted, 50, 950);
    }

    private static OvenModel Fit(string table, string? method = null) =>
        OvenModelTable.Fit(new("t.csv", Encoding.UTF8.GetBytes(table)), method, path =>
        {
            var text = int.TryParse(Path.GetFileNameWithoutExtension(path), out var rate)
                ? MethodFile.Write(SimulatedOvenRuns.MethodAt(rate))
                : "technique: gc-programmed";
            return new SourceFile(path, Encoding.UTF8.GetBytes(text));
        });
}
