using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Tables;
using Retention.Gateway.Demo;
using Retention.Science.Studies.Prediction;
using Library = Retention.Science.Identification.Library;

namespace Retention.Platform.Tests.Studies;

/// <summary>From simulated traces to the papers' results, with nobody touching a peak or a point.</summary>
public sealed class PaperRunTests(SharedServer server)
{
    private static readonly PaperRuns Papers = new(name => SourceFile.Open(Checkout.PaperTable(name)));
    private readonly string instrument = SharedServer.Unique("oven");
    private readonly string study = SharedServer.Unique("study");

    [Fact]
    public async Task Shuffled_MEKC_traces_give_Muijselaars_enthalpies()
    {
        var api = await server.AdminAsync();
        var library = await api.PostAsync<Reference>("attachments/libraries", Papers.MekcLibrary());
        await api.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(study, "vant-hoff", new RunFilter { Instrument = instrument })
        );
        var runs = await SubmitShuffledAsync(api, Papers.Mekc(), library);

        var fit = await api.FittedAsync(study);

        Assert.Empty(fit.Result.Refusals);
        var table9 = Table.Read(SourceFile.Open(Checkout.PaperTable("mekc-table9-thermodynamics.csv")));
        Assert.Equal(14, fit.Result.Fits.Count);
        Assert.All(table9.Rows, row =>
        {
            var compound = Assert.Single(fit.Result.Fits, group =>
                group.Labels["compound"] == row.Text(table9.Require("compound"))
            );
            Assert.Equal(
                row.RequireNumber(table9.Require("enthalpy_kJ_per_mol")),
                compound["enthalpyKjMol"].Value!.Value,
                0.3
            );
            Assert.Equal(6, compound.Points.Count(point => point.Used));
        });
        Assert.Equal(
            runs.Select(run => Sha.Of(run.File.Content.Span)).Order(),
            fit.Runs.Select(run => run.Raw).Order()
        );

        // At 25 °C the simulated markers are those of the paper's Table 4, which has phenol at 4.34 min.
        var prediction = await api.PostAsync<PredictionResult>(
            $"studies/{study}/prediction",
            new PredictionRequest { TemperatureC = 25 }
        );
        var mixture = Assert.Single(prediction.Results);
        Assert.Equal(4.34, mixture.Requested!.Peaks.Single(peak => peak.Compound == "phenol").TimeMin!.Value, 0.06);
        Assert.Equal(PairMeasure.Resolution, mixture.Measure);
    }

    [Fact]
    public async Task Shuffled_GC_traces_give_the_minimum_of_butanone_and_a_library_that_names_it()
    {
        var api = await server.AdminAsync();
        var runs = await SubmitShuffledAsync(api, Papers.Gc());
        await api.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(study, "index-temperature", new RunFilter { Instrument = instrument })
        );

        var fit = await api.FittedAsync(study);

        var butanone = Assert.Single(fit.Result.Fits, group => group.Labels["compound"] == "butanone");
        Assert.Equal(12, butanone.Points.Count(point => point.Used));
        Assert.Equal(352, butanone["minimumK"].Value!.Value, 2.0);

        var library = SharedServer.Unique("ketones");
        await api.PostAsync<StudyPublished>(
            $"studies/{study}/publications",
            new PublishStudy(fit.Fit, library, "measured")
        );
        Assert.Equal(
            "butanone",
            Assert.Single((await api.GetAsync<ItemContent<Library>>($"libraries/{library}")).Content.Entries).Name
        );
        // The index at 423 K is 581.3, far more than the model's scatter from its 574.9 at the mean temperature.
        var hottest = runs.MaxBy(run => run.Method.Conditions.TemperatureC)!;
        var recipe = new RecipeRequest
        {
            Method = hottest.Method with { Identification = new() },
            Libraries = [new(library)],
        };
        var named = await api.SettledAsync(
            api.SubmitAsync(SharedServer.Unique("gc"), "unknown.csv", hottest.File.Content.ToArray(), recipe)
        );
        var peak = Assert.Single((await api.ResultAsync(named.Run.Id)).Peaks, peak => peak.Name == "butanone");
        Assert.Equal(581.3, peak.Candidates[0].Expected, 0.5);
    }

    private async Task<PaperRun[]> SubmitShuffledAsync(
        ApiCaller api,
        IEnumerable<PaperRun> made,
        params Reference[] libraries
    )
    {
        var runs = made.ToArray();
        new Random(6).Shuffle(runs);
        foreach (var run in runs)
            await api.SubmitAsync(
                instrument,
                run.File.Name,
                run.File.Content.ToArray(),
                new() { Method = run.Method, Libraries = libraries }
            );
        return runs;
    }
}
