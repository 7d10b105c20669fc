using Microsoft.Extensions.Logging;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;
using Retention.Store.ReadModels;

namespace Retention.Instruments.Calibrating;

/// <summary>A ladder's last step: its instrument learns of it, and then the samples that it governs, or used to govern, do.</summary>
internal sealed class ApplyCalibrationConsumer(Journal journal, RunSearch search, IGrainFactory grains, ILogger<ApplyCalibrationConsumer> log)
    : RunStep<ApplyCalibration>(InstrumentsService.Name, journal, log)
{
    protected override async Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation)
    {
        var instrument = await grains.GetGrain<IInstrumentGrain>(run.InstrumentId!).TakeCalibrationAsync(run.Id);
        var reason = run.Offer is null ? $"The ladder {run.File.Name} was withdrawn." : $"The ladder {run.File.Name} arrived or changed.";
        await foreach (var page in search.ConcernedByAsync(run, LadderChange.Reach(run, instrument), cancellation))
        {
            foreach (var sample in page.Where(sample => LadderChange.Decide(sample, run, instrument).Any()))
                await Journal.UpdateAsync<Run>(sample.Id, Actor, fresh => LadderChange.Decide(fresh!, run, instrument), reason, cancellation);
        }
        return new CalibrationApplied(run.Offer);
    }
}
