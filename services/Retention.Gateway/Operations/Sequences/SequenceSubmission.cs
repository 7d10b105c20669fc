using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats.Sequences;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Runs;
using Retention.ReadModels.Sequences;
using Retention.Science.Sequences;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sequences;

/// <summary>
/// Declares and revises sequences. A run is in one sequence only, ladders aside, so that a failed check cannot be left
/// out of a second table without a reason in the audit trail.
/// </summary>
internal sealed class SequenceSubmission(EventStore eventStore, SequenceSearch search, RecipeResolver recipes)
{
    public async Task<OperationResult<Sequence>> DeclareAsync(
        Caller caller,
        DeclareSequence request,
        CancellationToken cancellationToken
    )
    {
        if (Names.Check(request.Name, "A sequence") is { } unnamed)
            return unnamed;
        if (request.Injections.Count is 0 or > SequenceTable.MostRows)
            return Refusal.Invalid($"A sequence has 1 to {SequenceTable.MostRows} injections.");
        List<PlannedInjection> injections =
        [
            .. request.Injections.Select(injection => injection with { RunId = Names.IdOf(injection.RunId) }),
        ];
        var first = await CheckRunsAsync(caller, injections, cancellationToken);
        if (first.IsRefused)
            return first.Refusal;
        var recipe = await recipes.ResolveAsync(
            new() { Method = request.Method, BasedOn = request.BasedOn },
            null,
            null,
            cancellationToken
        );
        if (recipe.IsRefused)
            return recipe.Refusal;
        SequenceEvaluator.Validate(injections.ConvertAll(injection => injection.Row), recipe.Value.Method);

        var name = request.Name.Trim();
        var plan = new SequencePlan(injections, recipe.Value.Method, recipe.Value.BasedOn);
        var own = injections
            .Where(injection => injection.Row.Role != InjectionRole.Ladder)
            .Select(injection => injection.RunId);
        var known = await eventStore.LoadAsync<Sequence>(
            [Sequence.IdOf(plan), .. await search.HoldingAsync([.. own], cancellationToken)],
            cancellationToken
        );
        if (known.Count > 1)
            return Refusal.Conflict(
                $"These runs are in the sequences {string.Join(" and ", known.Select(other => other.Id))}, "
                    + "and a run can be in only one."
            );
        if (known is [var existing])
            return await ReviseAsync(
                caller,
                existing,
                new SequenceRevised(name, plan),
                request.Reason,
                cancellationToken
            );
        var unitOfWork = eventStore.Begin(caller.Actor, request.Reason);
        var sequence = unitOfWork.Start<Sequence>(
            Sequence.IdOf(plan),
            new SequenceDeclared(name, first.Value.Instrument, first.Value.Site!, plan)
        );
        return await unitOfWork.TrySaveAsync(cancellationToken) ? sequence : Refusal.Overtaken;
    }

    private async Task<OperationResult<Sequence>> ReviseAsync(
        Caller caller,
        Sequence sequence,
        SequenceRevised revised,
        string? reason,
        CancellationToken cancellationToken
    )
    {
        var events = SequenceRules.Revise(sequence, revised, reason);
        if (events.IsRefused)
            return events.Refusal;
        if (events.Value.Length == 0)
            return sequence;
        if (caller.Check(Permission.Change, sequence.Site) is { } forbidden)
            return forbidden;
        var unitOfWork = eventStore.Begin(caller.Actor, reason);
        sequence = unitOfWork.Append(sequence, events.Value);
        return await unitOfWork.TrySaveAsync(cancellationToken) ? sequence : Refusal.Overtaken;
    }

    /// <summary>The first run, if all are distinct, of one instrument, and the caller's to submit.</summary>
    private async Task<OperationResult<Run>> CheckRunsAsync(
        Caller caller,
        List<PlannedInjection> injections,
        CancellationToken cancellationToken
    )
    {
        if (injections.GroupBy(injection => injection.RunId).FirstOrDefault(same => same.Count() > 1) is { } twice)
            return Refusal.Invalid(
                $"{string.Join(" and ", twice.Select(injection => injection.Row.File))} have the same content, "
                    + "so they are one injection."
            );
        var runs = (
            await eventStore.LoadAsync<Run>(injections.Select(injection => injection.RunId), cancellationToken)
        ).ToDictionary(run => run.Id);
        foreach (var id in injections.Select(injection => injection.RunId))
        {
            if (caller.Admit(runs.GetValueOrDefault(id), Permission.Submit, $"run {id}").Refusal is { } refusal)
                return refusal;
        }
        var first = runs[injections[0].RunId];
        if (caller.OnlyInstrument is { } only && runs.Values.Any(run => run.InstrumentId != Names.IdOf(only)))
            return Refusal.Forbidden($"This token serves only the instrument {only}.");
        return runs.Values.All(run => run.InstrumentId == first.InstrumentId)
            ? first
            : Refusal.Invalid("The runs of a sequence must be of one instrument.");
    }
}
