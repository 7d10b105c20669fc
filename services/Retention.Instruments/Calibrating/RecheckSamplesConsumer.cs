using MassTransit;
using Retention.Contracts.Batches;
using Retention.Contracts.Runs;
using Retention.Store.Journaling;

namespace Retention.Instruments.Calibrating;

internal sealed class RecheckSamplesConsumer(Journal journal, LadderSpreader spreader) : IConsumer<RecheckSamples>
{
    public async Task Consume(ConsumeContext<RecheckSamples> context)
    {
        if (await journal.LoadAsync<Run>(context.Message.LadderRunId, context.CancellationToken) is { } ladder)
            await spreader.SpreadAsync(ladder, context.CancellationToken, toAll: true);
    }
}
