using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Contracts.Sequences;

/// <summary>Tells what people did to a sequence and its runs. Nothing that is later than the revision counts.</summary>
public static class SequenceNotes
{
    /// <summary>The manual changes, exclusions, corrections and deviating settings in a revision.</summary>
    /// <param name="runs">At least the revision's runs, by id.</param>
    /// <param name="saved">The saved method that the revision cites, if any.</param>
    public static List<SequenceNote> In(
        Sequence sequence,
        SequenceRevision revision,
        IReadOnlyDictionary<string, Run> runs,
        Science.Methods.Method? saved
    )
    {
        var plan = sequence.DeclarationOf(revision).Plan;
        List<SequenceNote> notes =
        [
            .. PlanNotes.Overrides(sequence, revision, saved),
            .. PlanNotes.ChangedLimits(sequence, revision),
            .. Dropped(sequence, revision),
            .. PlanNotes.Corrections(sequence, revision),
        ];
        foreach (var (i, input) in revision.Inputs.Index())
        {
            var run = runs[input.RunId];
            notes.AddRange(Exclusion(sequence, revision, plan.Injections[i], i + 1));
            notes.AddRange(Relabellings(run, i + 1, DateTimeOffset.MinValue, revision.At));
            if (run.RevisionNumbered(input.Revision ?? 0) is not { } used)
            {
                notes.AddRange(Voiding(run, i + 1, revision.At));
                continue;
            }
            notes.AddRange(ManualChanges(run, used, i + 1));
            var wanted = SequenceRuns.MethodFor(plan.Injections[i].Row, plan.Method);
            notes.AddRange(OtherSettings(run, used, wanted, i + 1));
        }
        return SequenceNote.Merge(notes);
    }

    /// <summary>Why a revision differs from the one before it; nothing for the first.</summary>
    /// <param name="revision">A stored revision, or the one that is about to be stored.</param>
    /// <param name="runs">At least the revision's runs, by id.</param>
    public static List<SequenceNote> CausesOf(
        Sequence sequence,
        SequenceRevision revision,
        IReadOnlyDictionary<string, Run> runs
    )
    {
        if (sequence.RevisionNumbered(revision.Number - 1) is not { } before)
            return [];
        var causes = sequence
            .Declarations.Take(before.Declaration..revision.Declaration)
            .Select(one => new SequenceNote(
                SequenceNote.Revised,
                [],
                "Revised the table or the method",
                one.By.Actor,
                one.By.Reason
            ))
            .ToList();
        var earlierInputs = before.Inputs.ToDictionary(input => input.RunId);
        foreach (var (i, input) in revision.Inputs.Index())
        {
            if (earlierInputs.GetValueOrDefault(input.RunId) is not { } earlier || earlier == input)
                continue;
            var run = runs[input.RunId];
            if (input.Labels != earlier.Labels)
                causes.AddRange(Relabellings(run, i + 1, before.At, revision.At));
            if (input.Revision is { } number)
                causes.AddRange(
                    run.Revisions.Take((earlier.Revision ?? 0)..number).Select(one => Requested(one.Order, i + 1))
                );
            else
                causes.AddRange(Voiding(run, i + 1, revision.At));
        }
        return SequenceNote.Merge(causes);
    }

    private static SequenceNote Requested(RevisionOrder order, int injection)
    {
        var text = order.Detail ?? new RevisionRequested(order.Cause, order.Recipe, null).Describe().TrimEnd('.');
        var isManual = order.Cause is RevisionCause.ManualIntegration or RevisionCause.PeakName;
        return new(
            isManual ? SequenceNote.ManualChange : SequenceNote.Reprocessed,
            [injection],
            text,
            order.Actor,
            order.Reason
        );
    }

