using Retention.Contracts.Batches;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Processing.Runs;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Instruments;
using Retention.Science;
using Retention.Store.Events;

namespace Retention.Reprocessing.Working;

/// <summary>The ladders of a portion's instruments, read once for all its runs.</summary>
/// <param name="named">The runs that recipes name as their ladder.</param>
internal sealed class LadderLookup(
    InstrumentEvidenceFinder evidenceFinder,
    Dictionary<string, InstrumentLadders> byInstrument,
    Dictionary<string, List<CheckRun>> checks,
    Dictionary<string, Run> named,
    IReadOnlyList<Instrument> instruments
)
{
    /// <summary>Whether the ladder that a recipe names is itself being computed.</summary>
    public bool IsComing(Recipe recipe) =>
        recipe.LadderRun is { } id && named.GetValueOrDefault(id) is { IsPending: true, Order: not null };

    /// <exception cref="InputException">The run names a ladder that is none.</exception>
    public LadderVersion? For(Run run, Recipe recipe)
    {
        if (!recipe.TakesLadder(run.ListsLadder))
            return null;
        var ladder = LadderRules.Choose(run, recipe, byInstrument[run.InstrumentId!]);
        if (ladder is not null || recipe.LadderRun is not { } id)
            return ladder;
        if (!named.TryGetValue(id, out var namedRun))
            throw new InputException($"The ladder that came with the batch (run {id}) failed.");
        return LadderRules.Choose(run, recipe, byInstrument[run.InstrumentId!], namedRun);
    }

    /// <summary>What the instrument's other runs say of a run; null if nothing.</summary>
    /// <param name="ladder">What <see cref="For"/> gave.</param>
    public async Task<InstrumentEvidence?> EvidenceAsync(
        Run run,
        Recipe recipe,
        LadderVersion? ladder,
        CancellationToken cancellationToken
    )
    {
        var instrument = run.InstrumentId!;
        if (ladder is not null)
            return await evidenceFinder.ForSampleAsync(
                run,
                recipe,
                ladder,
                byInstrument[instrument],
                checks[instrument],
                cancellationToken
            );
        // The batch may be revising the earlier ladders too, so a ladder keeps the one that it was compared with,
        // unless its numbering is stated anew.
        var keepsNumbering =
            recipe.IsLadder(run.ListsLadder)
            && Setup.Of(recipe, run.Channel) == run.Setup
            && StoredJson.Same(recipe.Method.Indexing, run.Recipe.Method.Indexing);
        return keepsNumbering && run.IsLadder ? run.Latest?.Outcome.Evidence : null;
    }

    /// <summary>
    /// A ladder that arrives meanwhile looks only at committed results, so the commit must not slip past it.
    /// </summary>
    public void Guard(UnitOfWork unitOfWork)
    {
        foreach (var instrument in instruments.OrderBy(one => one.Id, StringComparer.Ordinal))
            PortionTable.RequireSameLadders(unitOfWork, instrument);
    }
}

internal sealed class LadderLookupLoader(
    EventStore eventStore,
    LadderTable ladders,
    BatchTable outcomes,
    InstrumentEvidenceFinder evidenceFinder,
    IGrainFactory grains
)
{
    public async Task<LadderLookup> OpenAsync(Batch batch, IEnumerable<Plan> plans, CancellationToken cancellationToken)
    {
        List<Plan> samples = [.. plans.Where(plan => plan.Recipe.TakesLadder(plan.Run.ListsLadder))];
        string[] instruments = [.. samples.Select(plan => plan.Run.InstrumentId!).Distinct()];
        if (instruments.Length == 0)
            return new(evidenceFinder, [], [], [], []);

        // The ladders that the batch has just revised may still be on their way to their instrument.
        await using var query = eventStore.Query();
        var arriving = await query.QueryAsync<Run>(
            "where is_pending_ladder and status = 'Calibrating' and instrument_id = any(?)",
            cancellationToken,
            [instruments]
        );
        foreach (var ladder in arriving)
            await grains.Instrument(ladder.InstrumentId!).TakeCalibrationAsync(ladder.Id);

        // The instruments are read before their ladders, so the guard sees any change that the ladders could miss.
        var states = await eventStore.LoadAsync<Instrument>(instruments, cancellationToken);
        var offers =
            batch.Order.Kind == BatchKind.Preview
                ? await outcomes.OffersAsync(batch.Id, instruments, cancellationToken)
                : [];
        Dictionary<string, InstrumentLadders> known = [];
        Dictionary<string, List<CheckRun>> checks = [];
        foreach (var instrument in states)
        {
            var own = samples.FindAll(plan => plan.Run.InstrumentId == instrument.Id);
            var previewed = offers.Where(offer => offer.Instrument == instrument.Id).ToList();
            var window = LadderWindow.Of([.. own.Select(plan => (plan.Run.AcquiredAt, plan.Recipe.LadderRun))]) with
            {
                Without = [.. previewed.Select(offer => offer.Run)],
            };
            var recorded = await ladders.AroundAsync(instrument, window, cancellationToken);
            known[instrument.Id] = recorded with
            {
                Versions = [.. recorded.Versions, .. previewed.Select(offer => offer.Offer).OfType<LadderVersion>()],
            };
            checks[instrument.Id] = await evidenceFinder.ChecksAsync(
                instrument.Id,
                recorded,
                own.Select(plan => (plan.Run, plan.Recipe)),
                cancellationToken
            );
        }
        string[] names = [.. samples.Select(plan => plan.Recipe.LadderRun).OfType<string>().Distinct()];
        return new(
            evidenceFinder,
            known,
            checks,
            names.Length == 0
                ? []
                : (await eventStore.LoadAsync<Run>(names, cancellationToken)).ToDictionary(run => run.Id),
            states
        );
    }
}
