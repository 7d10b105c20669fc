using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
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
}
