using Marten;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Hosting;
using Retention.Hosting.Workers;
using Retention.Store.Events;

namespace Retention.Instruments.Alerting;

/// <summary>
/// Wakes every grain, for what comes with time alone: silence and expiry. Both are matters of hours, so it does so
/// seldom.
/// </summary>
internal sealed class SilenceCheckJob(
    EventStore eventStore,
    IGrainFactory grains,
    IConfiguration configuration,
    ILogger<SilenceCheckJob> log
) : PeriodicJob(configuration.Period("REVIEW_SECONDS", 300), log)
{
    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        foreach (
            var id in await query.Query<Instrument>().Select(instrument => instrument.Id).ToListAsync(cancellationToken)
        )
            await grains.Instrument(id).ReviewAsync(charts: false).WaitAsync(cancellationToken);
    }
}
