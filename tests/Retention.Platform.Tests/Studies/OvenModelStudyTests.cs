using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Studies;
using Retention.Formats;
using Retention.Formats.Delimited;
using Retention.Formats.OvenModels;
using Retention.Science.Methods;
using Retention.Science.OvenModels;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Studies;

public sealed class OvenModelStudyTests(SharedServer server)
{
    private readonly string instrument = SharedServer.Unique("programmes");
    private readonly string study = SharedServer.Unique("model");

    [Fact]
    public async Task A_model_is_refitted_as_runs_arrive_names_a_new_run_and_replays()
    {
        // A server of its own, so that the replay covers these records and no others.
        await using var running = await new RunningServer().StartAsync();
        var api = running.Admin;
        await api.PostAsync<StudySummary>(
            "studies",
            new CreateStudy(study, "oven-model", new RunFilter { Instrument = instrument })
        );

        await SubmitAsync(api, instrument, SimulatedOvenRuns.NamingMethodAt(2));
        var alone = await api.FittedAsync(study);
        Assert.Null(alone.Result.Model);
        Assert.Contains("one programme", Assert.Single(alone.Result.Refusals).Cause);

        await SubmitAsync(api, instrument, SimulatedOvenRuns.NamingMethodAt(20));
        var two = await api.FittedAsync(study);
        var slow = await SubmitAsync(api, instrument, SimulatedOvenRuns.NamingMethodAt(4));
        await api.PostAsync<StudySummary>(
            $"studies/{study}/leave-out",
            new ChoosePoint(new(slow.Run.Id, "carvone"), "overloaded")
        );
        var three = await api.FittedAsync(study);

        Assert.Empty(three.Result.Refusals);
        Assert.All(SimulatedOvenRuns.Truth.Compounds, truth =>
        {
            var fit = Assert.Single(three.Result.Fits, fit => fit.Labels["compound"] == truth.Name);
            Assert.Equal(
                truth.EnthalpyKjMol!.Value,
                fit["enthalpyKjMol"].Value!.Value,
                2 * fit["enthalpyKjMol"].Error!.Value
            );
            Assert.Equal(
                truth.Name == "carvone" ? 2 : 3,
                three.Result.Model!.Compounds.Single(compound => compound.Name == truth.Name).Points
            );
        });
        Assert.Equal(
            2,
            (await api.GetAsync<FitView>($"studies/{study}/result?fit={two.Fit}")).Result.Model!.FittedTo.Count
        );

        var library = SharedServer.Unique("oil");
        await api.PostAsync<StudyPublished>(
            $"studies/{study}/publications",
            new PublishStudy(three.Fit, library, "three programmes")
        );
        var method = SimulatedOvenRuns.NamingMethodAt(3) with { Identification = new() };
        var unknown = await SubmitAsync(api, instrument, method, new Reference(library));
        Assert.Equal(
            OvenPredictor.Predict(SimulatedOvenRuns.Truth, GcConditions.Of(method)).Peaks.Select(peak => peak.Name),
            (await api.ResultAsync(unknown.Run.Id)).Peaks.Select(peak => peak.Name)
        );

        var last = await api.FittedAsync(study);
        using var folder = new TempFolder();
        (await running.RunAsync("studies", "show", study, "--model", folder.PathOf("model.json"), "--json")).Json();
        Assert.Equal(4, OvenModelFile.Read(SourceFile.Open(folder.PathOf("model.json"))).FittedTo.Count);

        (await running.RunAsync("audit", "export", "--out", folder.PathOf("all.zip"), "--json")).Json();
        var verdict = (
            await running.RunAsync("audit", "verify", folder.PathOf("all.zip"), "--replay", "--json")
        ).Json();
        Assert.True((bool)verdict["intact"]!);
        Assert.Equal(4 + last.Fit, (int)verdict["replayed"]!);
    }

    [Fact]
    public async Task A_ladder_serves_only_samples_with_its_oven_programme()
    {
        var api = await server.AdminAsync();
        var slow = SimulatedOvenRuns.MethodAt(5);
        var fast = SimulatedOvenRuns.MethodAt(20);
        await api.SettledAsync(
            api.SubmitAsync(
                instrument,
                "ladder.csv",
                Harness.Traces.Ladder(),
                new() { Method = slow with { Indexing = new() { FirstCarbon = 8 } } }
            )
        );

        var same = await api.SettledAsync(
            api.SubmitAsync(instrument, "same.csv", Harness.Traces.Sample(1), new() { Method = slow })
        );
        var other = await api.SettledAsync(
            api.SubmitAsync(instrument, "other.csv", Harness.Traces.Sample(2), new() { Method = fast })
        );

        Assert.NotNull((await api.ResultAsync(same.Run.Id)).Calibration);
        Assert.Null((await api.ResultAsync(other.Run.Id)).Calibration);
    }

    private static Task<RunDetail> SubmitAsync(
        ApiCaller api,
        string instrument,
        Method method,
        params Reference[] libraries
    )
    {
        var rate = (int)method.Oven!.Ramps[0].RateKPerMin;
        var trace = TraceCsv.Write(SimulatedOvenRuns.Record(method, rate), "pA");
        return api.SettledAsync(
            api.SubmitAsync(instrument, $"oil-{rate}.csv", trace, new() { Method = method, Libraries = libraries })
        );
    }
}
