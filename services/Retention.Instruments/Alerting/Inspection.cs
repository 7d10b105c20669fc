using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Store.Instruments;

namespace Retention.Instruments.Alerting;

/// <summary>Reads what the rules for alerts need, and no more.</summary>
internal sealed class Inspection(Observations observations, TimeProvider clock)
{
    public async Task<IReadOnlyList<Finding>> FindAsync(Instrument instrument, bool charts, CancellationToken cancellation = default)
    {
        var now = clock.GetUtcNow();
        var standing = (await observations.StandingsAsync(null, instrument.Id, cancellation)).Single();
        var injections = instrument.Monitoring.MostInjections > 0 ? await observations.InjectionsAsync(instrument, cancellation) : 0;
        var uses = CalibrationView.AllOf(instrument, now).Any(ladder => ladder.IsExpired)
            ? await observations.SetupsInUseAsync(instrument.Id, Findings.InUse, cancellation)
            : [];
        return
        [
            .. Findings.OfCharts(charts ? await observations.ChartsAsync(instrument, cancellation) : []),
            .. Findings.OfCalibrations(instrument, uses, now),
            .. Findings.OfStanding(standing, injections, now),
        ];
    }
}
