using Marten;
using MassTransit;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Events;

namespace Retention.IndexCalculation.Indexing;

/// <summary>
/// Sends <see cref="IndexRun"/> again for the samples that <see cref="IndexRunConsumer"/> left waiting while a
/// ladder of their instrument was being processed.
/// </summary>
internal sealed class WakeSamplesConsumer(EventStore eventStore) : IConsumer<LadderSettled>
{
    public async Task Consume(ConsumeContext<LadderSettled> context)
    {
        await using var query = eventStore.Query();
        var waiting = await query
            .Query<Run>()
            .Where(run => run.InstrumentId == context.Message.InstrumentId && run.Status == RunStatus.Integrated)
            .Select(run => run.Id)
            .ToListAsync(context.CancellationToken);
        var unitOfWork = eventStore.Begin(Actors.Service(IndexCalculationService.Name));
        foreach (var id in waiting)
            unitOfWork.Send(new IndexRun(id));
        await unitOfWork.TrySaveAsync(context.CancellationToken);
    }
}
