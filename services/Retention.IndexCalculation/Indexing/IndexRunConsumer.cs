using Marten;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Processing.Runs;
using Retention.ReadModels.Fleet;
using Retention.Store.Events;

namespace Retention.IndexCalculation.Indexing;

internal sealed class IndexRunConsumer(
    EventStore eventStore,
    WorkClaims claims,
    IndexingStep step,
    InstrumentEvidenceFinder evidenceFinder,
    IGrainFactory grains,
    ILogger<IndexRunConsumer> log
) : RunStepConsumer<IndexRun>(IndexCalculationService.Name, eventStore, claims, log)
{
    protected override async Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        if (!run.TakesLadder)
            return await step.RunAsync(
                run,
                null,
                await EarlierLadderAsync(run, cancellationToken),
                unitOfWork,
                cancellationToken
            );
        if (await IsLadderComingAsync(run, cancellationToken))
            return null;
        var known = await LaddersNearAsync(run);
        var namedRun = run.NamedLadder is { } id ? await EventStore.LoadAsync<Run>(id, cancellationToken) : null;
        if (LadderRules.Choose(run, run.Recipe, known, namedRun) is not { } ladder)
            return await step.RunAsync(run, null, null, unitOfWork, cancellationToken);
        var checks = await evidenceFinder.ChecksAsync(run.InstrumentId!, known, [(run, run.Recipe)], cancellationToken);
        var evidence = await evidenceFinder.ForSampleAsync(run, run.Recipe, ladder, known, checks, cancellationToken);
        return await step.RunAsync(run, ladder, evidence, unitOfWork, cancellationToken);
    }

    // The grain narrows them, so that an instrument's ladders need not all cross the network.
    private Task<InstrumentLadders> LaddersNearAsync(Run run) =>
        grains.Instrument(run.InstrumentId!).LaddersNearAsync(run.Setup, run.AcquiredAt);

    private async Task<InstrumentEvidence?> EarlierLadderAsync(Run run, CancellationToken cancellationToken)
    {
        if (!run.IsLadder)
            return null;
        var series = run.Recipe.Method.Indexing.Series;
        return await evidenceFinder.ForLadderAsync(
            run.Id,
            run.Setup,
            run.AcquiredAt,
            series,
            await LaddersNearAsync(run),
            cancellationToken
        );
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
