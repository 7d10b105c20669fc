using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.ReadModels.Instruments;
using Retention.Science.Instruments;

namespace Retention.Instruments.Alerting;

/// <summary>Something that is wrong with an instrument now.</summary>
internal sealed record AlertCause(AlertKind Kind, string Subject, string Message, string? RunId = null);

/// <summary>The rules for alerts, as pure functions.</summary>
internal static class AlertRules
{
    /// <summary>A method counts as in use for this long after its last sample.</summary>
    public static readonly TimeSpan InUse = TimeSpan.FromDays(7);

    // The rest are on the charts.
    private const int MaxChartsNamed = 3;

    /// <summary>One cause for each measure, so that a column that moves thirty compounds raises one alert.</summary>
    public static IEnumerable<AlertCause> OfCharts(IEnumerable<InstrumentChart> charts) =>
        from chart in charts
        where chart.Chart.Signal is not null
        group chart by (chart.Measure, chart.Setup) into alike
        let others = alike.Count() - MaxChartsNamed
        select new AlertCause(
            AlertKind.Drift,
            $"{Science.ResultJson.Spell(alike.Key.Measure)}: {alike.Key.Setup}",
            string.Join(' ', alike.Take(MaxChartsNamed).Select(Explain))
                + (others > 0 ? $" So for {others} more." : "")
                + $" Method: {alike.Key.Setup}.",
            alike.First().Chart is { Signal: not ChartSignal.Missing } first
                ? first.Points.Last(point => point.Signal is not null).RunId
                : null
        );

    /// <summary>
    /// Only for methods that are in use, or that were used after their ladder had expired: a finished study needs no
    /// new ladder.
    /// </summary>
    public static IEnumerable<AlertCause> OfCalibrations(
        Instrument instrument,
        IEnumerable<CalibrationView> ladders,
        IEnumerable<SetupUse> uses,
        DateTimeOffset now
    ) =>
        from ladder in ladders
        join use in uses on ladder.Setup equals use.Setup
        let lapsedAt = ladder.PredatesColumn ? instrument.Column!.InstalledAt : ladder.ExpiresAt
        where ladder.IsExpired && (use.LastAcquiredAt > lapsedAt || now - use.LastAcquiredAt < InUse)
        select new AlertCause(
            AlertKind.CalibrationExpired,
            ladder.Setup,
            $"The ladder {ladder.File} "
                + $"{(ladder.PredatesColumn ? "is from an earlier column" : $"expired on {lapsedAt:yyyy-MM-dd}")}. "
                + $"Run a new one. Method: {ladder.Setup}.",
            ladder.RunId
        );

    /// <summary>
    /// A ladder that stands in the wrong place misleads samples whose own times are sound, and which so have no flag.
    /// The other doubts are of some hours, and samples within those have them too.
    /// </summary>
    public static IEnumerable<AlertCause> OfLadderTimes(InstrumentLadders latest) =>
        from ladder in latest.Versions
        where ladder.TimeDoubt is TimeDoubts.UnreadableDate or TimeDoubts.AfterReceipt
        where latest.With(ladder.Setup).Count > 1
        select new AlertCause(
            AlertKind.Unsuitable,
            $"{Alert.LadderTime} {ladder.RunId}",
            $"The time of the ladder {ladder.File} is in doubt, so samples may have taken the wrong ladder. "
                + $"Correct or confirm the time of run {ladder.RunId}, and they are revised.",
            ladder.RunId
        );

    public static IEnumerable<AlertCause> OfStanding(InstrumentStanding standing, int injections, DateTimeOffset now)
    {
        var instrument = standing.Instrument;
        var limits = standing.Instrument.Monitoring;
        var heard = standing.LastReceivedAt ?? instrument.CreatedAt;
        if (limits.SilenceHours > 0 && (now - heard).TotalHours > limits.SilenceHours)
            yield return new(
                AlertKind.Silence,
                "files",
                $"No file has arrived since {heard.UtcDateTime:yyyy-MM-dd HH:mm} UTC. Check the instrument, "
                    + "and 'retention watch' on its computer."
            );
        if (standing.Suitability is { Passed: false } verdict)
            yield return new(
                AlertKind.Unsuitable,
                "system",
                $"The system failed its suitability test. {string.Join(' ', verdict.Failures)}",
                verdict.RunId
            );
        if (limits.MostInjections > 0 && injections >= limits.MostInjections)
            yield return new(
                AlertKind.ColumnWorn,
                instrument.Column?.Name ?? "column",
                $"The column has had {injections} injections, and its limit is {limits.MostInjections}."
            );
    }

