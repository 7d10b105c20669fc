using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Hosting.Workers;
using Retention.Store.Instruments;

namespace Retention.Instruments.Alerting;

/// <summary>Shows each grain the runs that have settled. Taking them in portions means that a burst reviews an instrument once, not once a run.</summary>
internal sealed class Observer(ObservationWriter writer, IGrainFactory grains, ILogger<Observer> log) : Sweep(TimeSpan.FromSeconds(2), log)
{
    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        while (await writer.DrainAsync((id, charts) => grains.Instrument(id).ReviewAsync(charts), cancellation) == ObservationWriter.Portion)
            cancellation.ThrowIfCancellationRequested();
    }
}
