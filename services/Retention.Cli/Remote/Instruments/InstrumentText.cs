using System.Globalization;
using Retention.Cli.Terminal;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Science;
using Retention.Science.Instruments;

namespace Retention.Cli.Remote.Instruments;

/// <summary>Instruments, their charts and their alerts, for a person.</summary>
internal static class InstrumentText
{
    public static void List(InstrumentList list)
    {
        if (list.Instruments.Count == 0)
            Print.Line(
                "There is no such instrument at your sites. An administrator can add one: retention instrument add NAME"
            );
        Print.Table(
            list.Instruments,
            new("Instrument", one => one.Name),
            new("Site", one => one.Site),
            new("Column", one => one.Column?.Name),
            new("Last file (UTC)", one => Moment.Format(one.LastReceivedAt)),
            new("Suitability", one => Format(one.Suitability)),
            new("Open alerts", one => string.Join(", ", one.OpenAlertCategories.Distinct()))
        );
    }

    public static void Detail(InstrumentDetail detail)
    {
        var instrument = detail.Instrument;
        var limits = detail.Monitoring;
        static string Limit(double value, string unit) => value > 0 ? $"{value} {unit}" : "no limit";
        Print.Line(
            $"{instrument.Name}, at {instrument.Site}. Last file: "
                + $"{Moment.Format(instrument.LastReceivedAt, detail.TimeZone) ?? "none yet"}."
        );
        if (detail.TimeZone is null)
            Print.Line("Its site has no time zone, so its clock is taken for UTC. 'retention site time-zone' sets it.");
        Print.Line(
            instrument.Column is { } column
                ? $"Column: {column.Name}, since {Moment.Format(column.InstalledAt, detail.TimeZone)}. Injections: "
                    + $"{detail.Injections}. Rinses: {column.Rinses}."
                : $"Column: none recorded. Injections: {detail.Injections}."
        );
        var failures = string.Join(' ', instrument.Suitability?.Failures ?? []);
        Print.Line($"Suitability: {Format(instrument.Suitability) ?? "not judged yet"}. {failures}".TrimEnd());
        Print.Line(
            $"Check sample: {limits.CheckSample}. Ladder's life: {Limit(limits.CalibrationDays, "days")}. "
                + $"Silence: {Limit(limits.SilenceHours, "hours")}. Column's life: "
                + $"{Limit(limits.MostInjections, "injections")}."
        );
        Section(
            detail.Calibrations,
            new("Latest ladder", one => one.File),
            new("Method", one => one.Setup),
            new("Acquired", one => Moment.Format(one.AcquiredAt, one.TimeZone)),
            new("Expires", one => Moment.Format(one.ExpiresAt, one.TimeZone)),
            new("State", one => one switch
                {
                    { PredatesColumn: true } => "from an earlier column",
                    { IsExpired: true } => "expired",
                    _ => "valid",
                })
        );
        Section(
            detail.Maintenance,
            new("Maintenance", one => Moment.Format(one.At, detail.TimeZone)),
            new("Kind", one => ResultJson.Spell(one.Kind)),
            new("By", one => one.Actor),
            new("Note", one => one.Note),
            new("Charts", one => one.RestartsCharts ? "restarted" : null)
        );
        foreach (var alert in detail.Alerts.Where(alert => alert.IsOpen))
            Print.Line($"\n{Format(alert)}");
    }

    public static void Charts(ChartList list)
    {
        if (list.Charts.Count == 0)
            Print.Line(
                $"{list.Instrument} has no charts yet. They come from ladders, flow markers and the check "
                    + "sample's named peaks."
            );
        foreach (var setup in list.Charts.GroupBy(chart => chart.Setup))
        {
            Print.Line($"{list.Instrument}: {setup.Key}\n");
            Print.Table(
                [.. setup],
                new("Chart", chart => chart.Title),
                new("Points", chart => chart.Chart.Points.Count, "0"),
                Value("Baseline", chart => chart.Centre),
                Value("SD", chart => chart.StandardDeviation),
                Value("Latest", chart => chart.Points[^1].Value),
                Value("Smoothed", chart => chart.Points[^1].Smoothed),
                Value("Lower limit", chart => chart.SmoothedLimits?.Lower),
                Value("Upper limit", chart => chart.SmoothedLimits?.Upper),
                new Column<InstrumentChart>("State", chart => chart.Chart switch
                    {
                        { Signal: { } signal } => ResultJson.Spell(signal),
                        { Centre: null } =>
                            $"needs {ControlChart.BaselinePoints - chart.Chart.Points.Count} more for limits",
                        _ => "in control",
                    })
            );
            Print.Line();
        }
    }

    public static void Alerts(AlertList list) =>
        Print.Line(
            list.Alerts.Count == 0
                ? "No alert is open."
                : string.Join(
                    "\n\n",
                    list.Alerts.Select(one => $"{one.Instrument}, at {one.Site}. {Format(one.Alert)}")
                )
        );

    private static string Format(Alert alert) =>
        $"Alert {alert.Number} ({alert.Category ?? ResultJson.Spell(alert.Kind)}), "
        + $"raised {Moment.Format(alert.RaisedAt)} UTC"
        + (alert.ClearedAt is null ? "" : $", cleared {Moment.Format(alert.ClearedAt)}")
        + $"\n  {alert.Message}"
        + (alert.Acknowledgement is { } seen ? $"\n  Acknowledged by {seen.Actor}: {seen.Reason}" : "");

    private static string? Format(SuitabilityView? verdict) =>
        verdict switch
        {
            null => null,
            { Passed: true } => "passed",
            _ => "failed",
        };

    private static Column<InstrumentChart> Value(string heading, Func<ControlChart, double?> read) =>
        new(
            heading,
            chart =>
                read(chart.Chart)
                    ?.ToString(
                        chart.Measure switch
                        {
                            ChartMeasure.Plates => "0",
                            ChartMeasure.Index => "0.00",
                            _ => "0.000",
                        },
                        CultureInfo.InvariantCulture
                    ),
            IsNumber: true
        );

    private static void Section<T>(IReadOnlyList<T> rows, params Column<T>[] columns)
    {
        if (rows.Count > 0)
            Print.Line();
        Print.Table(rows, columns);
    }
}