    public static AlertCause OfDamage(DamagedContent content) =>
        new(
            AlertKind.Unsuitable,
            $"{Alert.DamagedContent} {content.Hash}",
            $"{(content.File is null ? "A stored result" : $"The stored file {content.File}")} of "
                + $"{content.Stream} has been "
                + $"changed or damaged: it does not have its SHA-256, {content.Hash}. Nothing is computed from it. "
                + "Verify the audit trail, and restore it from a backup.",
            content.Stream.Split('/', 2) is [var kind, var id] && kind == Run.Kind ? id : null
        );

    public static IEnumerable<AlertCause> OfLosses(Instrument instrument, IEnumerable<LossRecorded> open) =>
        from loss in open
        where loss.Instruments.Contains(LossRecorded.TagOf(instrument.Id))
        select new AlertCause(
            AlertKind.Unsuitable,
            $"{Alert.LostEvents} {loss.Number}",
            "The database was set back, as by a failover or a restore, and has lost entries from after "
                + $"{loss.Since.UtcDateTime:yyyy-MM-dd HH:mm} UTC. Agents send their runs again. Check the uploads, "
                + "changes and signatures that people made since then, and repeat those that are missing. "
                + $"An administrator must review loss {loss.Number} with 'retention audit losses'."
        );

    /// <summary>The events that make the alerts that hold equal the causes.</summary>
    /// <param name="charts">Whether the charts were looked at. If not, their alerts stay as they are.</param>
    public static IEnumerable<DomainEvent> Reconcile(
        Instrument instrument,
        IReadOnlyList<AlertCause> causes,
        bool charts
    )
    {
        var holding = instrument
            .Alerts.Where(alert => alert.ClearedAt is null && (charts || alert.Kind != AlertKind.Drift))
            .ToList();
        return holding
            .ExceptBy(causes.Select(cause => (cause.Kind, cause.Subject)), alert => (alert.Kind, alert.Subject))
            .Select(DomainEvent (alert) => new AlertCleared(alert.Number))
            .Concat(
                causes
                    .ExceptBy(holding.Select(alert => (alert.Kind, alert.Subject)), cause =>
                        (cause.Kind, cause.Subject)
                    )
                    .Select(
                        (cause, i) =>
                            new AlertRaised(
                                instrument.AlertsRaised + 1 + i,
                                cause.Kind,
                                cause.Subject,
                                cause.Message,
                                cause.RunId
                            )
                    )
            );
    }

    /// <summary>What the webhook is told of an event; null if nothing.</summary>
    public static WebhookMessage? Announce(DomainEvent domainEvent, Instrument after, DateTimeOffset now)
    {
        var (change, number) = domainEvent switch
        {
            AlertRaised raised => ("raised", raised.Number),
            AlertAcknowledged seen => ("acknowledged", seen.Number),
            AlertCleared cleared => ("cleared", cleared.Number),
            _ => ("", 0),
        };
        if (after.Alerts.FirstOrDefault(known => known.Number == number) is not { } alert)
            return null;
        // Chat services take angle brackets as links and mentions, and names come from files.
        var text = $"{after.Name} at {after.Site}, alert {number} {change}: {alert.Message}"
            .Replace('<', '‹')
            .Replace('>', '›');
        return new WebhookMessage($"alert.{change}", now, text, new InstrumentAlert(after.Name, after.Site!, alert));
    }

    private static string Explain(InstrumentChart named)
    {
        var chart = named.Chart;
        var format = named.Measure switch
        {
            ChartMeasure.Plates => "0",
            ChartMeasure.Index => "0.0",
            _ => "0.000",
        };
        string Spell(double? value) => value!.Value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        var point = chart.Points.LastOrDefault(one => one.Signal is not null);
        return chart.Signal switch
        {
            ChartSignal.Missing => $"The latest check sample lacks {named.Compound}.",
            ChartSignal.NearWindow => $"{named.Title} has moved to {Spell(point!.Smoothed)}, "
                + $"and is named only from {Spell(chart.Window!.Lower)} to {Spell(chart.Window.Upper)}.",
            ChartSignal.Outlier =>
                $"{named.Title} is {Spell(point!.Value)}, far from its baseline of {Spell(chart.Centre)}.",
            _ => $"{named.Title} has drifted from {Spell(chart.Centre)} to {Spell(point!.Smoothed)}.",
        };
    }
}
