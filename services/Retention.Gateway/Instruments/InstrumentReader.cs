using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Access;
using Retention.Store.Instruments;
using Retention.Store.Journaling;

namespace Retention.Gateway.Instruments;

/// <summary>Shows a caller the instruments of their sites. It reads the store, so it answers even when no silo does.</summary>
internal sealed class InstrumentReader(Journal journal, Observations observations, TimeProvider clock)
{
    /// <summary>Gives the instrument, by its name or id, if the caller may do that with it.</summary>
    public async Task<Answer<Instrument>> FindAsync(
        Caller caller,
        string name,
        Permission anyOf,
        CancellationToken cancellation
    ) =>
        caller.Admit(
            await journal.LoadAsync<Instrument>(Names.IdOf(name), cancellation),
            anyOf,
            $"instrument named '{name}'"
        );

    public async Task<InstrumentList> ListAsync(Caller caller, string? site, CancellationToken cancellation) =>
        new([.. (await StandingsAsync(caller, site, null, cancellation)).Select(Summarise)]);

    public Task<Answer<InstrumentDetail>> DetailAsync(Caller caller, string name, CancellationToken cancellation) =>
        FindAsync(caller, name, Permission.Read, cancellation)
            .Then<Instrument, InstrumentDetail>(async instrument => new InstrumentDetail(
                Summarise(
                    (await observations.StandingsAsync(null, instrument.Id, cancellation)).Single() with
                    {
                        Instrument = instrument,
                    }
                ),
                await observations.InjectionsAsync(instrument, cancellation),
                instrument.Monitoring,
                instrument.ChartsFrom,
                CalibrationView.AllOf(instrument, clock.GetUtcNow()),
                [.. instrument.Maintenance.OrderByDescending(work => work.At)],
                [.. instrument.Alerts.Reverse()]
            ));

    public Task<Answer<ChartList>> ChartsAsync(Caller caller, string name, CancellationToken cancellation) =>
        FindAsync(caller, name, Permission.Read, cancellation)
            .Then<Instrument, ChartList>(async instrument => new ChartList(
                instrument.Name,
                await observations.ChartsAsync(instrument, cancellation)
            ));

    /// <summary>The open alerts, the latest first.</summary>
    /// <param name="all">Whether to add each instrument's latest closed ones.</param>
    public async Task<AlertList> AlertsAsync(
        Caller caller,
        string? site,
        string? instrument,
        bool all,
        CancellationToken cancellation
    ) =>
        new([
            .. from standing in await StandingsAsync(caller, site, instrument, cancellation)
            from alert in standing.Instrument.Alerts
            where all || alert.IsOpen
            orderby alert.RaisedAt descending, alert.Number descending
            select new InstrumentAlert(standing.Instrument.Name, standing.Instrument.Site!, alert),
        ]);

    private static InstrumentSummary Summarise(InstrumentStanding standing) =>
        new(
            standing.Instrument.Id,
            standing.Instrument.Name,
            standing.Instrument.Site!,
            standing.Instrument.Column,
            standing.LastReceivedAt,
            standing.Suitability,
            [.. standing.Instrument.Alerts.Where(alert => alert.IsOpen).Select(alert => alert.Kind)]
        );

    private async Task<IEnumerable<InstrumentStanding>> StandingsAsync(
        Caller caller,
        string? site,
        string? instrument,
        CancellationToken cancellation
    ) =>
        (
            await observations.StandingsAsync(
                caller.Sites(),
                string.IsNullOrWhiteSpace(instrument) ? null : Names.IdOf(instrument),
                cancellation
            )
        ).Where(standing =>
            string.IsNullOrWhiteSpace(site) || Names.IdOf(site) == Names.IdOf(standing.Instrument.Site!)
        );
}
