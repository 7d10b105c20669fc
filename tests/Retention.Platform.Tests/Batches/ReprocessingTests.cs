using System.Net;
using System.Text.Json.Nodes;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Science.Batches;
using Retention.Science.Methods;
using Retention.Science.Peaks;

namespace Retention.Platform.Tests.Batches;

public sealed class ReprocessingTests(SharedServer shared) : IDisposable
{
    private static readonly BatchCommand Explained = new("See deviation 7");

    private readonly string instrument = SharedServer.Unique("gc");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task With_nothing_changed_each_run_gets_a_revision_and_no_difference_is_reported()
    {
        var server = await shared.GetAsync();
        var (ladder, samples) = await server.Admin.StockAsync(instrument, 3);

        var told = (
            await server.RunAsync(
                "reprocess",
                "--instrument",
                instrument,
                "--reintegrate",
                "--reason",
                "Yearly check",
                "--wait",
                "--json"
            )
        ).Json();

        Assert.Equal((4, 0, 0), ((int)told["done"]!, (int)told["failed"]!, (int)told["changed"]!));
        Assert.All(await server.Admin.SettledAsync([ladder, .. samples]), run =>
        {
            Assert.Equal(2, run.Revisions.Count);
            Assert.Equal(run.Revisions[0].Result, run.Revisions[1].Result);
            Assert.Equal(("admin", "Yearly check"), (run.Revisions[1].Actor, run.Revisions[1].Reason));
        });
        Assert.Equal(
            ["revision-requested", "peaks-integrated", "run-indexed"],
            (await server.Admin.HistoryAsync(samples[0])).TakeLast(3).Select(line => line.Type)
        );
        Assert.Equal(
            [
                "Asked for reprocessing with a fresh integration.",
                "Selected 4 runs.",
                "Ended with 4 done, 0 failed and 0 skipped.",
            ],
            (await server.Admin.GetAsync<HistoryPage>($"batches/{told["id"]}/history")).Events.Select(line =>
                line.Description
            )
        );
    }

    [Fact]
    public async Task Flags_change_only_their_own_settings_and_a_new_library_integrates_nothing()
    {
        var server = await shared.GetAsync();
        var own = new Method
        {
            Integration = new() { LeastArea = 5, Deconvolve = true },
            Indexing = new() { HoldUpTimeMin = 0.3 },
        };
        await server.Admin.StockAsync(instrument, 0);
        var id = (
            await server.Admin.SettledAsync(
                server.Admin.SubmitAsync(instrument, "oil.csv", Traces.Sample(), new() { Method = own })
            )
        )
            .Run
            .Id;
        string[] call =
        [
            "reprocess",
            "--instrument",
            instrument,
            "--search",
            "oil",
            "--reason",
            "New edition",
            "--wait",
            "--json",
        ];

        var named = (
            await server.RunAsync([.. call, "--library", folder.Write("names.csv", "name,index\n=octene,850\n")])
        ).Json();

        Assert.Equal(
            ["revision-requested", "run-indexed"],
            (await server.Admin.HistoryAsync(id)).TakeLast(2).Select(line => line.Type)
        );
        Assert.Equal(
            0,
            (
                await server.RunAsync(
                    "batch",
                    "differences",
                    (string)named["id"]!,
                    "--out",
                    folder.PathOf("changes.csv")
                )
            ).ExitCode
        );
        Assert.Matches(
            $"^{id},oil.csv,{instrument},,name,100,1.[45]\\d*,'=octene,,'=octene$",
            Assert.Single(File.ReadAllLines(folder.PathOf("changes.csv"))[1..])
        );

        // To give a flag its default is also a change.
        (
            await server.RunAsync([
                .. call,
                "--deconvolve",
                "false",
                "--least-height",
                "1",
                "--unset",
                "indexing.holdUpTimeMin",
            ])
        ).Json();

        var recipe = (await server.Admin.SettledAsync(id)).Recipe;
        Assert.Equal(
            (false, 1, 5, null),
            (
                recipe.Method.Integration.Deconvolve,
                recipe.Method.Integration.LeastHeight,
                recipe.Method.Integration.LeastArea,
                recipe.Method.Indexing.HoldUpTimeMin
            )
        );
        Assert.Single(recipe.Libraries);
    }

