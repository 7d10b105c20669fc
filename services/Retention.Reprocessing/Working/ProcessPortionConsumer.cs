using System.Diagnostics;
using MassTransit;
using Retention.Contracts.Batches;
using Retention.Reprocessing.Coordinating;

namespace Retention.Reprocessing.Working;

internal sealed class ProcessPortionConsumer(BatchChunkWorker worker, Coordinator coordinator)
    : IConsumer<ProcessPortion>
{
    public async Task Consume(ConsumeContext<ProcessPortion> context)
    {
        Activity.Current?.SetTag("retention.batch", context.Message.BatchId);
        await worker.WorkAsync(context.Message, context.CancellationToken);
        await coordinator.AdvanceAsync(context.Message.BatchId, context.CancellationToken);
    }

    /// <summary>
    /// A worker holds no more portions than it can work on, so that one that joins finds the rest in the queue.
    /// </summary>
    internal sealed class Queue : ConsumerDefinition<ProcessPortionConsumer>
    {
        // Besides one for each core, one is with the database and one waits for its turn there.
        private static readonly int Portions = Environment.ProcessorCount + 2;

        protected override void ConfigureConsumer(
            IReceiveEndpointConfigurator endpointConfigurator,
            IConsumerConfigurator<ProcessPortionConsumer> consumerConfigurator,
            IRegistrationContext context
        )
        {
            endpointConfigurator.PrefetchCount = Portions;
            endpointConfigurator.ConcurrentMessageLimit = Portions;
        }
    }
}
