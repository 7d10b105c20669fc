using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Formats.Sequences;
using Retention.Gateway.Access;
using Retention.Gateway.Runs;
using Retention.Science.Sequences;
using Retention.Store.Journaling;
using Retention.Store.ReadModels;

namespace Retention.Gateway.Sequences;

/// <summary>
/// Declares and revises sequences. A run is in one sequence only, ladders aside, so that a failed check cannot be left out of
/// a second table without a reason in the audit trail.
/// </summary>
internal sealed class SequenceIntake(Journal journal, SequenceSearch search, Recipes recipes)
{
    public async Task<Answer<Sequence>> DeclareAsync(
        Caller caller,
        DeclareSequence request,
        CancellationToken cancellation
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
        var first = await CheckRunsAsync(caller, injections, cancellation);
        if (first.IsRefused)
            return first.Refusal;
        var recipe = await recipes.ResolveAsync(
            new() { Method = request.Method, BasedOn = request.BasedOn },
            null,
            null,
            cancellation
        );
        if (recipe.IsRefused)
            return recipe.Refusal;
        SequenceEvaluator.Validate(injections.ConvertAll(injection => injection.Row), recipe.Value.Method);

        var (name, plan) = (
            request.Name.Trim(),
            new SequencePlan(injections, recipe.Value.Method, recipe.Value.BasedOn)
        );
        var own = injections
            .Where(injection => injection.Row.Role != InjectionRole.Ladder)
            .Select(injection => injection.RunId);
        var known = await journal.LoadAsync<Sequence>(
            [Sequence.IdOf(plan), .. await search.HoldingAsync([.. own], cancellation)],
            cancellation
        );
        if (known.Count > 1)
            return Refusal.Conflict(
                $"These runs are in the sequences {string.Join(" and ", known.Select(other => other.Id))}, and a run can be in only one."
            );
        if (known is [var existing])
            return await ReviseAsync(caller, existing, new SequenceRevised(name, plan), request.Reason, cancellation);
        var commit = journal.Begin(caller.Actor, request.Reason);
        var sequence = commit.Start<Sequence>(
            Sequence.IdOf(plan),
            new SequenceDeclared(name, first.Value.Instrument, first.Value.Site!, plan)
        );
        return await commit.TrySaveAsync(cancellation) ? sequence : Refusal.Overtaken;
    }

    private async Task<Answer<Sequence>> ReviseAsync(
        Caller caller,
        Sequence sequence,
        SequenceRevised revised,
        string? reason,
        CancellationToken cancellation
    )
    {
        if (StoredJson.Same(sequence.Plan, revised.Plan) && (reason is null || sequence.Name == revised.Name))
            return sequence;
        if (string.IsNullOrWhiteSpace(reason))
            return Refusal.Conflict(
                $"These runs are already in the sequence {sequence.Name} ({sequence.Id}), with another table or method. To revise it, give a reason."
            );
        if (caller.Check(Permission.Change, sequence.Site) is { } forbidden)
            return forbidden;
        var commit = journal.Begin(caller.Actor, reason);
        sequence = commit.Append(sequence, revised);
        return await commit.TrySaveAsync(cancellation) ? sequence : Refusal.Overtaken;
    }

    /// <summary>The first run, if all are distinct, of one instrument, and the caller's to submit.</summary>
    private async Task<Answer<Run>> CheckRunsAsync(
        Caller caller,
        List<PlannedInjection> injections,
        CancellationToken cancellation
    )
    {
        if (injections.GroupBy(injection => injection.RunId).FirstOrDefault(same => same.Count() > 1) is { } twice)
            return Refusal.Invalid(
                $"{string.Join(" and ", twice.Select(injection => injection.Row.File))} have the same content, so they are one injection."
            );
        var runs = (
            await journal.LoadAsync<Run>(injections.Select(injection => injection.RunId), cancellation)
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
