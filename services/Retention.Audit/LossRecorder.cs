using Microsoft.Extensions.Logging;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.ReadModels.Audit;
using Retention.Store.Events;

namespace Retention.Audit;

/// <summary>
/// Records a loss: first in signed checkpoints, which are the evidence, and then as an event, which raises the alerts.
/// </summary>
internal sealed class LossRecorder(
    LossFinder finder,
    ChangedStreamFinder store,
    EventStore eventStore,
    TimeProvider clock,
    ILogger<LossRecorder> log
)
{
    // As many as an ordinary checkpoint can hold, so that each fits into a message.
    private const int HeadsInOneCheckpoint = 10_000;

    /// <summary>Signs the lost heads, and sets the chain back so that all events after the loss are signed anew.</summary>
    /// <param name="firstAt">The time of the first checkpoint.</param>
    public void Sign(ChainTip tip, FoundLoss found, DateTimeOffset firstAt, string generation)
    {
        var loss = new CheckpointLoss(tip.Last!.Number + 1, found.After?.Number ?? 0, found.After?.At ?? firstAt);
        var chunks = found.Heads.Chunk(HeadsInOneCheckpoint).ToList();
        foreach (var heads in chunks)
        {
            var next = tip.Next(clock.GetUtcNow()) with
            {
                Settled = found.After?.Settled ?? 0,
                Loss = loss,
                // Without one, a service that crashes here searches again, and records the rest.
                Generation = heads == chunks[^1] ? generation : null,
            };
            tip.Add(next, heads);
        }
    }

    /// <summary>Appends the loss's event, unless that is there.</summary>
    public async Task AnnounceAsync(CheckpointLoss loss, CancellationToken cancellationToken)
    {
        var known = await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken);
        if (known?.FindLoss(loss.Number) is not null)
            return;
        var heads = finder.HeadsOf(loss).ToList();
        var recorded = new LossRecorded(
            loss.Number,
            loss.Since,
            heads.DistinctBy(listed => listed.Head.Stream).Count(),
            await AlertedAsync(heads, cancellationToken)
        );
        await eventStore.UpdateAsync<AuditKey>(
            AuditKey.Only,
            Actors.Service(AuditService.Name),
            _ => [recorded],
            null,
            cancellationToken
        );
        log.LogError("{Loss} 'retention audit losses' lists them.", recorded.Describe());
    }

    // The instruments that lost records. If none did, one at each site carries the alert, so that every site hears.
    private async Task<List<string>> AlertedAsync(List<ListedHead> heads, CancellationToken cancellationToken)
    {
        var hashes = heads.Select(listed => listed.Instrument).ToHashSet();
        var instruments = await store.InstrumentsAsync(cancellationToken);
        var alerted = instruments.FindAll(instrument => hashes.Contains(CheckpointPart.HashName(instrument.Id)));
        if (alerted.Count == 0)
            alerted = [.. instruments.DistinctBy(instrument => instrument.Site)];
        return alerted.ConvertAll(instrument => LossRecorded.TagOf(instrument.Id));
    }
}
