using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;

namespace Retention.Instruments.Calibrating;

/// <summary>A ladder's last step: its instrument learns of it, and then the samples that it governs, or used to govern, do.</summary>
internal sealed class ApplyCalibrationConsumer(
    Journal journal,
    LadderSpreader spreader,
    ILogger<ApplyCalibrationConsumer> log
) : RunStep<ApplyCalibration>(InstrumentsService.Name, journal, log)
{
    protected override async Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation)
    {
        await spreader.SpreadAsync(run, cancellation);
        return new CalibrationApplied(run.Offer);
    }
}