    [Fact]
    public async Task A_preview_changes_nothing_applying_it_gives_what_it_showed_and_reverting_restores_the_results()
    {
        var api = await shared.AdminAsync();
        var (ladder, samples) = await api.StockAsync(instrument, 12);
        var before = await api.SettledAsync([ladder, .. samples]);

        var preview = await api.EndedAsync(
            "batches",
            BatchCalls.Setting(instrument, "indexing.firstCarbon", 9) with
            {
                Preview = true,
                Reason = null,
            }
        );

        Assert.Equal(
            before.Select(run => run.Run.Version),
            (await api.SettledAsync([ladder, .. samples])).Select(run => run.Run.Version)
        );
        var shown = await api.DifferencesAsync(preview);
        Assert.Equal(13, shown.Count);
        Assert.All(shown.SelectMany(run => run.Differences).Where(one => one.Kind != DifferenceKind.Name), one =>
            Assert.Equal(100, (one.After - one.Before)!.Value, 1e-6)
        );
        Assert.Contains(
            "needs a reason",
            (await api.PostAsync($"batches/{preview.Id}/apply", new BatchCommand())).Refused(
                HttpStatusCode.UnprocessableEntity
            )
        );

        var late = await api.SettledAsync(api.SubmitAsync(instrument, "late.csv", Traces.Sample(99)));
        var applied = await api.EndedAsync($"batches/{preview.Id}/apply", Explained);

        Assert.Equal(
            shown.SelectMany(run => run.Differences),
            (await api.DifferencesAsync(applied)).SelectMany(run => run.Differences)
        );
        await api.SettledAsync(ladder);
        Assert.All(await api.SettledAsync(samples), run =>
            Assert.Equal((2, false, 2), (run.Revisions.Count, run.Run.IsLadder, run.Revisions[1].Calibration!.Revision))
        );
        Assert.Equal(RevisionCause.Calibration, (await api.SettledAsync(late.Run.Id, 2)).Revisions[1].Cause);

        var touched = await api.SettledAsync(samples[0]);
        await api.PostAsync<RunDetail>(
            $"runs/{samples[0]}/peak-name",
            new NamePeak(touched.Run.Version, "By its spectrum", 1.5, "nonene")
        );
        await api.SettledAsync(samples[0], 3);
        var reverted = await api.EndedAsync($"batches/{applied.Id}/revert", Explained);

        Assert.Equal((12, 1), (reverted.Done, reverted.Skipped));
        await api.SettledAsync(ladder);
        foreach (
            var (old, now) in before
                .Zip(await api.SettledAsync([ladder, .. samples]))
                .Where(pair => pair.First.Run.Id != samples[0])
        )
            Assert.Equal(
                (3, RevisionCause.Revert, old.Revisions[0].Result),
                (now.Revisions.Count, now.Revisions[^1].Cause, now.Revisions[^1].Result)
            );
    }