    // The rows that an earlier table had, each with the declaration that last took it out.
    private static IEnumerable<SequenceNote> Dropped(Sequence sequence, SequenceRevision revision)
    {
        var known = revision.Inputs.Select(input => input.RunId).ToHashSet();
        for (var i = revision.Declaration - 1; i > 0; i--)
        {
            var by = sequence.Declarations[i].By;
            foreach (var (row, runId) in sequence.Declarations[i - 1].Plan.Injections)
            {
                if (known.Add(runId))
                    yield return new(
                        SequenceNote.Excluded,
                        [],
                        $"Took {row.File} ({Science.ResultJson.Spell(row.Role)}) out of the table",
                        by.Actor,
                        by.Reason
                    );
            }
        }
    }

    // It is credited to whoever first declared the row with this reason.
    private static IEnumerable<SequenceNote> Exclusion(
        Sequence sequence,
        SequenceRevision revision,
        PlannedInjection planned,
        int injection
    )
    {
        if (planned.Row.Exclusion is not { } reason)
            return [];
        var first = sequence
            .Declarations.Take(revision.Declaration)
            .First(one =>
                one.Plan.Injections.Any(other => other.Row.File == planned.Row.File && other.Row.Exclusion == reason)
            );
        return [new(SequenceNote.Excluded, [injection], "Excluded the injection in the table", first.By.Actor, reason)];
    }

    private static IEnumerable<SequenceNote> Voiding(Run run, int injection, DateTimeOffset until) =>
        run.VoidedBy is { } by && by.At <= until
            ? [new(SequenceNote.Excluded, [injection], "Voided the run", by.Actor, by.Reason)]
            : [];

    private static IEnumerable<SequenceNote> Relabellings(
        Run run,
        int injection,
        DateTimeOffset after,
        DateTimeOffset until
    ) =>
        run
            .LabelCorrections.Where(one => one.By.At > after && one.By.At <= until)
            .Select(one => new SequenceNote(
                SequenceNote.Relabelled,
                [injection],
                $"Corrected the labels. {one.Before.DescribeChange(one.After)}",
                one.By.Actor,
                one.By.Reason
            ));

    private static IEnumerable<SequenceNote> ManualChanges(Run run, Revision used, int injection)
    {
        foreach (var change in ManualChangesIn(used.Order.Recipe))
        {
            var order = FirstOf(run, used, recipe => ManualChangesIn(recipe).Contains(change));
            yield return new(SequenceNote.ManualChange, [injection], change, order.Actor, order.Reason);
        }
    }

    private static List<string> ManualChangesIn(Recipe recipe)
    {
        var made = Difference.Between(null, new { recipe.Method.Integration.Edits, recipe.PeakNames });
        var changes = made.Select(change => change.ToString()).ToList();
        if (recipe.Method.Indexing.Members.Count > 0)
            changes.Add("Assigned the ladder's members by hand");
        return changes;
    }

    private static IEnumerable<SequenceNote> OtherSettings(
        Run run,
        Revision used,
        Science.Methods.Method wanted,
        int injection
    )
    {
        var recipe = used.Order.Recipe;
        var deviations = SequenceRules.Deviations(wanted, recipe.Method);
        if (deviations.Count == 0)
            return [];
        var order = FirstOf(run, used, earlier => SequenceRules.Deviations(recipe.Method, earlier.Method).Count == 0);
        var source = recipe.BasedOn is { } method ? $"settings based on {method}" : "other settings";
        var text = $"Processed with {source}, not the sequence's. {string.Join("; ", deviations)}";
        return [new(SequenceNote.OtherSettings, [injection], text, order.Actor, order.Reason)];
    }

    // The request from which on, up to the revision that was used, every recipe has had the property.
    private static RevisionOrder FirstOf(Run run, Revision used, Func<Recipe, bool> has) =>
        run
            .Revisions.Take(used.Number - 1)
            .Reverse()
            .Select(revision => revision.Order)
            .TakeWhile(order => has(order.Recipe))
            .LastOrDefault(used.Order);
}
