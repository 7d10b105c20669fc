using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.ReadModels.Fleet;
using Retention.Store.Events;

namespace Retention.Instruments.Calibrating;

/// <summary>
/// Step 4 of <c>RunPipeline</c>, for a ladder only: records it with its instrument, and revises the samples
/// that gain or lose it.
/// </summary>
internal sealed class ApplyCalibrationConsumer(
    EventStore eventStore,
    WorkClaims claims,
    LadderChangePropagator propagator,
    ILogger<ApplyCalibrationConsumer> log
) : RunStepConsumer<ApplyCalibration>(InstrumentsService.Name, eventStore, claims, log)
{
    protected override async Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    )
    {
        await propagator.PropagateAsync(run, cancellationToken);
        return new CalibrationApplied(run.Offer);
    }
}