    [Fact]
    public async Task A_ladder_that_comes_as_a_file_becomes_a_run_only_when_applied_and_can_come_again_after_a_revert()
    {
        var server = await shared.GetAsync();
        var (api, (_, samples)) = (server.Admin, await server.Admin.StockAsync(instrument, 2));
        string[] call =
        [
            "reprocess",
            "--instrument",
            instrument,
            "--ladder",
            folder.Write("new.csv", Traces.Ladder(7, delayMin: 0.1)),
            "--reason",
            "Wrong ladder",
            "--wait",
            "--json",
        ];
        async Task<double> IndexAsync() => (await api.ResultAsync(samples[0])).Peaks[0].Index!.Value;

        var preview = (await server.RunAsync([.. call, "--first-carbon", "9", "--preview"])).Json();
        Assert.Equal(3, (await api.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs.Count);
        var applied = await api.EndedAsync($"batches/{preview["id"]}/apply", new BatchCommand());
        Assert.Equal((3, 0), (applied.Done, applied.Failed));
        Assert.Equal(940, await IndexAsync(), 0.1);

        await api.EndedAsync($"batches/{applied.Id}/revert", Explained);
        Assert.Equal(850, await IndexAsync(), 0.1);

        (await server.RunAsync([.. call, "--first-carbon", "8"])).Json();
        Assert.Equal(840, await IndexAsync(), 0.1);
        await api.SettledAsync(
            (await api.GetAsync<RunPage>($"runs?instrument={instrument}")).Runs.Select(run => run.Id)
        );
        Assert.All(await api.SettledAsync(samples), run => Assert.Equal(4, run.Revisions.Count));
    }

    [Fact]
    public async Task Manual_changes_are_carried_over_or_flagged_and_an_approved_result_stays_current()
    {
        var api = await shared.AdminAsync();
        var (_, samples) = await api.StockAsync(instrument, 3);
        foreach (var (id, time) in samples.Zip([1.5, 3.25]))
        {
            var split = new PeakEdit { Kind = PeakEditKind.Split, TimeMin = time };
            await api.PostAsync<RunDetail>(
                $"runs/{id}/integration",
                new EditPeaks((await api.SettledAsync(id)).Run.Version, "Two compounds", [split])
            );
            await api.SettledAsync(id, 2);
        }
        var reviewer = await api.AddPersonAsync(new Grant(Role.Reviewer, null));
        (await reviewer.SignAsync(await api.SettledAsync(samples[2]), SignatureMeaning.Approved)).As<SigningOutcome>();

        var batch = await api.EndedAsync(
            "batches",
            new Reprocess
            {
                Filter = new() { Instrument = instrument },
                Recipe = new() { Method = new Method { Integration = new() { Ignore = [new(3.1, 3.4)] } } },
                Reason = "An artefact of the septum",
            }
        );

        Assert.Equal((4, 1), (batch.Done, batch.AwaitingReview));
        Assert.All((await api.ResultAsync(samples[0])).Peaks, peak => Assert.Equal(50, peak.Area!.Value, 3.0));
        var largest = (await api.DifferencesAsync(batch))[0];
        Assert.Equal(
            (samples[1], DifferenceKind.ManualChange, "split the peak at 3.25 min"),
            (largest.Run, largest.Differences[0].Kind, largest.Differences[0].AfterText)
        );
        var approved = (await api.SettledAsync(samples[2])).Run;
        Assert.Equal((1, 2), (approved.Revision, approved.LatestRevision));
        Assert.Equal(
            [new(DifferenceKind.ManualChange, 1), new KindCount(DifferenceKind.PeakLost, 3)],
            (await api.GetAsync<DifferenceCounts>($"batches/{batch.Id}/differences/counts")).Kinds
        );
    }

    [Fact]
    public async Task A_run_that_fails_is_listed_and_left_as_it_was_and_the_others_are_done()
    {
        var server = await shared.GetAsync();
        var api = server.Admin;
        var good = await api.SettledAsync(api.SubmitAsync(instrument, "alkanes.csv", Traces.Ladder()));
        var bad = await api.SettledAsync(api.SubmitAsync(instrument, "solvent.csv", Traces.Of(5)));

        var outcome = await server.RunAsync(
            "reprocess",
            "--instrument",
            instrument,
            "--first-carbon",
            "8",
            "--reason",
            "These are ladders",
            "--wait",
            "--json"
        );

        var told = JsonNode.Parse(outcome.Output)!;
        Assert.Equal((1, 1, 1), (outcome.ExitCode, (int)told["done"]!, (int)told["failed"]!));
        Assert.Contains($"run {bad.Run.Id}: solvent.csv", outcome.Error);
        Assert.Equal(800, (await api.ResultAsync(good.Run.Id)).Peaks[0].Index!.Value, 0.01);
        await api.SettledAsync(good.Run.Id);
        Assert.DoesNotContain((await api.SettledAsync(bad.Run.Id)).Revisions, revision =>
            revision.Cause == RevisionCause.Reprocessing
        );
        Assert.Null((await api.SettledAsync(bad.Run.Id)).Run.Problem);
    }

    [Fact]
    public async Task A_request_that_cannot_work_is_refused_before_any_run_is_touched()
    {
        var api = await shared.AdminAsync();
        var home = await api.AddSiteAsync();
        var elsewhere = await api.AddSiteAsync();
        await api.StockAsync(instrument, 0, home);
        var request = BatchCalls.Setting(instrument, "integration.leastHeight", 1);
        async Task<string> RefusalAsync(Reprocess wrong) =>
            (await api.PostAsync("batches", wrong)).Refused(HttpStatusCode.UnprocessableEntity);

        Assert.Contains("needs a reason", await RefusalAsync(request with { Reason = " " }));
        Assert.Contains(
            "integration.leastHight: a method has no such setting",
            await RefusalAsync(BatchCalls.Setting(instrument, "integration.leastHight", 1))
        );
        Assert.Contains(
            "integration.leastHeight: the setting takes no such value",
            await RefusalAsync(BatchCalls.Setting(instrument, "integration.leastHeight", "tall"))
        );
        Assert.Contains("0 or more", await RefusalAsync(BatchCalls.Setting(instrument, "integration.leastHeight", -1)));
        (await api.PostAsync("batches", request with { Channel = "FID2" })).Refused(HttpStatusCode.NotFound);

        var stranger = (await api.AddPersonAsync(new Grant(Role.Analyst, elsewhere))).Api;
        (await stranger.PostAsync("batches", request)).Refused(HttpStatusCode.NotFound);
        var batch = await api.EndedAsync("batches", request);
        (await stranger.SendAsync(HttpMethod.Get, $"batches/{batch.Id}/differences")).Refused(HttpStatusCode.NotFound);
        (await stranger.PostAsync($"batches/{batch.Id}/revert", Explained)).Refused(HttpStatusCode.NotFound);
        Assert.Empty((await stranger.GetAsync<BatchPage>("batches")).Batches);
    }
}
