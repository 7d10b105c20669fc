using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Processing.Runs;
using Retention.Store.Events;

namespace Retention.Acquisition;

/// <summary>
/// Finds out what a file holds. The trace itself is never stored twice: each later step reads the raw bytes.
/// </summary>
internal sealed class AcquireRunConsumer(EventStore eventStore, AcquisitionStep step, ILogger<AcquireRunConsumer> log)
    : RunStepConsumer<AcquireRun>(AcquisitionService.Name, eventStore, log)
{
    protected override async Task<DomainEvent?> WorkAsync(
        Run run,
        UnitOfWork unitOfWork,
        CancellationToken cancellationToken
    ) => await step.RunAsync(run, cancellationToken);
}
