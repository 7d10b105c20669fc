using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Instruments.Alerting;

/// <summary>Reads what the rules for alerts need, and no more.</summary>
internal sealed class AlertEvaluator(
    Observations observations,
    ContentDamage damage,
    EventStore eventStore,
    TimeProvider clock
)
{
    public async Task<IReadOnlyList<AlertCause>> FindAsync(
        Instrument instrument,
        InstrumentLadders latest,
        bool charts,
        CancellationToken cancellationToken = default
    )
    {
        var now = clock.GetUtcNow();
        var standing = (await observations.StandingsAsync(null, instrument.Id, cancellationToken)).Single();
        var injections =
            instrument.Monitoring.MostInjections > 0
                ? await observations.InjectionsAsync(instrument, cancellationToken)
                : 0;
        var ladders = CalibrationView.AllOf(instrument, latest, now);
        var uses = ladders.Any(ladder => ladder.IsExpired)
            ? await observations.SetupsInUseAsync(instrument.Id, AlertRules.InUse, cancellationToken)
            : [];
        var audit = await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken);
        return
        [
            .. AlertRules.OfCharts(charts ? await observations.ChartsAsync(instrument, cancellationToken) : []),
            .. AlertRules.OfCalibrations(instrument, ladders, uses, now),
            .. AlertRules.OfLadderTimes(latest),
            .. AlertRules.OfStanding(standing, injections, now),
            .. (await damage.OfInstrumentAsync(instrument.Id, cancellationToken)).Select(AlertRules.OfDamage),
            .. AlertRules.OfLosses(instrument, audit?.OpenLosses() ?? []),
        ];
    }
}
