using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Processing.Runs;
using Retention.ReadModels.Fleet;
using Retention.Store.Events;

namespace Retention.Acquisition;

/// <summary>
/// Step 1 of <c>RunPipeline</c>: records what a file holds. Integration and reports read the raw bytes again.
/// </summary>
internal sealed class AcquireRunConsumer(
    EventStore eventStore,
    WorkClaims claims,
    AcquisitionStep step,
    ILogger<AcquireRunConsumer> log
) : RunStepConsumer<AcquireRun>(AcquisitionService.Name, eventStore, claims, log)
{
    protected override async Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    ) => await step.RunAsync(run, cancellationToken);
}
