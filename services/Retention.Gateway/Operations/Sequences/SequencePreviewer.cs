using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Processing;
using Retention.Processing.Runs;
using Retention.ReadModels.Instruments;
using Retention.Science;
using Retention.Science.Analysis;
using Retention.Science.Indices;
using Retention.Science.Sequences;
using Retention.Store.Content;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>Computes what a draft would give, by the steps that will process it. Nothing is stored.</summary>
internal sealed class SequencePreviewer(
    EventStore eventStore,
    RunPipeline pipeline,
    ContentStore contents,
    LadderTable ladders
)
{
    /// <param name="draft">All its runs must be stored.</param>
    public async Task<SequencePreview> PreviewAsync(ResolvedDraft draft, CancellationToken cancellationToken)
    {
        var (injections, method, _) = draft.Plan;
        var ids = injections.Select(injection => injection.RunId).ToList();
        var results = await ResultsAsync(draft, ids, cancellationToken);
        return new(
            SequenceEvaluator.Combine(
                [.. injections.Select(one => one.Row)],
                ids.ConvertAll(id => results[id]),
                method
            ),
            ids,
            draft.Runs.Values.Count(run => draft.RequestFor(run) is not null),
            draft.Warnings
        );
    }

    /// <summary>One run's peaks and names, without what the rest of the sequence adds.</summary>
    public async Task<Attempt<RunResult>> PreviewRunAsync(
        ResolvedDraft draft,
        string runId,
        CancellationToken cancellationToken
    ) => (await ResultsAsync(draft, [runId], cancellationToken))[runId];

    private async Task<Dictionary<string, Attempt<RunResult>>> ResultsAsync(
        ResolvedDraft draft,
        List<string> runIds,
        CancellationToken cancellationToken
    )
    {
        var ladderIds = draft
            .Plan.Injections.Where(one => one.Row.Role == InjectionRole.Ladder)
            .Select(one => one.RunId);
        var results = new Dictionary<string, Attempt<RunResult>>();
        var newLadders = new Dictionary<string, Ladder?>();
        foreach (var run in ladderIds.Union(runIds).Select(id => draft.Runs[id]))
        {
            var request = draft.RequestFor(run);
            var recipe = request?.Recipe ?? run.Recipe;
            var changes = request is not null || run.IsPending || newLadders.ContainsKey(recipe.LadderRun ?? "");
            if (!changes || run.IsVoid || run.Current?.IsApproved == true)
            {
                results[run.Id] = await StoredAsync(run, cancellationToken);
                continue;
            }
            Evaluation? evaluation = null;
            try
            {
                evaluation = await ComputeAsync(run, recipe, newLadders, cancellationToken);
                results[run.Id] = new(evaluation.Result);
            }
            catch (InputException refusal)
            {
                results[run.Id] = new(null, refusal.In(run.File.Name).Message);
            }
            if (recipe.IsLadder(run.ListsLadder))
                newLadders[run.Id] = evaluation?.OwnLadder;
        }
        return results;
    }

    private async Task<Attempt<RunResult>> StoredAsync(Run run, CancellationToken cancellationToken)
    {
        var input = SequenceInput.Of(run);
        return input.Result is null
            ? new(null, input.Error)
            : new(await contents.ReadAsync<RunResult>(input.Result, cancellationToken));
    }

    private async Task<Evaluation> ComputeAsync(
        Run run,
        Recipe recipe,
        Dictionary<string, Ladder?> newLadders,
        CancellationToken cancellationToken
    )
    {
        var measurement = run.Request(RevisionCause.Reprocessing, recipe).Kept is { } kept
            ? await contents.ReadAsync<Measurement>(kept.Measurement, cancellationToken)
            : await pipeline.Integration.MeasureAsync(run, recipe, cancellationToken);
        var ladder = await LadderAsync(run, recipe, newLadders, cancellationToken);
        var evidence = run.Latest?.Outcome.Evidence;
        return await pipeline.Indexing.EvaluateAgainstAsync(
            run,
            recipe,
            measurement,
            ladder,
            evidence,
            cancellationToken
        );
    }

    private async Task<Ladder?> LadderAsync(
        Run run,
        Recipe recipe,
        Dictionary<string, Ladder?> newLadders,
        CancellationToken cancellationToken
    )
    {
        if (newLadders.TryGetValue(recipe.LadderRun ?? "", out var computed))
            return computed ?? throw new InputException("its ladder cannot be processed.");
        var instrument = await eventStore.LoadAsync<Instrument>(run.InstrumentId!, cancellationToken);
        var known = await ladders.AroundAsync(
            instrument!,
            LadderWindow.Of([(run.AcquiredAt, recipe.LadderRun)]),
            cancellationToken
        );
        var version = LadderRules.Choose(run, recipe, known);
        return version is null ? null : await contents.SharedAsync<Ladder>(version.Ladder, cancellationToken);
    }
}
