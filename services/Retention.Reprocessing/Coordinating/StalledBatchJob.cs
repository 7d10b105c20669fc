using Marten;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Batches;
using Retention.Hosting.Workers;
using Retention.Store.Events;

namespace Retention.Reprocessing.Coordinating;

/// <summary>Moves every open batch on, so that a lost message, process or broker costs only time.</summary>
internal sealed class StalledBatchJob(
    EventStore eventStore,
    Coordinator coordinator,
    IConfiguration configuration,
    ILogger<StalledBatchJob> log
) : PeriodicJob(StalledRunJob.Period(configuration), log)
{
    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        foreach (
            var id in await query
                .Query<Batch>()
                .Where(batch => batch.IsOpen)
                .Select(batch => batch.Id)
                .ToListAsync(cancellationToken)
        )
            await coordinator.AdvanceAsync(id, cancellationToken, timeout: StalledRunJob.Period(configuration));
    }
}
