using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Platform.Tests.Rules;

public sealed class SequenceNotesTests
{
    private static readonly SequenceRow Row = new()
    {
        File = "sample.csv",
        Weight = 0.5,
        Volume = 0.1,
    };
    private static readonly Method Strict = new() { Suitability = new() { LeastRSquared = 0.999 } };
    private static readonly Method Lax = new() { Suitability = new() { LeastRSquared = 0.99 } };

    [Fact]
    public void A_corrected_weight_stays_in_the_notes_of_later_revisions()
    {
        var corrected = Row with { Weight = 0.52 };

        var note = Assert.Single(
            NotesOf(
                null,
                Plan(Row, Strict),
                Plan(corrected, Strict),
                Plan(corrected with { File = "SAMPLE.csv" }, Strict)
            )
        );

        Assert.Equal("Injection 1: Corrected the table. Weight: 0.5 → 0.52 (by person 1).", note.ToString());
    }

    [Fact]
    public void A_limit_that_is_widened_is_noted_whether_or_not_it_is_saved()
    {
        var saved = Assert.Single(NotesOf(Lax, Plan(Row, Strict, 1), Plan(Row, Lax, 2)));
        var unsaved = Assert.Single(NotesOf(Strict, Plan(Row, Strict, 1), Plan(Row, Lax, 1)));

        Assert.Equal((SequenceNote.Corrected, SequenceNote.MethodChanged), (saved.Kind, unsaved.Kind));
        Assert.All([saved, unsaved], note => Assert.EndsWith("0.999 → 0.99 (by person 1).", note.ToString()));
        Assert.Empty(NotesOf(Strict, Plan(Row, Strict, 1)));
    }

    private static SequencePlan Plan(SequenceRow row, Method method, int? version = null) =>
        new([new(row, "sample")], method, version is null ? null : new Citation("assay", version, $"{version}"));

    private static List<SequenceNote> NotesOf(Method? saved, params SequencePlan[] plans)
    {
        var run = Given.Finished();
        var sequence = Given.Stream<Sequence>("day", new SequenceDeclared("Day", "GC-1", "local", plans[0]));
        foreach (var (i, plan) in plans.Index().Skip(1))
            sequence = sequence.ThenBy($"person {i}", new SequenceRevised("Day", plan));
        sequence = sequence.Then(new SequenceEvaluated(1, "amounts", 2, [SequenceInput.Of(run)], null));
        return SequenceNotes.In(sequence, sequence.Latest!, new Dictionary<string, Run> { [run.Id] = run }, saved);
    }
}
