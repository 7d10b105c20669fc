using Marten;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Processing.Runs;
using Retention.Store.Events;

namespace Retention.IndexCalculation.Indexing;

internal sealed class IndexRunConsumer(
    EventStore eventStore,
    IndexingStep step,
    IGrainFactory grains,
    ILogger<IndexRunConsumer> log
) : RunStepConsumer<IndexRun>(IndexCalculationService.Name, eventStore, log)
{
    protected override async Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        if (!run.TakesLadder)
            return await step.RunAsync(run, null, unitOfWork, cancellationToken);
        if (await IsLadderComingAsync(run, cancellationToken))
            return null;
        var ladder = LadderRules.Choose(run, run.Recipe, await CandidatesAsync(run, cancellationToken));
        return await step.RunAsync(run, ladder, unitOfWork, cancellationToken);
    }

    private async Task<LadderVersion[]> CandidatesAsync(Run run, CancellationToken cancellationToken)
    {
        if (run.Recipe.LadderRun is { } named)
            return [LadderRules.OfferOf((await EventStore.LoadAsync<Run>(named, cancellationToken))!)];
        // The grain narrows by the same rule, so that an instrument's ladders need not all cross the network.
        var nearest = await grains.Instrument(run.InstrumentId!).LadderForAsync(run.Setup, run.AcquiredAt);
        return nearest is null ? [] : [nearest];
    }

    private async Task<bool> IsLadderComingAsync(Run run, CancellationToken cancellationToken)
    {
        await using var query = EventStore.Query();
        var pending = await query
            .Query<Run>()
            .Where(other => other.IsPendingLadder && other.InstrumentId == run.InstrumentId)
            .ToListAsync(cancellationToken);
        return pending.Any(ladder => LadderRules.WaitsFor(run, ladder));
    }
}
