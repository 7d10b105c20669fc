using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.ReadModels.Sequences;
using Retention.Store.Events;

namespace Retention.IndexCalculation.Sequences;

/// <summary>
/// Has sequences looked at again whose runs changed lately, so that a lost message cannot leave a result stale.
/// </summary>
internal sealed class StaleSequenceJob(
    EventStore eventStore,
    SequenceSearch search,
    TimeProvider clock,
    IConfiguration configuration,
    ILogger<StaleSequenceJob> log
) : PeriodicJob(StalledRunJob.Period(configuration), log)
{
    // A change is looked at in this many sweeps, which also covers commits in flight and clocks that differ.
    private const int Overlap = 3;

    // The first sweep covers a service that was down for a long weekend.
    private DateTimeOffset since = clock.GetUtcNow().AddDays(-4);

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        var started = clock.GetUtcNow();
        var unitOfWork = eventStore.Begin(Actors.Service("sweep"));
        foreach (var id in await search.UnsettledAsync(since, cancellationToken))
            unitOfWork.Send(new EvaluateSequence(id));
        await unitOfWork.TrySaveAsync(cancellationToken);
        since = started - Overlap * StalledRunJob.Period(configuration);
    }
}
