using Retention.Contracts.Api;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.Processing;
using Retention.Processing.Runs;
using Retention.Science.Analysis;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Runs;

/// <summary>
/// What people do to a run. Each change needs a reason, and is refused if the run has moved on since they looked.
/// </summary>
internal sealed class RunChanges(
    EventStore eventStore,
    RunReader runs,
    Authorship authorship,
    RecipeResolver recipes,
    RunPipeline pipeline,
    ContentStore contents
)
{
    private const Permission ChangeOrReview = Permission.Change | Permission.Review;

    /// <summary>The result that manual changes would give. Nothing is stored.</summary>
    public async Task<OperationResult<RunResult>> PreviewAsync(
        Caller caller,
        string id,
        EditPeaks change,
        CancellationToken cancellationToken
    )
    {
        var found = await runs.FindAsync(caller, id, Permission.Change, cancellationToken);
        if (found.IsRefused)
            return found.Refusal;
        var run = found.Value;
        var ladder = run.Latest?.Outcome.Calibration;
        return (await pipeline.ComputeAsync(run, WithEdits(run.Recipe, change), ladder, cancellationToken)).Result;
    }

    public Task<OperationResult<Run>> EditPeaksAsync(
        Caller caller,
        string id,
        EditPeaks change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            run => DecideEditsAsync(run, change, cancellationToken),
            cancellationToken
        );

    public Task<OperationResult<Run>> NamePeakAsync(
        Caller caller,
        string id,
        NamePeak change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            run => DecideNameAsync(run, change, cancellationToken),
            cancellationToken
        );

    public Task<OperationResult<Run>> ChangeRecipeAsync(
        Caller caller,
        string id,
        ChangeRecipe change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Change,
            run => DecideRecipeAsync(caller, run, change, cancellationToken),
            cancellationToken
        );

    public Task<OperationResult<Run>> CorrectLabelsAsync(
        Caller caller,
        string id,
        CorrectLabels change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            ChangeOrReview,
            run => DecideLabelsAsync(caller, run, change, cancellationToken),
            cancellationToken
        );

    public Task<OperationResult<Run>> VoidAsync(
        Caller caller,
        string id,
        RunChange change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            ChangeOrReview,
            run =>
                Task.FromResult(CheckRightToRelabelOrVoid(caller, run) ?? RunRules.Void(run, IsReviewer(caller, run))),
            cancellationToken,
            isVoiding: true
        );

    public Task<OperationResult<Run>> ChooseAsync(
        Caller caller,
        string id,
        ChooseRevision change,
        CancellationToken cancellationToken
    ) =>
        ChangeAsync(
            caller,
            id,
            change,
            Permission.Review,
            run => DecideCurrentAsync(caller, run, change, cancellationToken),
            cancellationToken
        );

    public Task<OperationResult<Run>> RetryAsync(
        Caller caller,
        string id,
        RunChange change,
        CancellationToken cancellationToken
    ) => ChangeAsync(caller, id, change, Permission.Change, RunRules.Retry, cancellationToken);

    private static Recipe WithEdits(Recipe recipe, EditPeaks change)
    {
        var integration = recipe.Method.Integration;
        var method = recipe.Method with
        {
            Integration = integration with { Edits = [.. integration.Edits, .. change.Edits] },
        };
        method.Validate();
        return recipe with { Method = method };
    }

    private static bool IsReviewer(Caller caller, Run run) => caller.May(Permission.Review, run.Site);

    // Before approval this is an analyst's work. After it, the rules ask for a reviewer.
    private static Refusal? CheckRightToRelabelOrVoid(Caller caller, Run run) =>
        SigningRules.LocksLabels(run) ? null : caller.Check(Permission.Change, run.Site);

    private async Task<OperationResult<DomainEvent[]>> DecideLabelsAsync(
        Caller caller,
        Run run,
        CorrectLabels change,
        CancellationToken cancellationToken
    )
    {
        if (CheckRightToRelabelOrVoid(caller, run) is { } forbidden)
            return forbidden;
        var zone = await eventStore.TimeZoneAsync(run, cancellationToken);
        return RunRules.CorrectLabels(run, change, zone, IsReviewer(caller, run));
    }

    private async Task<OperationResult<DomainEvent[]>> DecideCurrentAsync(
        Caller caller,
        Run run,
        ChooseRevision change,
        CancellationToken cancellationToken
    )
    {
        var authors = SigningRules.AuthorsOf(run).Concat(await authorship.BehindAsync([run], null, cancellationToken));
        return RunRules.ChooseCurrent(run, change.Revision, authors.Contains(caller.Actor));
    }

    private async Task<OperationResult<DomainEvent[]>> DecideEditsAsync(
        Run run,
        EditPeaks change,
        CancellationToken cancellationToken
    )
    {
        if (change.Edits.Count == 0)
            return Refusal.Invalid("Give at least one change to the integration.");
        var recipe = WithEdits(run.Recipe, change);
        var measurement = await pipeline.Integration.MeasureAsync(run, recipe, cancellationToken);
        if (run.Acquisition?.Points is null)
            return Refusal.Invalid("A table of peaks has no trace to integrate.");
        if (measurement.UnappliedEdits.FirstOrDefault(change.Edits.Contains) is { } misfit)
            return Refusal.Invalid($"This fits no peak of the run: {misfit.Describe()}.");
        return RunRules.Revise(run, RevisionCause.ManualIntegration, recipe);
    }

    private async Task<OperationResult<DomainEvent[]>> DecideNameAsync(
        Run run,
        NamePeak change,
        CancellationToken cancellationToken
    )
    {
        if (run.Latest is not { } latest)
            return Refusal.Conflict("The run has no peaks yet.");
        var peaks = (await contents.ReadAsync<Measurement>(latest.Integration.Measurement, cancellationToken)).Peaks;
        if (PeakNames.Find(peaks, change.TimeMin) is not { } peak)
            return Refusal.Invalid($"There is no peak at {change.TimeMin} min.");
        var others = run.Recipe.PeakNames.Where(given => PeakNames.Find(peaks, given.TimeMin) != peak);
        PeakName[] names = string.IsNullOrWhiteSpace(change.Name)
            ? [.. others]
            : [.. others, new PeakName(peak.TimeMin, change.Name.Trim())];
        return RunRules.Revise(run, RevisionCause.PeakName, run.Recipe with { PeakNames = names });
    }

    private async Task<OperationResult<DomainEvent[]>> DecideRecipeAsync(
        Caller caller,
        Run run,
        ChangeRecipe change,
        CancellationToken cancellationToken
    )
    {
        var recipe = await recipes.ResolveAsync(caller, change.Recipe, run.InstrumentId!, run.Id, cancellationToken);
        if (recipe.IsRefused)
            return recipe.Refusal;
        return RunRules.Revise(run, RevisionCause.Reprocessing, recipe.Value with { PeakNames = run.Recipe.PeakNames });
    }

    private Task<OperationResult<Run>> ChangeAsync(
        Caller caller,
        string id,
        RunChange change,
        Permission anyOf,
        Func<Run, OperationResult<DomainEvent[]>> decide,
        CancellationToken cancellationToken
    ) => ChangeAsync(caller, id, change, anyOf, run => Task.FromResult(decide(run)), cancellationToken);

    private async Task<OperationResult<Run>> ChangeAsync(
        Caller caller,
        string id,
        RunChange change,
        Permission anyOf,
        Func<Run, Task<OperationResult<DomainEvent[]>>> decide,
        CancellationToken cancellationToken,
        bool isVoiding = false
    )
    {
        var found = await runs.FindAsync(caller, id, anyOf, cancellationToken);
        if (found.IsRefused)
            return found.Refusal;
        var run = found.Value;
        var closed = isVoiding
            ? RunRules.CheckOpenToVoid(run, change.Version)
            : RunRules.CheckOpen(run, change.Version);
        if ((Refusal.UnlessExplained(change.Reason) ?? closed) is { } refusal)
            return refusal;
        var events = await decide(run);
        if (events.IsRefused)
            return events.Refusal;
        var unitOfWork = eventStore.Begin(caller.Actor, change.Reason);
        var changed = unitOfWork.Append(run, events.Value);
        if (await unitOfWork.TrySaveAsync(cancellationToken))
            return changed;
        // The run's own next step may have come first.
        return isVoiding && run.IsPending
            ? await ChangeAsync(caller, id, change, anyOf, decide, cancellationToken, isVoiding)
            : Refusal.Overtaken;
    }
}
