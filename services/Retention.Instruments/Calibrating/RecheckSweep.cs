using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Hosting.Workers;
using Retention.Store.Batches;
using Retention.Store.Journaling;

namespace Retention.Instruments.Calibrating;

/// <summary>Tells the samples that a batch left behind of the ladders that it changed.</summary>
internal sealed class RecheckSweep(
    RecheckQueue queue,
    Journal journal,
    LadderSpreader spreader,
    ILogger<RecheckSweep> log
) : Sweep(TimeSpan.FromSeconds(2), log)
{
    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        async Task RecheckAsync(string id) =>
            await spreader.SpreadAsync((await journal.LoadAsync<Run>(id, cancellation))!, cancellation, toAll: true);
        while (await queue.TakeAsync(RecheckAsync, cancellation))
            cancellation.ThrowIfCancellationRequested();
    }
}
