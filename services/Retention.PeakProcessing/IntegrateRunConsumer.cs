using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Processing.Runs;
using Retention.ReadModels.Fleet;
using Retention.Store.Events;

namespace Retention.PeakProcessing;

/// <summary>Step 2 of <c>RunPipeline</c>: finds the peaks of a run that has been read.</summary>
internal sealed class IntegrateRunConsumer(
    EventStore eventStore,
    WorkClaims claims,
    IntegrationStep step,
    ILogger<IntegrateRunConsumer> log
) : RunStepConsumer<IntegrateRun>(PeakProcessingService.Name, eventStore, claims, log)
{
    protected override async Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    ) => await step.RunAsync(run, unitOfWork, cancellationToken);
}
