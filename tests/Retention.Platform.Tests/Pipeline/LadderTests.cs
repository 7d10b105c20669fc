using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Science.Analysis;

namespace Retention.Platform.Tests.Pipeline;

public sealed class LadderTests(SharedServer server)
{
    private readonly string instrument = SharedServer.Unique("gc");

    [Fact]
    public async Task A_ladder_submitted_once_serves_the_samples_that_follow()
    {
        var api = await server.AdminAsync();
        var ladder = await api.SubmitAsync(instrument, "ladder.csv", Traces.Ladder(), Traces.LadderRecipe);
        var sample = await api.SettledAsync(api.SubmitAsync(instrument, "sample.csv", Traces.Sample()));

        Assert.Equal(ladder.Id, Assert.Single(sample.Revisions).Calibration?.RunId);
        await AssertIndicesAsync(api, sample.Run.Id, 850, 1025);
    }

    [Fact]
    public async Task A_sample_completes_with_peaks_alone_and_is_revised_when_its_ladder_arrives()
    {
        var api = await server.AdminAsync();
        var sample = (await api.SettledAsync(api.SubmitAsync(instrument, "sample.csv", Traces.Sample()))).Run;
        var alone = await api.ResultAsync(sample.Id);
        Assert.Equal([null, null], alone.Peaks.Select(peak => peak.Index));
        Assert.Contains(RunEvaluator.NoLadder, alone.Warnings);

        await api.SubmitAsync(instrument, "ladder.csv", Traces.Ladder(), Traces.LadderRecipe);

        Assert.Equal(RevisionCause.Calibration, (await api.SettledAsync(sample.Id, revisions: 2)).Revisions[1].Cause);
        await AssertIndicesAsync(api, sample.Id, 850, 1025);
    }

    [Theory]
    [InlineData("0123")]
    [InlineData("3210")]
    [InlineData("1302")]
    public async Task The_order_of_arrival_does_not_matter(string order)
    {
        var api = await server.AdminAsync();
        (byte[] Content, RecipeRequest? Recipe)[] day =
        [
            (Traces.Ladder(), Traces.LadderRecipe),
            (Traces.Sample(1), null),
            (Traces.Ladder(delayMin: 0.2), Traces.LadderRecipe),
            (Traces.Sample(2), null),
        ];
        var ids = new string[day.Length];
        foreach (var hour in order.Select(digit => digit - '0'))
            ids[hour] = (
                await api.SubmitAsync(instrument, $"{hour}.csv", day[hour].Content, day[hour].Recipe, At(hour))
            ).Id;
        foreach (var hour in new[] { 0, 2, 1, 3 })
            await api.SettledAsync(ids[hour]);

        await AssertIndicesAsync(api, ids[1], 850, 1025);
        await AssertIndicesAsync(api, ids[3], 830, 1005);
    }

    [Fact]
    public async Task A_ladder_made_under_other_conditions_serves_no_sample()
    {
        var api = await server.AdminAsync();
        await api.SettledAsync(api.SubmitAsync(instrument, "ladder.csv", Traces.Ladder(), Traces.LadderRecipe));
        var hotter = new RecipeRequest { Method = new() { Conditions = new() { TemperatureC = 120 } } };

        var sample = await api.SettledAsync(api.SubmitAsync(instrument, "sample.csv", Traces.Sample(), hotter));

        Assert.Null(Assert.Single(sample.Revisions).Calibration);
    }

    [Fact]
    public async Task Voiding_a_ladder_gives_its_samples_the_one_before()
    {
        var api = await server.AdminAsync();
        await api.SubmitAsync(instrument, "first.csv", Traces.Ladder(), Traces.LadderRecipe, At(0));
        var second = (
            await api.SettledAsync(
                api.SubmitAsync(instrument, "second.csv", Traces.Ladder(delayMin: 0.2), Traces.LadderRecipe, At(1))
            )
        ).Run;
        var sample = (
            await api.SettledAsync(api.SubmitAsync(instrument, "sample.csv", Traces.Sample(), labels: At(2)))
        ).Run;
        await AssertIndicesAsync(api, sample.Id, 830, 1005);

        await api.PostAsync<RunDetail>($"runs/{second.Id}/void", new RunChange(second.Version, "The septum leaked."));

        await api.SettledAsync(sample.Id, revisions: sample.Revision!.Value + 1);
        await AssertIndicesAsync(api, sample.Id, 850, 1025);
    }

    [Fact]
    public async Task A_signed_result_is_flagged_and_not_revised_when_a_ladder_arrives_late()
    {
        var api = await server.AdminAsync();
        var analyst = await api.AddPersonAsync(new Grant(Role.Analyst, null));
        var sample = await api.SettledAsync(api.SubmitAsync(instrument, "sample.csv", Traces.Sample()));
        (await analyst.SignAsync(sample, SignatureMeaning.Authored)).As<SigningOutcome>();

        await api.SettledAsync(api.SubmitAsync(instrument, "ladder.csv", Traces.Ladder(), Traces.LadderRecipe));

        var after = await api.SettledAsync(sample.Run.Id);
        Assert.Single(after.Revisions);
        Assert.Contains(after.Run.Flags, flag => flag.Name == "ladder-changed");
    }

    private static RunLabels At(int hour) =>
        new(AcquiredAt: new DateTimeOffset(2026, 3, 2, 8 + hour, 0, 0, TimeSpan.Zero));

    private static async Task AssertIndicesAsync(ApiCaller api, string id, params double[] expected) =>
        Assert.Equal(expected, (await api.ResultAsync(id)).Peaks.Select(peak => Math.Round(peak.Index ?? 0)));
}
