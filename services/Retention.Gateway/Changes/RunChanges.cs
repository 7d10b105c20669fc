using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Gateway.Runs;
using Retention.Science.Analysis;
using Retention.Store.Content;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Gateway.Changes;

/// <summary>What people do to a run. Each change needs a reason, and is refused if the run has moved on since they looked.</summary>
internal sealed class RunChanges(
    Journal journal,
    RunReader runs,
    Recipes recipes,
    Calculator calculator,
    ContentStore contents
)
{
    private const Permission Either = Permission.Change | Permission.Review;

    /// <summary>The result that manual changes would give. Nothing is stored.</summary>
    public async Task<Answer<RunResult>> PreviewAsync(
        Caller caller,
        string id,
        EditPeaks change,
        CancellationToken cancellation
    )
    {
        var run = await runs.FindAsync(caller, id, Permission.Change, cancellation);
        return run.IsRefused
            ? run.Refusal
            : await ComputeAsync(run.Value, Edited(run.Value.Recipe, change), cancellation);
    }

    public Task<Answer<Run>> EditPeaksAsync(
        Caller caller,
        string id,
        EditPeaks change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            async run =>
            {
                if (change.Edits.Count == 0)
                    return Refusal.Invalid("Give at least one change to the integration.");
                var recipe = Edited(run.Recipe, change);
                var measurement = await calculator.MeasureAsync(run, recipe, cancellation);
                return run.Acquisition?.Points is null ? Refusal.Invalid("A table of peaks has no trace to integrate.")
                    : measurement.UnappliedEdits.FirstOrDefault(change.Edits.Contains) is { } misfit
                        ? Refusal.Invalid($"This fits no peak of the run: {misfit.Describe()}.")
                    : Revise(run, RevisionCause.ManualIntegration, recipe);
            },
            cancellation
        );

    public Task<Answer<Run>> NamePeakAsync(Caller caller, string id, NamePeak change, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            async run =>
            {
                if (run.Latest is not { } latest)
                    return Refusal.Conflict("The run has no peaks yet.");
                var peaks = (await contents.ReadAsync<Measurement>(latest.Integration.Measurement, cancellation)).Peaks;
                if (PeakNames.Find(peaks, change.TimeMin) is not { } peak)
                    return Refusal.Invalid($"There is no peak at {change.TimeMin} min.");
                var others = run.Recipe.PeakNames.Where(given => PeakNames.Find(peaks, given.TimeMin) != peak);
                PeakName[] names = string.IsNullOrWhiteSpace(change.Name)
                    ? [.. others]
                    : [.. others, new PeakName(peak.TimeMin, change.Name.Trim())];
                return Revise(run, RevisionCause.PeakName, run.Recipe with { PeakNames = names });
            },
            cancellation
        );

    public Task<Answer<Run>> ChangeRecipeAsync(
        Caller caller,
        string id,
        ChangeRecipe change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            async run =>
            {
                var recipe = await recipes.ResolveAsync(change.Recipe, run.InstrumentId!, run.Id, cancellation);
                if (recipe.IsRefused)
                    return recipe.Refusal;
                return Revise(run, RevisionCause.Reprocessing, recipe.Value with { PeakNames = run.Recipe.PeakNames });
            },
            cancellation
        );

    public Task<Answer<Run>> CorrectLabelsAsync(
        Caller caller,
        string id,
        CorrectLabels change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Either,
            run =>
            {
                if (CheckUnlocked(caller, run) is { } locked)
                    return locked;
                if (change.Labels == run.Labels)
                    return Refusal.Invalid("These are the run's labels already.");
                // Another time may mean another ladder.
                return
                    change.Labels.AcquiredAt != run.Labels.AcquiredAt
                    && run is { TakesLadder: true, Recipe.LadderRun: null, Order: null }
                    ? new DomainEvent[]
                    {
                        new LabelsCorrected(change.Labels),
                        run.Request(RevisionCause.Calibration, run.Recipe),
                    }
                    : [new LabelsCorrected(change.Labels)];
            },
            cancellation
        );

    public Task<Answer<Run>> VoidAsync(Caller caller, string id, RunChange change, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            id,
            change,
            Either,
            run => CheckUnlocked(caller, run) is { } locked ? locked : new DomainEvent[] { new RunVoided() },
            cancellation
        );

    /// <summary>A reviewer keeps the approved revision, or lets the latest take its place.</summary>
    public Task<Answer<Run>> ChooseAsync(
        Caller caller,
        string id,
        ChooseRevision change,
        CancellationToken cancellation
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Review,
            run =>
                !run.AwaitsChoice ? Refusal.Conflict("No later revision awaits a decision.")
                : change.Revision != run.CurrentNumber && change.Revision != run.Revisions.Count
                    ? Refusal.Invalid(
                        $"Choose the approved revision, {run.CurrentNumber}, or the latest, {run.Revisions.Count}."
                    )
                : new DomainEvent[] { new CurrentRevisionChosen(change.Revision) },
            cancellation
        );

    public Task<Answer<Run>> RetryAsync(Caller caller, string id, RunChange change, CancellationToken cancellation) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            run =>
                run.Status is RunStatus.Parked or RunStatus.Failed
                    ? new DomainEvent[] { new RunRetried() }
                    : Refusal.Conflict("Only a run that is parked or has failed can be tried again."),
            cancellation
        );

    private static Recipe Edited(Recipe recipe, EditPeaks change)
    {
        var method = recipe.Method with
        {
            Integration = recipe.Method.Integration with
            {
                Edits = [.. recipe.Method.Integration.Edits, .. change.Edits],
            },
        };
        method.Validate();
        return recipe with { Method = method };
    }

    private static Answer<DomainEvent[]> Revise(Run run, RevisionCause cause, Recipe recipe) =>
        run.Order is null && StoredJson.Same(recipe, run.Recipe)
            ? Refusal.Invalid("This would change nothing.")
            : new DomainEvent[] { run.Request(cause, recipe) };

    // Labels and validity belong to all of a run's revisions, so once one is approved they are a reviewer's to change.
    private static Refusal? CheckUnlocked(Caller caller, Run run) =>
        run.Current is not { IsApproved: true } ? caller.Check(Permission.Change, run.Site)
        : caller.May(Permission.Review, run.Site) ? null
        : Refusal.Forbidden("The run's result is approved, so only a reviewer may do this.");

    private async Task<RunResult> ComputeAsync(Run run, Recipe recipe, CancellationToken cancellation)
    {
        var measurement = await calculator.MeasureAsync(run, recipe, cancellation);
        return (
            await calculator.EvaluateAsync(run, recipe, measurement, run.Latest?.Outcome.Calibration, cancellation)
        ).Result;
    }

    private Task<Answer<Run>> ChangeAsync(
        Caller caller,
        string id,
        RunChange change,
        Permission anyOf,
        Func<Run, Answer<DomainEvent[]>> decide,
        CancellationToken cancellation
    ) => ChangeAsync(caller, id, change, anyOf, run => Task.FromResult(decide(run)), cancellation);

    private async Task<Answer<Run>> ChangeAsync(
        Caller caller,
        string id,
        RunChange change,
        Permission anyOf,
        Func<Run, Task<Answer<DomainEvent[]>>> decide,
        CancellationToken cancellation
    )
    {
        var found = await runs.FindAsync(caller, id, anyOf, cancellation);
        if ((found.Refusal ?? Refusal.UnlessExplained(change.Reason)) is { } refusal)
            return refusal;
        var run = found.Value!;
        if (run.StreamVersion != change.Version)
            return Refusal.Overtaken;
        if (run.IsPending || (run.IsVoid && !run.IsParked))
            return Refusal.Conflict(
                run.IsVoid
                    ? "The run is void, and can no longer be changed."
                    : "The run is still being processed. Try again when it is done."
            );
        var events = await decide(run);
        if (events.IsRefused)
            return events.Refusal;
        var commit = journal.Begin(caller.Actor, change.Reason);
        var changed = commit.Append(run, events.Value);
        return await commit.TrySaveAsync(cancellation) ? changed : Refusal.Overtaken;
    }
}
