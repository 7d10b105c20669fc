using System.Net;
using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Analysis;
using Retention.Science.Peaks;

namespace Retention.Platform.Tests.Changes;

public sealed class ChangeTests(SharedServer server)
{
    private static readonly PeakEdit RemoveFirst = new() { Kind = PeakEditKind.Remove, TimeMin = 1.5 };

    [Fact]
    public async Task Every_kind_of_change_needs_a_reason()
    {
        var (api, run) = await StartAsync();
        (string Route, RunChange Change)[] changes =
        [
            ("integration", new EditPeaks(run.Version, null, [RemoveFirst])),
            ("peak-name", new NamePeak(run.Version, "", 1.5, "octene")),
            ("labels", new CorrectLabels(run.Version, " ", new RunLabels("Lot 2"))),
            ("recipe", new ChangeRecipe(run.Version, null, Traces.LadderRecipe)),
            ("void", new RunChange(run.Version, null)),
        ];

        foreach (var (route, change) in changes)
            Assert.Contains(
                "reason",
                (await api.PostAsync($"runs/{run.Id}/{route}", change)).Refused(HttpStatusCode.UnprocessableEntity)
            );
        Assert.Equal(run.Version, (await api.SettledAsync(run.Id)).Run.Version);
    }

    [Fact]
    public async Task Manual_integration_adds_a_revision_and_keeps_the_original()
    {
        var (api, run) = await StartAsync();
        var change = new EditPeaks(run.Version, "It is in the blank too.", [RemoveFirst]);

        Assert.Single((await api.PostAsync<RunResult>($"runs/{run.Id}/integration/preview", change)).Peaks);
        await api.PostAsync<RunDetail>($"runs/{run.Id}/integration", change);

        var revised = (await api.SettledAsync(run.Id)).Revisions[1];
        Assert.Equal(
            (RevisionCause.ManualIntegration, "admin", change.Reason),
            (revised.Cause, revised.Actor, revised.Reason)
        );
        Assert.Single((await api.ResultAsync(run.Id)).Peaks);
        Assert.Equal(
            "Removed the peak at 1.5 min",
            Assert.Single((await api.HistoryAsync(run.Id)).SelectMany(line => line.Changes)).ToString()
        );
        Assert.Equal(2, (await api.GetAsync<RunResult>($"runs/{run.Id}/result?revision=1")).Peaks.Count);
    }

    [Fact]
    public async Task A_manual_change_that_fits_no_peak_is_refused()
    {
        var (api, run) = await StartAsync();

        var reply = await api.PostAsync(
            $"runs/{run.Id}/integration",
            new EditPeaks(run.Version, "Why not.", [RemoveFirst with { TimeMin = 5 }])
        );

        Assert.Contains("fits no peak", reply.Refused(HttpStatusCode.UnprocessableEntity));
    }

    [Fact]
    public async Task A_null_in_a_list_is_a_wrong_request_and_no_fault()
    {
        var (api, run) = await StartAsync();

        var reply = await api.PostAsync(
            $"runs/{run.Id}/integration",
            new EditPeaks(run.Version, "Why not.", [RemoveFirst, null!])
        );

        Assert.Contains("holds null", reply.Refused(HttpStatusCode.BadRequest));
    }

    [Fact]
    public async Task A_ladder_may_be_named_by_its_id_in_capitals()
    {
        var (api, run) = await StartAsync();
        var ladder = (
            await api.SettledAsync(api.SubmitAsync(run.Instrument, "alkanes.csv", Traces.Ladder(), Traces.LadderRecipe))
        )
            .Run
            .Id;

        var sample = await api.SettledAsync(
            api.SubmitAsync(
                run.Instrument,
                "later.csv",
                Traces.Sample(2),
                new RecipeRequest { LadderRun = ladder.ToUpperInvariant() }
            )
        );

        Assert.Equal((ladder, ladder), (sample.Recipe.LadderRun, sample.Revisions[0].Calibration?.RunId));
    }

    [Fact]
    public async Task A_name_given_by_hand_is_flagged_and_integrates_nothing_again()
    {
        var (api, run) = await StartAsync();

        (
            await (await server.GetAsync()).RunAsync(
                "change",
                "name",
                run.Id,
                "--at",
                "1.5",
                "--name",
                "=octene",
                "--reason",
                "By its spectrum.",
                "--json"
            )
        ).Json();

        var peak = (await api.ResultAsync(run.Id)).Peaks[0];
        Assert.Equal("=octene", peak.Name);
        Assert.Contains(ResultFlags.NamedByHand, peak.Flags);
        Assert.Single(await api.HistoryAsync(run.Id), line => line.Type == "peaks-integrated");
    }

    [Fact]
    public async Task The_history_shows_who_why_and_the_value_before_and_after()
    {
        var (api, run) = await StartAsync();

        await api.PostAsync<RunDetail>(
            $"runs/{run.Id}/labels",
            new CorrectLabels(run.Version, "Mistyped.", new RunLabels("Lot 2"))
        );

        var line = (await api.HistoryAsync(run.Id))[^1];
        Assert.Equal(("admin", "Mistyped."), (line.Actor, line.Reason));
        Assert.Equal([new Difference("labels.sample", "Lot 1", "Lot 2")], line.Changes);
    }

    [Fact]
    public async Task Of_simultaneous_edits_one_is_kept_and_the_others_are_refused()
    {
        var (api, run) = await StartAsync();

        var replies = await Task.WhenAll(
            Enumerable
                .Range(2, 6)
                .Select(lot =>
                    api.PostAsync(
                        $"runs/{run.Id}/labels",
                        new CorrectLabels(run.Version, "Mistyped.", new RunLabels($"Lot {lot}"))
                    )
                )
        );

        var kept = Assert.Single(replies, reply => reply.Status != HttpStatusCode.Conflict).As<RunDetail>();
        Assert.Equal(kept.Run.Sample, (await api.SettledAsync(run.Id)).Run.Sample);
    }

    [Fact]
    public async Task A_void_run_is_kept_whole_and_takes_no_more_changes()
    {
        var (api, run) = await StartAsync();

        var voided = (
            await api.PostAsync<RunDetail>($"runs/{run.Id}/void", new RunChange(run.Version, "Wrong vial."))
        ).Run;

        Assert.Equal(RunStatus.Void, voided.Status);
        Assert.Equal(2, (await api.ResultAsync(run.Id)).Peaks.Count);
        (await api.PostAsync($"runs/{run.Id}/peak-name", new NamePeak(voided.Version, "Late.", 1.5, "octene"))).Refused(
            HttpStatusCode.Conflict
        );
    }

    private async Task<(ApiCaller, RunSummary)> StartAsync()
    {
        var api = await server.AdminAsync();
        return (
            api,
            (
                await api.SettledAsync(
                    api.SubmitAsync(
                        SharedServer.Unique("gc"),
                        "sample.csv",
                        Traces.Sample(),
                        labels: new RunLabels("Lot 1")
                    )
                )
            ).Run
        );
    }
}
