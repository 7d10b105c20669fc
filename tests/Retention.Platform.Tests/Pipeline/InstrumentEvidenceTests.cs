using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Science.Methods;

namespace Retention.Platform.Tests.Pipeline;

public sealed class InstrumentEvidenceTests(SharedServer server)
{
    private readonly string instrument = SharedServer.Unique("gc");

    [Fact]
    public async Task The_earlier_ladder_doubts_a_first_carbon_whose_member_is_lost()
    {
        var api = await server.AdminAsync();
        await AddLadderAsync(api, 0, Traces.Ladder());

        var second = await AddLadderAsync(api, 1, Traces.Of(2, 2, 3, 4, 5));

        var result = await api.ResultAsync(second.Id);
        Assert.Contains(result.Warnings, warning => warning.Contains("earlier ladder has C9"));
        Assert.All(result.Peaks, peak => Assert.Equal(100, peak.IndexUncertainty!.Value, 1.0));
    }

    [Fact]
    public async Task Ladders_give_the_repeatability_and_the_result_replays_after_they_are_voided()
    {
        var api = await server.AdminAsync();
        List<RunSummary> ladders = [];
        foreach (var (hour, stretch) in new[] { 1, 1.01, 1 }.Index())
            ladders.Add(
                await AddLadderAsync(
                    api,
                    hour,
                    Traces.Of(hour, [.. Enumerable.Range(1, 5).Select(minute => stretch * minute)])
                )
            );

        var sample = await AddSampleAsync(api, 3);
        await api.PostAsync<RunDetail>($"runs/{ladders[1].Id}/void", new RunChange(ladders[1].Version, "A leak."));
        await api.SettledAsync(ladders[1].Id);

        // Successive differences of 1% are those of a standard deviation of 1/√2 %.
        var result = await api.ResultAsync(sample.Id);
        Assert.True(result.Calibration!.IsRepeatabilityMeasured);
        Assert.Equal(1 / Math.Sqrt(2), result.Calibration.RepeatabilityPercent!.Value, 0.03);
        Assert.Equal(3.25, result.Peaks[1].IndexUncertainty!.Value, 0.15);
        using var folder = new TempFolder();
        var archive = folder.PathOf("export.zip");
        var running = await server.GetAsync();
        (await running.RunAsync("audit", "export", "--instrument", instrument, "--out", archive, "--json")).Json();
        var outcome = (await running.RunAsync("audit", "verify", archive, "--replay", "--json")).Json();
        Assert.Equal((true, 4), ((bool)outcome["intact"]!, (int)outcome["replayed"]!));
    }

    [Fact]
    public async Task Checks_give_the_repeatability_too()
    {
        var api = await server.AdminAsync();
        await AddLadderAsync(api, 0, Traces.Ladder());
        var recipe = new RecipeRequest
        {
            Method = new Method { Identification = new() { Compounds = [new() { Name = "probe", Index = 1000 }] } },
        };
        foreach (var (i, time) in new[] { 3, 3.03, 3 }.Index())
            await api.SettledAsync(
                api.SubmitAsync(instrument, $"check-{i}.csv", Traces.Of(i, time), recipe, At(1 + i))
            );
        await Until.ValueAsync(
            () => api.GetAsync<InstrumentDetail>($"instruments/{Names.IdOf(instrument)}"),
            detail => detail.Injections == 4
        );

        var result = await api.ResultAsync((await AddSampleAsync(api, 5)).Id);

        Assert.Equal(1 / Math.Sqrt(2), result.Calibration!.RepeatabilityPercent!.Value, 0.03);
    }

    [Fact]
    public async Task A_change_of_column_flags_later_samples_until_the_new_column_has_a_ladder()
    {
        var api = await server.AdminAsync();
        await AddLadderAsync(api, 0, Traces.Ladder());
        var before = await AddSampleAsync(api, 1);
        var after = await AddSampleAsync(api, 3);

        await api.PostAsync<InstrumentDetail>(
            $"instruments/{Names.IdOf(instrument)}/column",
            new InstallColumn("new", At(2).AcquiredAt)
        );

        await api.SettledAsync(after.Id, revisions: 2);
        Assert.Contains(ResultFlags.OtherColumn, (await api.ResultAsync(after.Id)).Peaks[0].Flags);
        Assert.Contains(
            ResultFlags.OtherColumn,
            (await api.ResultAsync((await AddSampleAsync(api, 4)).Id)).Peaks[0].Flags
        );

        var ladder = await AddLadderAsync(api, 5, Traces.Ladder(delayMin: 0.2));

        Assert.Equal(ladder.Id, (await api.SettledAsync(after.Id, revisions: 3)).Revisions[^1].Calibration!.RunId);
        Assert.DoesNotContain(ResultFlags.OtherColumn, (await api.ResultAsync(after.Id)).Peaks[0].Flags);
        Assert.Single((await api.SettledAsync(before.Id)).Revisions);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Voiding_a_late_ladder_takes_the_flag_off_a_signed_result(bool hadLadder)
    {
        var api = await server.AdminAsync();
        var analyst = await api.AddPersonAsync(new Grant(Role.Analyst, null));
        if (hadLadder)
            await AddLadderAsync(api, 0, Traces.Ladder());
        var sample = await api.SettledAsync((await AddSampleAsync(api, 2)).Id);
        (await analyst.SignAsync(sample, SignatureMeaning.Authored)).As<SigningOutcome>();
        var late = await AddLadderAsync(api, 1, Traces.Ladder(delayMin: 0.2));
        Assert.Contains((await api.SettledAsync(sample.Run.Id)).Run.Flags, flag => flag.Name == "ladder-changed");

        await api.PostAsync<RunDetail>($"runs/{late.Id}/void", new RunChange(late.Version, "The wrong vial."));
        await api.SettledAsync(late.Id);

        var after = await api.SettledAsync(sample.Run.Id);
        Assert.DoesNotContain(after.Run.Flags, flag => flag.Name == "ladder-changed");
        Assert.Single(after.Revisions);
    }

    private static RunLabels At(int hour) =>
        new(AcquiredAt: new DateTimeOffset(2026, 3, 2, 8 + hour, 0, 0, TimeSpan.Zero));

    private async Task<RunSummary> AddLadderAsync(ApiCaller api, int hour, byte[] content) =>
        (
            await api.SettledAsync(
                api.SubmitAsync(instrument, $"ladder-{hour}.csv", content, Traces.LadderRecipe, At(hour))
            )
        ).Run;

    private async Task<RunSummary> AddSampleAsync(ApiCaller api, int hour) =>
        (
            await api.SettledAsync(
                api.SubmitAsync(instrument, $"sample-{hour}.csv", Traces.Sample(hour), labels: At(hour))
            )
        ).Run;
}
