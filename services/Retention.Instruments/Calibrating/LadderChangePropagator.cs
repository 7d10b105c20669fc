using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Instruments;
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
    LadderTable ladders,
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
        var reach = toAll ? (null, null) : await ReachAsync(ladder, instrument, cancellationToken);
        await foreach (var page in search.ConcernedByAsync(ladder, reach, cancellationToken))
        {
            var known = await LaddersForAsync(page, instrument, cancellationToken);
            var concerned = page.Where(sample => LadderRules.OnLadderChange(sample, ladder, known).Any()).ToList();
            if (concerned.Count == 0)
                continue;
            // A batch that changed the ladder gives its own samples their one new revision.
            var awaited = await batches.AwaitedAsync(
                ladder.Id,
                [.. concerned.Select(sample => sample.Id)],
                cancellationToken
            );
            foreach (var sample in concerned.ExceptBy(awaited, sample => sample.Id))
                await TellAsync(sample.Id, ladder, instrument, cancellationToken);
        }
    }

    private async Task<(DateTimeOffset? From, DateTimeOffset? To)> ReachAsync(
        Run ladder,
        Instrument instrument,
        CancellationToken cancellationToken
    )
    {
        var times = LadderRules.VersionsOf(ladder).Select(version => version.AcquiredAt).ToList();
        var window = new LadderWindow(times.Min(), times.Max()) { Without = [ladder.Id] };
        var known = await ladders.AroundAsync(instrument, window, cancellationToken);
        return LadderOrder.Widen(LadderRules.Reach(ladder, known), ladder, known);
    }

    private Task<InstrumentLadders> LaddersForAsync(
        IEnumerable<Run> samples,
        Instrument instrument,
        CancellationToken cancellationToken
    ) =>
        ladders.AroundAsync(
            instrument,
            LadderWindow.Of([.. samples.Select(sample => (sample.AcquiredAt, sample.NamedLadder))]),
            cancellationToken
        );

    // The sample's time or named ladder may have changed since its page was read, so its ladders are read again too.
    private async Task TellAsync(string id, Run ladder, Instrument instrument, CancellationToken cancellationToken)
    {
        while (await eventStore.LoadAsync<Run>(id, cancellationToken) is { } sample)
        {
            var known = await LaddersForAsync([sample], instrument, cancellationToken);
            var events = LadderRules.OnLadderChange(sample, ladder, known).ToList();
            if (events.Count == 0)
                return;
            var unitOfWork = eventStore.Begin(Actor, LadderRules.ReasonFor(ladder));
            unitOfWork.Append(sample, events);
            if (await unitOfWork.TrySaveAsync(cancellationToken))
                return;
        }
    }
}
