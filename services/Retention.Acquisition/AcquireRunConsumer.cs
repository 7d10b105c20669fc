using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.Acquisition;

/// <summary>Finds out what a file holds. The trace itself is never stored twice: each later step reads the raw bytes.</summary>
internal sealed class AcquireRunConsumer(Journal journal, Calculator calculator, ILogger<AcquireRunConsumer> log)
    : RunStep<AcquireRun>(AcquisitionService.Name, journal, log)
{
    protected override async Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation) =>
        Calculator.Acquire(run, await calculator.ReadAsync(run, run.Recipe, cancellation));
}
