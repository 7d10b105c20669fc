using Retention.Contracts.Streams;
using Retention.Science.Methods;
using Retention.Science.Sequences;

namespace Retention.Contracts.Sequences;

/// <summary>Tells how a revision's table and method came to differ from those first declared, or from the saved method.</summary>
internal static class PlanNotes
{
    // The revisions' page and the history have them all.
    private const int MaxListed = 6;

    /// <summary>Every cell that was changed once the sequence had been declared, such as a weight.</summary>
    public static IEnumerable<SequenceNote> Corrections(Sequence sequence, SequenceRevision revision)
    {
        var places = revision.Inputs.Index().ToDictionary(one => one.Item.RunId, one => one.Index + 1);
        var known = new Dictionary<string, SequenceRow>();
        foreach (var (_, plan, by) in sequence.Declarations.Take(revision.Declaration))
        {
            foreach (var (row, runId) in plan.Injections.Where(one => places.ContainsKey(one.RunId)))
            {
                if (known.TryGetValue(runId, out var earlier) && CellsChanged(earlier, row) is [_, ..] cells)
                    yield return new(
                        SequenceNote.Corrected,
                        [places[runId]],
                        $"Corrected the table. {List(cells)}",
                        by.Actor,
                        by.Reason
                    );
                known[runId] = row;
            }
        }
    }

    /// <summary>Limits that were changed once there were results to see.</summary>
    public static IEnumerable<SequenceNote> ChangedLimits(Sequence sequence, SequenceRevision revision)
    {
        static object LimitsOf(SequencePlan plan) => new { plan.Method.Suitability, plan.Method.Specification?.Limits };
        var declarations = sequence.Declarations.Take(revision.Declaration).ToList();
        var cited = declarations[^1].Plan.BasedOn;
        return from step in declarations.Zip(declarations.Skip(1))
            // What still differs from the version that the revision cites is told by Overrides.
            where cited is null || step.First.Plan.BasedOn != cited || step.Second.Plan.BasedOn != cited
            let changes = Difference.Between(LimitsOf(step.First.Plan), LimitsOf(step.Second.Plan))
            where changes.Count > 0
            let author = step.Second.By
            select new SequenceNote(
                SequenceNote.Corrected,
                [],
                $"Changed the limits. {List(changes)}",
                author.Actor,
                author.Reason
            );
    }

    /// <summary>How the revision's method differs from the saved version that it cites.</summary>
    public static IEnumerable<SequenceNote> Overrides(Sequence sequence, SequenceRevision revision, Method? saved)
    {
        var plan = sequence.DeclarationOf(revision).Plan;
        if (saved is null || Difference.Between(saved, plan.Method) is not [_, ..] changes)
            return [];
        var author = sequence
            .Declarations.Take(revision.Declaration)
            .Reverse()
            .TakeWhile(one => StoredJson.Same(one.Plan.Method, plan.Method))
            .Last()
            .By;
        var text = $"The method differs from {plan.BasedOn}. {List(changes)}";
        return [new(SequenceNote.MethodChanged, [], text, author.Actor, author.Reason)];
    }

    // An exclusion that stands has a note of its own, and a run stays the same however its file is written.
    private static IReadOnlyList<Difference> CellsChanged(SequenceRow before, SequenceRow after)
    {
        before = before with { File = after.File, Exclusion = after.Exclusion ?? before.Exclusion };
        return before == after ? [] : Difference.Between(before, after);
    }

    private static string List(IReadOnlyList<Difference> changes) =>
        string.Join("; ", changes.Take(MaxListed))
        + (changes.Count > MaxListed ? $"; and {changes.Count - MaxListed} more" : "");
}
