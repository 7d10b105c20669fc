using MassTransit;
using Retention.Contracts.Batches;

namespace Retention.Reprocessing.Coordinating;

internal sealed class AdvanceBatchConsumer(Coordinator coordinator) : IConsumer<AdvanceBatch>
{
    public Task Consume(ConsumeContext<AdvanceBatch> context) =>
        coordinator.AdvanceAsync(context.Message.BatchId, context.CancellationToken);
}
