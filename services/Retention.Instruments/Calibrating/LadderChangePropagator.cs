using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Runs;
using Retention.Store.Events;

namespace Retention.Instruments.Calibrating;

/// <summary>
/// Records a new, changed or withdrawn ladder with its instrument's grain. Then it appends to each affected sample the
/// events that <see cref="LadderRules.OnLadderChange"/> gives.
/// </summary>
internal sealed class LadderChangePropagator(
    EventStore eventStore,
    RunSearch search,
    BatchTable batches,
    IGrainFactory grains
)
{
    private static readonly string Actor = Actors.Service(InstrumentsService.Name);

    /// <param name="toAll">
    /// Whether to look at all the instrument's runs, for when it is no longer known what the ladder was before.
    /// </param>
    public async Task PropagateAsync(Run ladder, CancellationToken cancellationToken, bool toAll = false)
    {
        var instrument = await grains.Instrument(ladder.InstrumentId!).TakeCalibrationAsync(ladder.Id);
        var reason = LadderRules.ReasonFor(ladder);
        await foreach (
            var page in search.ConcernedByAsync(
                ladder,
                toAll ? (null, null) : LadderRules.Reach(ladder, instrument),
                cancellationToken
            )
        )
        {
            List<string> concerned =
            [
                .. page.Where(sample => LadderRules.OnLadderChange(sample, ladder, instrument).Any())
                    .Select(sample => sample.Id),
            ];
            if (concerned.Count == 0)
                continue;
            // A batch that changed the ladder gives its own samples their one new revision.
            foreach (var id in concerned.Except(await batches.AwaitedAsync(ladder.Id, concerned, cancellationToken)))
                await eventStore.UpdateAsync<Run>(
                    id,
                    Actor,
                    fresh => LadderRules.OnLadderChange(fresh!, ladder, instrument),
                    reason,
                    cancellationToken
                );
        }
    }
}
