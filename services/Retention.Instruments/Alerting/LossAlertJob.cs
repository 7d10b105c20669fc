using Marten;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Hosting.Workers;
using Retention.Store.Events;

namespace Retention.Instruments.Alerting;

/// <summary>Wakes the grains that a loss of events concerns, when it is recorded and when it is accepted.</summary>
internal sealed class LossAlertJob(EventStore eventStore, IGrainFactory grains, ILogger<LossAlertJob> log)
    : PeriodicJob(TimeSpan.FromSeconds(3), log)
{
    private string? reviewedHead;

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        var audit = await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken);
        if (audit?.Losses is not { } losses || audit.Head == reviewedHead)
            return;
        var alerted = losses.SelectMany(known => known.Loss.Instruments).ToHashSet();
        await using var query = eventStore.Query();
        var ids = await query.Query<Instrument>().Select(instrument => instrument.Id).ToListAsync(cancellationToken);
        foreach (var id in ids.Where(id => alerted.Contains(LossRecorded.TagOf(id))))
            await grains.Instrument(id).ReviewAsync(charts: false).WaitAsync(cancellationToken);
        reviewedHead = audit.Head;
    }
}
