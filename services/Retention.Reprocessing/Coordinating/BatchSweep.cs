using Marten;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Batches;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;

namespace Retention.Reprocessing.Coordinating;

/// <summary>Moves every open batch on, so that a lost message, process or broker costs only time.</summary>
internal sealed class BatchSweep(
    Journal journal,
    Coordinator coordinator,
    IConfiguration configuration,
    ILogger<BatchSweep> log
) : Sweep(RunSweep.Period(configuration), log)
{
    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        await using var query = journal.Query();
        foreach (
            var id in await query
                .Query<Batch>()
                .Where(batch => batch.IsOpen)
                .Select(batch => batch.Id)
                .ToListAsync(cancellation)
        )
            await coordinator.AdvanceAsync(id, cancellation, patience: RunSweep.Period(configuration));
    }
}
