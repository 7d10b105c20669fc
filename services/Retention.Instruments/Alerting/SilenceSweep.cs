using Marten;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Hosting;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;

namespace Retention.Instruments.Alerting;

/// <summary>Wakes every grain, for what comes with time alone: silence and expiry. Both are matters of hours, so it does so seldom.</summary>
internal sealed class SilenceSweep(
    Journal journal,
    IGrainFactory grains,
    IConfiguration configuration,
    ILogger<SilenceSweep> log
) : Sweep(configuration.Period("REVIEW_SECONDS", 300), log)
{
    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        await using var query = journal.Query();
        foreach (
            var id in await query.Query<Instrument>().Select(instrument => instrument.Id).ToListAsync(cancellation)
        )
            await grains.Instrument(id).ReviewAsync(charts: false).WaitAsync(cancellation);
    }
}
