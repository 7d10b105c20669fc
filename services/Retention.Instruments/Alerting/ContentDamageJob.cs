using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Hosting.Workers;
using Retention.ReadModels.Instruments;

namespace Retention.Instruments.Alerting;

/// <summary>Wakes the grains whose stored content was found damaged, or has been repaired.</summary>
internal sealed class ContentDamageJob(ContentDamage damage, IGrainFactory grains, ILogger<ContentDamageJob> log)
    : PeriodicJob(TimeSpan.FromSeconds(3), log)
{
    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        foreach (var id in await damage.UpdateAsync(cancellationToken))
            await grains.Instrument(id).ReviewAsync(charts: false).WaitAsync(cancellationToken);
    }
}
