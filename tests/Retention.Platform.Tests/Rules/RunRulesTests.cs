using Retention.Contracts.Api;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Processing;

namespace Retention.Platform.Tests.Rules;

public sealed class RunRulesTests
{
    [Fact]
    public void A_run_goes_through_its_steps_in_order()
    {
        var received = Given.Received();
        var acquired = received.Then(new RunAcquired("csv", null, null, 10, new(), null));
        var integrated = acquired.Then(Given.Peaks);

        Assert.Equal<RunMessage>(
            [
                new AcquireRun("sample"),
                new IntegrateRun("sample"),
                new IndexRun("sample"),
                new RunSettled("sample"),
                new ApplyCalibration("ladder"),
            ],
            new[] { received, acquired, integrated, integrated.Indexed(), Given.Ladder("ladder", 0) }.Select(
                RunPipeline.NextMessage
            )
        );
    }

    [Fact]
    public void A_change_is_refused_on_a_stale_view_or_a_void_run()
    {
        var run = Given.Finished();
        var voided = run.Then(new RunVoided());

        Assert.Null(RunRules.CheckOpen(run, run.StreamVersion));
        Assert.Equal(Refusal.Overtaken, RunRules.CheckOpen(run, run.StreamVersion - 1));
        Assert.Contains("void", RunRules.CheckOpen(voided, voided.StreamVersion)!.Message);
    }

    [Fact]
    public void A_new_name_only_corrects_the_labels_and_a_new_time_also_indexes_again()
    {
        var run = Given.Finished();
        var renamed = run.Labels with { Sample = "other" };
        var moved = run.Labels with { AcquiredAt = Given.Noon.AddDays(1) };

        Assert.Equal([new LabelsCorrected(renamed)], RunRules.CorrectLabels(run, renamed, isReviewer: false).Value!);
        Assert.Equal(
            [new LabelsCorrected(moved), new RevisionRequested(RevisionCause.Calibration, run.Recipe, Given.Peaks)],
            RunRules.CorrectLabels(run, moved, isReviewer: false).Value!
        );
        Assert.Equal(RefusalKind.Invalid, RunRules.CorrectLabels(run, run.Labels, isReviewer: false).Refusal!.Kind);
    }

    [Fact]
    public void Only_a_reviewer_relabels_or_voids_an_approved_run()
    {
        var run = Given.Finished().Approved();

        Assert.Equal(RefusalKind.Forbidden, RunRules.Void(run, isReviewer: false).Refusal!.Kind);
        Assert.Equal(RefusalKind.Forbidden, RunRules.CorrectLabels(run, new("other"), isReviewer: false).Refusal!.Kind);
        Assert.Equal([new RunVoided()], RunRules.Void(run, isReviewer: true).Value!);
    }

    [Fact]
    public void An_approved_revision_stays_current_until_a_reviewer_chooses()
    {
        var approved = Given.Finished().Approved();
        var named = approved.Recipe with { PeakNames = [new(1, "limonene")] };
        var revised = approved.Then(RunRules.Revise(approved, RevisionCause.PeakName, named).Value!).Indexed();

        Assert.Equal((1, true), (revised.CurrentNumber, revised.AwaitsChoice));
        Assert.Equal([new CurrentRevisionChosen(1)], RunRules.ChooseCurrent(revised, 1, isAuthor: false).Value!);
        Assert.True(RunRules.ChooseCurrent(revised, 3, isAuthor: false).IsRefused);
        Assert.True(RunRules.ChooseCurrent(approved, 1, isAuthor: false).IsRefused);
    }

    [Fact]
    public void Peaks_of_an_older_integrator_are_kept_until_someone_asks_for_integration()
    {
        var older = Given.Peaks with { Algorithm = 1 };
        var run = Given.Received().Integrated(older).Indexed();
        var withLibrary = new RecipeChange { Libraries = [new("terpenes", 1, "hash")] };
        var withThreshold = run.Recipe with { Method = new() { Integration = new() { LeastArea = 5 } } };

        Assert.Equal(older, run.Request(RevisionCause.Calibration, run.Recipe).Kept);
        Assert.Equal(older, run.Request(RevisionCause.PeakName, run.Recipe with { PeakNames = [new(1, "a")] }).Kept);
        Assert.Equal(older, run.Request(RevisionCause.Reprocessing, withLibrary.ApplyTo(run)).Kept);
        Assert.False(withLibrary.Reintegrates(run));
        Assert.True(new RecipeChange().Reintegrates(run));
        Assert.Null(run.Request(RevisionCause.Reprocessing, withThreshold).Kept);

        var again = run.Then(RunRules.Revise(run, RevisionCause.Reprocessing, run.Recipe).Value!);
        Assert.Equal(RunStatus.Acquired, again.Status);
        again = again.Then(Given.Peaks).Indexed();
        Assert.Equal("integrated-again", RunSummary.Of(again).Flags.Single().Name);
        Assert.True(RunRules.Revise(again, RevisionCause.Reprocessing, again.Recipe).IsRefused);
    }

    [Fact]
    public void Only_a_failed_run_is_tried_again()
    {
        Assert.Equal([new RunRetried()], RunRules.Retry(Given.Received().Then(new RunFailed("cut short"))).Value!);
        Assert.True(RunRules.Retry(Given.Finished()).IsRefused);
    }

    [Fact]
    public void An_author_does_not_approve()
    {
        var run = Given.Finished();

        Assert.Equal(
            RefusalKind.Forbidden,
            SigningRules.Check(run, "ana", 1, "result 1", SignatureMeaning.Approved)!.Kind
        );
        Assert.Null(SigningRules.Check(run, "ana", 1, "result 1", SignatureMeaning.Authored));
        Assert.Null(SigningRules.Check(run, "rita", 1, "result 1", SignatureMeaning.Approved));
    }
}
