using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Hosting.Workers;
using Retention.ReadModels.Instruments;

namespace Retention.Instruments.Alerting;

/// <summary>
/// Shows each grain the runs that have settled. Taking them in portions means that a burst reviews an instrument once,
/// not once a run.
/// </summary>
internal sealed class InstrumentMonitorJob(
    ObservationWriter writer,
    IGrainFactory grains,
    ILogger<InstrumentMonitorJob> log
) : PeriodicJob(TimeSpan.FromSeconds(2), log)
{
    private static readonly TimeSpan MaxRest = TimeSpan.FromMilliseconds(100);

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        while (
            await writer.DrainAsync((id, charts) => ReviewAsync(id, charts, cancellationToken), cancellationToken)
            == ObservationWriter.Portion
        )
            cancellationToken.ThrowIfCancellationRequested();
    }

    // Somebody waits for a run's result, and nobody for a review. So reviews rest twice as long as they work, and leave
    // the cores to runs.
    private async Task ReviewAsync(string id, bool charts, CancellationToken cancellationToken)
    {
        var started = Stopwatch.GetTimestamp();
        await grains.Instrument(id).ReviewAsync(charts);
        var rest = 2 * Stopwatch.GetElapsedTime(started);
        await Task.Delay(rest < MaxRest ? rest : MaxRest, cancellationToken);
    }
}
