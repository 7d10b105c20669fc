using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Science.Methods;
using Retention.Science.Sequences;
using Retention.Science.Suitability;

namespace Retention.Contracts.Sequences;

/// <summary>When a sequence is revised or evaluated, and what follows for its runs.</summary>
public static class SequenceRules
{
    /// <summary>The events for a table that is submitted again: none if nothing differs.</summary>
    public static OperationResult<DomainEvent[]> Revise(Sequence sequence, SequenceRevised revised, string? reason)
    {
        var isRenamed = reason is not null && sequence.Name != revised.Name;
        if (!isRenamed && StoredJson.Same(sequence.Plan, revised.Plan))
            return Array.Empty<DomainEvent>();
        if (string.IsNullOrWhiteSpace(reason))
        {
            return Refusal.Conflict(
                $"These runs are already in the sequence {sequence.Name} ({sequence.Id}), "
                    + "with another table or method. To revise it, give a reason."
            );
        }
        return new DomainEvent[] { revised };
    }

    /// <summary>Whether all runs have settled, and the latest revision was not made of them as they stand.</summary>
    public static bool NeedsRevision(Sequence sequence, IReadOnlyList<Run> runsInOrder) =>
        !runsInOrder.Any(run => run.IsPending) && !sequence.Reflects(runsInOrder);

    /// <summary>Whether no revision is on its way.</summary>
    public static bool IsSettled(Sequence sequence, IReadOnlyList<Run> runsInOrder) =>
        !runsInOrder.Any(run => run.IsPending) && sequence.Reflects(runsInOrder);

    /// <summary>
    /// Asks for a run to be processed as a newly submitted plan says; null if it needs no new revision.
    /// </summary>
    /// <remarks>
    /// A table that leaves a run's settings as they were does not undo a reprocessing of that run. Changes by hand are
    /// always kept, and so are the unit of time and the meanings of columns where the plan states none.
    /// </remarks>
    /// <param name="before">The plan that it replaces; null for a new sequence.</param>
    /// <param name="libraries">The libraries that came with it; none leaves the run's as they are.</param>
    public static RevisionRequested? ApplyPlan(
        SequencePlan? before,
        SequencePlan plan,
        IReadOnlyList<Citation> libraries,
        Run run
    )
    {
        var recipe = run.Recipe;
        var wanted = plan.MethodFor(run.Id)!;
        var wasAskedBefore = before?.MethodFor(run.Id) is { } earlier && StoredJson.Same(earlier, wanted);
        var next = ReadingSettings.CarryOver(recipe.Method, wanted);
        if (!wasAskedBefore && Deviations(next, recipe.Method).Count > 0)
            recipe = recipe with { Method = WithManualChanges(next, recipe.Method), BasedOn = plan.BasedOn };
        var earlierLadder = before?.LadderFor(run.Id);
        if (plan.LadderFor(run.Id) is var ladder && ladder != earlierLadder)
            recipe = WithLadder(recipe, ladder, run);
        var hasLibraries = libraries.Select(one => one.Hash).SequenceEqual(recipe.Libraries.Select(one => one.Hash));
        if (libraries.Count > 0 && !hasLibraries)
            recipe = recipe with { Libraries = libraries };
        if (run.IsVoid || StoredJson.Same(recipe, run.Recipe))
            return null;
        return run.Request(RevisionCause.Reprocessing, recipe) with { Detail = "Settings of its sequence applied" };
    }

    /// <summary>
    /// How the settings that found, indexed and named a run's peaks differ from those wanted, changes by hand aside.
    /// </summary>
    public static IReadOnlyList<Difference> Deviations(Method wanted, Method used) =>
        Difference.Between(ForPeaks(WithManualChanges(wanted, used)), ForPeaks(used));

    /// <summary>The suitability limits that were missed; null where the system was not judged.</summary>
    public static IReadOnlyList<string>? FailuresOf(SequenceResult result) =>
        result.Suitability.Count == 0
            ? null
            : [.. result.Suitability.SelectMany(verdict => verdict.Failures).Distinct()];

    /// <summary>
    /// The event that tells a run the verdict on its system; null if there is none, or the run has it.
    /// </summary>
    public static SuitabilityJudged? JudgeRun(Sequence sequence, Run run, SuitabilityVerdict? verdict)
    {
        if (verdict is not { Injections.Count: > 0 })
            return null;
        var isKnown = run.Suitability?.Failures.SequenceEqual(verdict.Failures) == true;
        return isKnown ? null : new SuitabilityJudged(sequence.Id, verdict.Failures);
    }

    // A run that was stored before its table gets the part that it would have had if it had come with the table.
    private static Recipe WithLadder(Recipe recipe, string? ladder, Run run)
    {
        if (ladder != run.Id)
            return recipe with { Role = recipe.Role == RunRole.Ladder ? null : recipe.Role, LadderRun = ladder };
        var wouldLoseNumbering = run.IsLadder && !recipe.Method.Indexing.DescribesLadder();
        if (wouldLoseNumbering)
            recipe = recipe with { Method = WithNumbering(recipe.Method, run.Recipe.Method) };
        if (recipe.IsLadder(run.ListsLadder))
            return recipe;
        return recipe with { Role = RunRole.Ladder, LadderRun = null, Blank = null };
    }

    // The channel decides which run it is, and the sequence itself quantifies and judges.
    private static Method ForPeaks(Method method) =>
        method with
        {
            Channel = null,
            Quantitation = new(),
            Suitability = new(),
            Profile = null,
            Specification = null,
        };

    private static Method WithManualChanges(Method wanted, Method used)
    {
        var isAssignedByHand = used.Indexing.Members.Count > 0 && wanted.Indexing.Members.Count == 0;
        return WithNumbering(wanted, isAssignedByHand ? used : wanted) with
        {
            Integration = wanted.Integration with
            {
                Edits = [.. wanted.Integration.Edits.Union(used.Integration.Edits)],
            },
        };
    }

    private static Method WithNumbering(Method method, Method numbered) =>
        method with
        {
            Indexing = method.Indexing with
            {
                FirstCarbon = numbered.Indexing.FirstCarbon,
                Anchor = numbered.Indexing.Anchor,
                Members = numbered.Indexing.Members,
            },
        };
}
