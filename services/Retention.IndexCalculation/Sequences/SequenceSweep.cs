using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Sequences;
using Retention.Contracts.Streams;
using Retention.Hosting.Workers;
using Retention.Store.Journaling;
using Retention.Store.ReadModels;

namespace Retention.IndexCalculation.Sequences;

/// <summary>Has sequences looked at again whose runs changed lately, so that a lost message cannot leave a result stale.</summary>
internal sealed class SequenceSweep(
    Journal journal,
    SequenceSearch search,
    TimeProvider clock,
    IConfiguration configuration,
    ILogger<SequenceSweep> log
) : Sweep(RunSweep.Period(configuration), log)
{
    // A change is looked at in this many sweeps, which also covers commits in flight and clocks that differ.
    private const int Overlap = 3;

    // The first sweep covers a service that was down for a long weekend.
    private DateTimeOffset since = clock.GetUtcNow().AddDays(-4);

    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        var started = clock.GetUtcNow();
        var commit = journal.Begin(Actors.Service("sweep"));
        foreach (var id in await search.UnsettledAsync(since, cancellation))
            commit.Send(new EvaluateSequence(id));
        await commit.TrySaveAsync(cancellation);
        since = started - Overlap * RunSweep.Period(configuration);
    }
}
