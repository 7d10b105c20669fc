using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Gateway.Operations.Access;
using Retention.Gateway.Operations.Sites;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Instruments;

/// <summary>
/// Shows a caller the instruments of their sites. It reads the store, so it answers even when no silo does.
/// </summary>
internal sealed class InstrumentReader(
    EventStore eventStore,
    Observations observations,
    LadderTable ladders,
    TimeProvider clock
)
{
    /// <summary>Gives the instrument, by its name or id, if the caller may do that with it.</summary>
    public async Task<OperationResult<Instrument>> FindAsync(
        Caller caller,
        string name,
        Permission anyOf,
        CancellationToken cancellationToken
    ) =>
        caller.Admit(
            await eventStore.LoadAsync<Instrument>(Names.IdOf(name), cancellationToken),
            anyOf,
            $"instrument named '{name}'"
        );

    public async Task<InstrumentList> ListAsync(Caller caller, string? site, CancellationToken cancellationToken) =>
        new([.. (await StandingsAsync(caller, site, null, cancellationToken)).Select(Summarise)]);

    public Task<OperationResult<InstrumentDetail>> DetailAsync(
        Caller caller,
        string name,
        CancellationToken cancellationToken
    ) =>
        FindAsync(caller, name, Permission.Read, cancellationToken)
            .Then<Instrument, InstrumentDetail>(async instrument => new InstrumentDetail(
                Summarise(
                    (await observations.StandingsAsync(null, instrument.Id, cancellationToken)).Single() with
                    {
                        Instrument = instrument,
                    }
                ),
                await observations.InjectionsAsync(instrument, cancellationToken),
                instrument.Monitoring,
                instrument.ChartsFrom,
                CalibrationView.AllOf(
                    instrument,
                    await ladders.AroundAsync(instrument, LadderWindow.Latest, cancellationToken),
                    clock.GetUtcNow()
                ),
                [.. instrument.Maintenance.OrderByDescending(work => work.At)],
                [.. instrument.Alerts.Reverse()]
            )
            {
                TimeZone = await eventStore.TimeZoneAsync(instrument, cancellationToken),
            });

    public Task<OperationResult<ChartList>> ChartsAsync(
        Caller caller,
        string name,
        CancellationToken cancellationToken
    ) =>
        FindAsync(caller, name, Permission.Read, cancellationToken)
            .Then<Instrument, ChartList>(async instrument => new ChartList(
                instrument.Name,
                await observations.ChartsAsync(instrument, cancellationToken)
            ));

    /// <summary>The open alerts, the latest first.</summary>
    /// <param name="all">Whether to add each instrument's latest closed ones.</param>
    public async Task<AlertList> AlertsAsync(
        Caller caller,
        string? site,
        string? instrument,
        bool all,
        CancellationToken cancellationToken
    ) =>
        new([
            .. from standing in await StandingsAsync(caller, site, instrument, cancellationToken)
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
        )
        {
            OpenAlertCategories =
            [
                .. standing
                    .Instrument.Alerts.Where(alert => alert.IsOpen)
                    .Select(alert => alert.Category ?? Science.ResultJson.Spell(alert.Kind)),
            ],
        };

    private async Task<IEnumerable<InstrumentStanding>> StandingsAsync(
        Caller caller,
        string? site,
        string? instrument,
        CancellationToken cancellationToken
    ) =>
        (
            await observations.StandingsAsync(
                caller.Sites(),
                string.IsNullOrWhiteSpace(instrument) ? null : Names.IdOf(instrument),
                cancellationToken
            )
        ).Where(standing =>
            string.IsNullOrWhiteSpace(site) || Names.IdOf(site) == Names.IdOf(standing.Instrument.Site!)
        );
}
