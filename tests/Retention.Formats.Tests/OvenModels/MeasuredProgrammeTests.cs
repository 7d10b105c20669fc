using System.Text.Json.Nodes;
using Retention.Formats.Methods;
using Retention.Formats.Tables;
using Retention.Science.Analysis;
using Retention.Science.Identification;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Peaks;

namespace Retention.Formats.Tests.OvenModels;

/// <summary>
/// Measured runs on ZB-1ms (Brehmer et al., ACS Omega 8 (2023) 19708). They are not ours to ship, so these tests need
/// the corpus.
/// </summary>
public class MeasuredProgrammeTests(ITestOutputHelper output)
{
    private static readonly string[] FittedRuns = ["r5", "r15"];

    [Fact]
    public void Two_runs_predict_five_other_programmes_within_a_second()
    {
        var (methods, rows) = Read();
        var model = Fit(methods, rows);

        var errors = (
            from run in methods.Keys.Except(FittedRuns)
            from peak in OvenPredictor.Predict(model, GcConditions.Of(methods[run])).Peaks
            where !peak.Flags.Contains(OvenModelFlags.OneProgramme)
            join row in rows on (run, peak.Name) equals (row.Run, row.Compound)
            select 60 * (peak.TimeMin - row.TimeMin)
        ).ToList();

        Assert.InRange(errors.Count, 300, 400);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error)), 0, 1);
    }

    [Fact]
    public void A_model_names_more_peaks_rightly_than_constant_indices_and_fewer_wrongly()
    {
        var (methods, rows) = Read();
        var model = Fit(methods, rows);
        var known = FittedRuns
            .SelectMany(run => Analyse(methods[run], rows, run, []))
            .Where(peak => peak.Result.Index is not null)
            .ToList();
        Library Constant(double uncertainty) =>
            new()
            {
                Name = "constant",
                Entries =
                [
                    .. known
                        .GroupBy(peak => peak.Compound, peak => peak.Result.Index)
                        .Select(same => new LibraryEntry
                        {
                            Name = same.Key,
                            Index = same.Average(),
                            IndexUncertainty = uncertainty,
                        }),
                ],
            };

        (int Right, int Wrong) Count(string label, Library library)
        {
            var peaks = methods
                .Keys.Except(FittedRuns)
                .SelectMany(run => Analyse(methods[run], rows, run, [library]))
                .ToList();
            var right = peaks.Count(peak => peak.Result.Name == peak.Compound);
            var wrong = peaks.Count(peak => peak.Result.Name is not null) - right;
            output.WriteLine($"{label}: of {peaks.Count} peaks, {right} named rightly and {wrong} wrongly");
            return (right, wrong);
        }

        var projected = Count(
            "oven model",
            new Library
            {
                Name = "model",
                Entries = [],
                Model = model,
            }
        );

        foreach (var uncertainty in new[] { 1, 2, 5 })
        {
            var constant = Count($"constant indices ± {uncertainty}", Constant(uncertainty));
            Assert.True(projected.Right > 1.2 * constant.Right);
            Assert.True(projected.Wrong <= constant.Wrong);
        }
        Assert.InRange(projected.Wrong, 0, projected.Right / 100);
    }

    private static OvenModel Fit(Dictionary<string, Method> methods, List<Row> rows) =>
        OvenModelFitter.Fit([
            .. rows.Where(row => FittedRuns.Contains(row.Run))
                .Select(row => new MeasuredTime(row.Compound, row.Run, GcConditions.Of(methods[row.Run]), row.TimeMin)
                {
                    Carbon = row.Carbon,
                }),
        ]);

    /// <summary>Each vial of a run as a table of nameless peaks, against the run's saturated esters.</summary>
    private static IEnumerable<(string Compound, EvaluatedPeak Result)> Analyse(
        Method method,
        List<Row> rows,
        string run,
        Library[] libraries
    )
    {
        Measurement Table(IEnumerable<Row> some) =>
            Measurement.Of([.. some.Select(row => new Peak { TimeMin = row.TimeMin, Carbon = row.Carbon })], method);
        var ofRun = rows.Where(row => row.Run == run).OrderBy(row => row.TimeMin).ToList();
        var ladder = Science.Indices.Ladder.Assign(Table(ofRun.Where(row => row.Carbon is not null)), method);
        return ofRun
            .Where(row => row.Carbon is null)
            .GroupBy(row => row.Vial)
            .SelectMany(vial =>
                vial.Select(row => row.Compound)
                    .Zip(RunEvaluator.Evaluate(Table(vial), method, ladder, libraries).Peaks)
            );
    }

    private static (Dictionary<string, Method> Methods, List<Row> Rows) Read()
    {
        var folder = Checkout.Corpus("../programmed/zb1");
        Assert.SkipUnless(Directory.Exists(folder), "No measured programmed runs beside the corpus.");
        Dictionary<string, Method> methods = [];
        foreach (
            var (run, method) in JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "conditions.json")))!.AsObject()
        )
        {
            method!.AsObject().Remove("source");
            methods[run] = MethodFile.Parse(method.ToJsonString());
        }
        var table = Table.Read(SourceFile.Open(Path.Combine(folder, "times.csv")));
        string? Text(TableRow row, string heading) => row.Text(table.Require(heading));
        var rows = table
            .Rows.Where(row => Text(row, "suspect") is null)
            .Select(row => new Row(
                Text(row, "run")!,
                Text(row, "injection")!,
                Text(row, "compound")!,
                (int?)row.Number(table.Require("carbon")),
                row.RequireNumber(table.Require("time_min"))
            ));
        return (methods, [.. rows]);
    }

    private sealed record Row(string Run, string Vial, string Compound, int? Carbon, double TimeMin);
}
