using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;

namespace Retention.Platform.Tests.Rules;

public sealed class SigningRulesTests
{
    private const SignatureMeaning Approved = SignatureMeaning.Approved;

    private static readonly SequencePlan Plan = new([new(new() { File = "sample.csv" }, "sample")], new(), null);
    private static readonly Run Sample = Given.Finished();
    private static readonly Sequence Evaluated = Given.Stream<Sequence>(
        "day",
        new SequenceDeclared("Day", "GC-1", "local", Plan),
        new SequenceEvaluated(1, "amounts", 2, [SequenceInput.Of(Sample)], null)
    );

    [Fact]
    public void Who_relabelled_a_run_may_not_approve_it_though_such_a_stored_signature_stays_valid()
    {
        var run = Sample.ThenBy("rita", new LabelsCorrected(new("other")));

        Assert.Equal(RefusalKind.Forbidden, SigningRules.CheckNew(run, "rita", 1, "result 1", Approved, [])!.Kind);
        Assert.Null(SigningRules.Check(run, "rita", 1, "result 1", Approved));
        Assert.Null(SigningRules.CheckNew(run, "rob", 1, "result 1", Approved, []));
        Assert.Equal(RefusalKind.Forbidden, SigningRules.CheckNew(run, "rob", 1, "result 1", Approved, ["rob"])!.Kind);
    }

    [Fact]
    public void New_labels_for_a_signed_revision_go_into_a_later_one_with_the_same_figures()
    {
        var approved = Sample.Approved();

        var run = approved.ThenBy(
            "rita",
            RunRules.CorrectLabels(approved, approved.Labels with { Sample = "other" }, isReviewer: true).Value!
        );

        Assert.Equal(["sample", "other"], run.Revisions.Select(revision => run.ContextOf(revision).Labels.Sample));
        Assert.Equal((1, true, "result 1"), (run.CurrentNumber, run.AwaitsChoice, run.Latest!.Outcome.Result));
        Assert.Equal(RefusalKind.Forbidden, RunRules.ChooseCurrent(run, 2, isAuthor: true).Refusal!.Kind);
    }

    [Fact]
    public void A_signed_verdict_stays_and_a_second_signature_needs_a_new_revision_once_it_has_changed()
    {
        var run = Sample.Then(
            new SuitabilityJudged("day", ["Tailing."]),
            new RevisionSigned(1, "result 1", SignatureMeaning.Authored, "Ana"),
            new SuitabilityJudged("day", [])
        );

        Assert.Equal("suitability-failed", RunFlags.Own(run, run.Current).Single().Name);
        Assert.Equal("verdict-changed", RunFlags.Later(run, run.Current).Single().Name);
        Assert.Equal(RefusalKind.Conflict, SigningRules.CheckNew(run, "rita", 1, "result 1", Approved, [])!.Kind);
        Assert.False(RunRules.Revise(run, RevisionCause.Reprocessing, run.Recipe).IsRefused);
    }

    [Fact]
    public void The_history_of_a_sample_names_who_changed_its_ladder()
    {
        var ladder = Given.Ladder("morning", -3);

        Assert.Equal("The ladder morning.csv arrived or changed (ana).", LadderRules.ReasonFor(ladder));
        Assert.Equal(
            "The ladder morning.csv was withdrawn (rita).",
            LadderRules.ReasonFor(ladder.ThenBy("rita", new RunVoided()))
        );
    }

    [Fact]
    public void A_pending_run_is_voided_unless_a_person_has_changed_it_unseen()
    {
        var pending = Given.Received().Integrated();
        var relabelled = pending.Then(new LabelsCorrected(new("other")));

        Assert.Null(RunRules.CheckOpenToVoid(pending, seenVersion: 1));
        Assert.Equal(RunStatus.Void, pending.Then(RunRules.Void(pending, isReviewer: false).Value!).Status);
        Assert.Equal(Refusal.Overtaken, RunRules.CheckOpenToVoid(relabelled, pending.StreamVersion));
    }

    [Fact]
    public void A_sequence_is_signed_only_as_it_stands_and_not_by_the_author_of_a_run()
    {
        Refusal? Check(Run run, string actor, string result = "amounts") =>
            SequenceSigningRules.CheckNew(Evaluated, [run], actor, 1, result, Approved, []);
        var restored = Sample.ThenBy("rita", new LabelsCorrected(new("other")), new LabelsCorrected(Sample.Labels));

        Assert.Null(Check(Sample, "rita"));
        Assert.Equal(RefusalKind.Conflict, Check(Sample, "rita", "other amounts")!.Kind);
        Assert.Equal(RefusalKind.Conflict, Check(Sample.Then(new RunVoided()), "rita")!.Kind);
        Assert.Equal(RefusalKind.Forbidden, Check(Sample, "ana")!.Kind);
        Assert.Equal(RefusalKind.Forbidden, Check(restored, "rita")!.Kind);
    }

    [Fact]
    public void A_later_revision_of_an_approved_sequence_waits_until_it_is_approved_or_declined()
    {
        var held = Evaluated
            .ThenBy("rita", new SequenceSigned(1, "amounts", Approved, "Rita"))
            .Then(
                new SequenceRevised("Night", Plan),
                new SequenceEvaluated(2, "more", 2, [SequenceInput.Of(Sample)], null)
            );
        var declined = held.Then(SequenceSigningRules.Decline(held, 2).Value!);

        Assert.Equal((1, true, "Day"), (held.CurrentNumber, held.AwaitsReview, SequenceSummary.Of(held).Name));
        Assert.Equal((1, false), (declined.CurrentNumber, declined.AwaitsReview));
        Assert.True(SequenceSigningRules.Decline(held, 1).IsRefused);
        Assert.Equal(2, held.ThenBy("rita", new SequenceSigned(2, "more", Approved, "Rita")).CurrentNumber);
    }

    [Fact]
    public void A_result_that_recorded_no_labels_is_not_stale_and_its_signature_records_them()
    {
        var old = Given.Stream<Sequence>(
            "day",
            new SequenceDeclared("Day", "GC-1", "local", Plan),
            new SequenceEvaluated(1, "amounts", 1, [new("sample", 1, "result 1", null)], null)
        );
        var renamed = Sample.Then(new LabelsCorrected(new("other")));

        var signed = old.ThenBy(
            "rita",
            new SequenceSigned(1, "amounts", Approved, "Rita")
            {
                Labels = SequenceSigningRules.UnrecordedLabels(old, [Sample]),
            }
        );

        Assert.False(SequenceRules.NeedsRevision(old, [Sample]));
        Assert.False(SequenceRules.NeedsRevision(signed, [Sample]));
        Assert.True(SequenceRules.NeedsRevision(signed, [renamed]));
        Assert.Equal("sample", signed.Current!.Inputs[0].LabelsIn(renamed).Sample);
    }

    [Fact]
    public void A_table_that_keeps_its_method_does_not_undo_a_reprocessing()
    {
        var stricter = Plan with { Method = new() { Integration = new() { LeastArea = 5 } } };
        var run = Given.Received(recipe: new() { Method = stricter.Method }).Integrated().Indexed();

        Assert.Null(SequenceRules.ApplyPlan(Plan, Plan, [], run));
        Assert.Null(SequenceRules.ApplyPlan(Plan, stricter, [], run));
        Assert.Null(SequenceRules.ApplyPlan(stricter, Plan, [], run)!.Recipe.Method.Integration.LeastArea);
    }
}
