using MassTransit;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Processing.Sequences;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Sequences;
using Retention.Store.Events;

namespace Retention.IndexCalculation.Sequences;

/// <summary>
/// Gives a sequence a new revision once its runs have settled, and marks the runs that depend on its suitability
/// checks.
/// </summary>
internal sealed class EvaluateSequenceConsumer(
    EventStore eventStore,
    SequenceStep step,
    SequenceSearch search,
    SequenceCheckCache checks,
    BatchTable batches
) : IConsumer<EvaluateSequence>, IConsumer<RunSettled>, IConsumer<BatchSettled>
{
    public Task Consume(ConsumeContext<EvaluateSequence> context) =>
        EvaluateAsync(context.Message.SequenceId, context.CancellationToken);

    public async Task Consume(ConsumeContext<RunSettled> context)
    {
        if (await checks.MaySkipAsync(context.Message.RunId, context.CancellationToken))
            return;
        foreach (var id in await search.HoldingAsync([context.Message.RunId], context.CancellationToken))
            await EvaluateAsync(id, context.CancellationToken);
    }

    public async Task Consume(ConsumeContext<BatchSettled> context)
    {
        HashSet<string> ids = [];
        await foreach (var runs in batches.RevisedAsync(context.Message.BatchId, context.CancellationToken))
            ids.UnionWith(await search.HoldingAsync([.. runs], context.CancellationToken));
        foreach (var id in ids)
            await EvaluateAsync(id, context.CancellationToken);
    }

    private async Task EvaluateAsync(string id, CancellationToken cancellationToken)
    {
        while (await eventStore.LoadAsync<Sequence>(id, cancellationToken) is { } sequence)
        {
            // In mid-batch the standards and the samples may have been integrated in different ways.
            if (sequence.Revisions.Count > 0 && await batches.AwaitsAnyAsync(sequence.RunIds, cancellationToken))
                return;
            var runs = sequence.InOrder(await eventStore.LoadAsync<Run>(sequence.RunIds, cancellationToken));
            if (!SequenceRules.NeedsRevision(sequence, runs))
            {
                checks.Remember(sequence, runs);
                return;
            }
            var unitOfWork = eventStore.Begin(Actors.Service(IndexCalculationService.Name));
            await step.RunAsync(sequence, runs, unitOfWork, cancellationToken);
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return;
        }
    }
}
