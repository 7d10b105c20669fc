using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Hosting.Workers;
using Retention.ReadModels.Batches;
using Retention.Store.Events;

namespace Retention.Instruments.Calibrating;

/// <summary>Tells the samples that a batch left behind of the ladders that it changed.</summary>
internal sealed class LadderRecheckJob(
    RecheckQueue queue,
    EventStore eventStore,
    LadderChangePropagator propagator,
    ILogger<LadderRecheckJob> log
) : PeriodicJob(TimeSpan.FromSeconds(2), log)
{
    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        async Task RecheckAsync(string id) =>
            await propagator.PropagateAsync(
                (await eventStore.LoadAsync<Run>(id, cancellationToken))!,
                cancellationToken,
                toAll: true
            );
        while (await queue.TakeAsync(RecheckAsync, cancellationToken))
            cancellationToken.ThrowIfCancellationRequested();
    }
}
