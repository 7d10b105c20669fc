using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;
using Retention.Store.Results;

namespace Retention.PeakProcessing;

internal sealed class IntegrateRunConsumer(Journal journal, Calculator calculator, ILogger<IntegrateRunConsumer> log)
    : RunStep<IntegrateRun>(PeakProcessingService.Name, journal, log)
{
    protected override async Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation) =>
        Calculator.Record(await calculator.MeasureAsync(run, run.Recipe, cancellation), commit);
}
