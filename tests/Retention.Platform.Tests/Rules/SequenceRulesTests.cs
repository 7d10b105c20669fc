using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Science.Suitability;

namespace Retention.Platform.Tests.Rules;

public sealed class SequenceRulesTests
{
    private static readonly SequencePlan Plan = new([new(new() { File = "sample.csv" }, "sample")], new(), null);
    private static readonly Sequence Declared = Given.Stream<Sequence>(
        "day",
        new SequenceDeclared("Day", "GC-1", "local", Plan)
    );

    [Fact]
    public void The_same_table_changes_nothing_and_another_needs_a_reason()
    {
        var diluted = new SequenceRevised(
            "Day",
            Plan with
            {
                Injections = [new(new() { File = "sample.csv", Dilution = 10 }, "sample")],
            }
        );

        Assert.Empty(SequenceRules.Revise(Declared, new("Day", Plan), null).Value!);
        Assert.Equal(RefusalKind.Conflict, SequenceRules.Revise(Declared, diluted, " ").Refusal!.Kind);
        Assert.Equal([diluted], SequenceRules.Revise(Declared, diluted, "It was diluted.").Value!);
    }

    [Fact]
    public void A_sequence_is_evaluated_when_its_runs_have_settled_and_again_when_one_changes()
    {
        var run = Given.Finished();
        var evaluated = Declared.Then(new SequenceEvaluated(1, "amounts", 2, [SequenceInput.Of(run)], null));

        Assert.False(SequenceRules.NeedsRevision(Declared, [Given.Received()]));
        Assert.True(SequenceRules.NeedsRevision(Declared, [run]));
        Assert.False(SequenceRules.NeedsRevision(evaluated, [run]));
        Assert.True(SequenceRules.NeedsRevision(evaluated, [run.Then(new RunVoided())]));
    }

    [Fact]
    public void A_run_is_told_a_verdict_once()
    {
        var verdict = new SuitabilityVerdict
        {
            Injections = [1],
            Checks =
            [
                new()
                {
                    Measure = "tailing",
                    Value = 2,
                    Most = 1.8,
                },
            ],
        };
        var judged = SequenceRules.JudgeRun(Declared, Given.Finished(), verdict)!;

        Assert.Equal(["The tailing is 2, above the limit of 1.8."], judged.Failures);
        Assert.Null(SequenceRules.JudgeRun(Declared, Given.Finished().Then(judged), verdict));
    }
}
