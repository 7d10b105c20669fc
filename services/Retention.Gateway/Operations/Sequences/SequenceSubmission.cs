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
    // People's declarations take turns, so only a step of a run or of the sequence can come between. Each has few.
    private const int MaxAttempts = 10;

    /// <param name="target">What the person means to declare or revise; null leaves it to the runs.</param>
    public async Task<OperationResult<Sequence>> DeclareAsync(
        Caller caller,
        DeclareSequence request,
        CancellationToken cancellationToken,
        SequenceTarget? target = null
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
            caller,
            new()
            {
                Method = request.Method,
                BasedOn = request.BasedOn,
                Libraries = request.Libraries,
            },
            null,
            null,
            cancellationToken
        );
        if (recipe.IsRefused)
            return recipe.Refusal;
        SequenceEvaluator.Validate(injections.ConvertAll(injection => injection.Row), recipe.Value.Method);

        var plan = new SequencePlan(injections, recipe.Value.Method, recipe.Value.BasedOn);
        var declared = new SequenceDeclared(request.Name.Trim(), first.Value.Instrument, first.Value.Site!, plan);
        for (var attempt = 1; ; attempt++)
        {
            var saved = await search.ExclusivelyAsync(
                first.Value.InstrumentId!,
                () => TrySaveAsync(caller, declared, recipe.Value.Libraries, request, target, cancellationToken),
                cancellationToken
            );
            if (saved.Refusal != Refusal.Overtaken || attempt == MaxAttempts)
                return saved;
        }
    }

    /// <summary>Keeps the approved revision in place of a later one.</summary>
    public async Task<OperationResult<Sequence>> DeclineAsync(
        Caller caller,
        string id,
        DeclineRevision request,
        CancellationToken cancellationToken
    )
    {
        var found = caller.Admit(
            await eventStore.LoadAsync<Sequence>(Names.IdOf(id), cancellationToken),
            Permission.Review,
            $"sequence {id}"
        );
        if (found.IsRefused)
            return found;
        var events = Refusal.UnlessExplained(request.Reason)
            ?? SequenceSigningRules.Decline(found.Value, request.Revision);
        if (events.IsRefused)
            return events.Refusal;
        var unitOfWork = eventStore.Begin(caller.Actor, request.Reason);
        var sequence = unitOfWork.Append(found.Value, events.Value);
        return await unitOfWork.TrySaveAsync(cancellationToken) ? sequence : Refusal.Overtaken;
    }

    /// <summary>The sequences that hold any of a plan's runs, ladders aside, and the one that is meant.</summary>
    public async Task<IReadOnlyList<Sequence>> ConcernedAsync(
        SequencePlan plan,
        SequenceTarget? target,
        CancellationToken cancellationToken
    )
    {
        var own = plan
            .Injections.Where(injection => injection.Row.Role != InjectionRole.Ladder)
            .Select(injection => injection.RunId);
        var holding = await search.HoldingAsync([.. own], cancellationToken);
        return await eventStore.LoadAsync<Sequence>(
            holding.Append(target?.Id ?? Sequence.IdOf(plan)).Distinct(),
            cancellationToken
        );
    }

    private async Task<OperationResult<Sequence>> TrySaveAsync(
        Caller caller,
        SequenceDeclared declared,
        IReadOnlyList<Citation> libraries,
        DeclareSequence asked,
        SequenceTarget? target,
        CancellationToken cancellationToken
    )
    {
        var plan = declared.Plan;
        var reason = asked.Reason;
        var known = await ConcernedAsync(plan, target, cancellationToken);
        if (target?.Check(plan, known) is { } otherTarget)
            return otherTarget;
        if (known.Count > 1)
            return Refusal.Conflict(
                $"These runs are in the sequences {string.Join(" and ", known.Select(other => other.Id))}, "
                    + "and a run can be in only one."
            );
        var existing = known.SingleOrDefault();
        var name = asked.KeepsName == true ? existing?.Name ?? declared.Name : declared.Name;
        OperationResult<DomainEvent[]> events = existing is null
            ? new DomainEvent[] { declared }
            : SequenceRules.Revise(existing, new SequenceRevised(name, plan), reason);
        if (events.IsRefused)
            return events.Refusal;
        var requests = string.IsNullOrWhiteSpace(reason)
            ? []
            : await RequestsAsync(existing?.Plan, plan, libraries, cancellationToken);
        if (existing is not null && events.Value.Length + requests.Count == 0)
            return existing;
        var isChange = existing is not null || requests.Count > 0;
        if (isChange && caller.Check(Permission.Change, declared.Site) is { } forbidden)
            return forbidden;

        var unitOfWork = eventStore.Begin(caller.Actor, reason);
        var sequence = existing is null
            ? unitOfWork.Start<Sequence>(Sequence.IdOf(plan), events.Value)
            : unitOfWork.Append(existing, events.Value);
        foreach (var (run, request) in requests)
            unitOfWork.Append(run, request);
        return await unitOfWork.TrySaveAsync(cancellationToken) ? sequence : Refusal.Overtaken;
    }

    /// <summary>The runs that the plan has processed again, in the commit that records it.</summary>
    private async Task<List<(Run Run, RevisionRequested Request)>> RequestsAsync(
        SequencePlan? before,
        SequencePlan plan,
        IReadOnlyList<Citation> libraries,
        CancellationToken cancellationToken
    )
    {
        List<(Run, RevisionRequested)> requests = [];
        foreach (
            var run in await eventStore.LoadAsync<Run>(plan.Injections.Select(one => one.RunId), cancellationToken)
        )
        {
            if (SequenceRules.ApplyPlan(before, plan, libraries, run) is { } request)
                requests.Add((run, request));
        }
        return requests;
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
