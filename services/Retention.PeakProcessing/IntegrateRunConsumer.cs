using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;
using Retention.Store.ReadModels;
using Retention.Store.Results;

namespace Retention.PeakProcessing;

internal sealed class IntegrateRunConsumer(Journal journal, Calculator calculator, ILogger<IntegrateRunConsumer> log)
    : RunStep<IntegrateRun>(PeakProcessingService.Name, journal, log)
{
    protected override async Task<DomainEvent?> WorkAsync(Run run, Commit commit, CancellationToken cancellation)
    {
        var recording = await calculator.ReadAsync(run, run.Recipe, cancellation);
        TraceOutlines.Keep(commit, run, recording);
        return Calculator.Record(await calculator.MeasureAsync(run, run.Recipe, recording, cancellation), commit);
    }
}
