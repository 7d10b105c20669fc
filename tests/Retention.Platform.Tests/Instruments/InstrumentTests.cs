using System.Net;
using System.Text;
using Retention.Contracts.Accounts;
using Retention.Contracts.Api;
using Retention.Contracts.Instruments;
using Retention.Science;
using Retention.Science.Instruments;
using Retention.Science.Methods;
using Retention.Science.Simulation;

namespace Retention.Platform.Tests.Instruments;

public sealed class InstrumentTests(SharedServer server)
{
    private readonly SimulatedRuns gc = new(SharedServer.Unique("gc"), Seed: 1);

    [Fact]
    public async Task A_failing_column_raises_an_alert_that_closes_once_it_is_replaced_and_acknowledged()
    {
        var running = await server.GetAsync();
        var api = await server.AdminAsync();
        Assert.Empty((await gc.SendDayAsync(api, checks: 20)).Alerts);

        var worn = await gc.SendAsync(api, 21, wear: 4);
        var alert = (await gc.UntilAsync(api, detail => detail.Alerts.Any(IsOfIndex))).Alerts.Single(IsOfIndex);
        Assert.Equal((AlertKind.Drift, worn.Id), (alert.Kind, alert.RunId));
        Assert.Contains("Index of carvone", alert.Message);
        Assert.Matches(
            "Index of carvone +21 .* outlier",
            (await running.RunAsync("instrument", "charts", gc.Name)).Output
        );

        (await running.RunAsync("instrument", "column", gc.Name, "DB-5 no. 2", "--json")).Json();
        var replaced = await api.GetAsync<InstrumentDetail>(gc.Path);
        Assert.Equal(0, replaced.Injections);
        Assert.True(replaced.Alerts.Single(IsOfIndex) is { ClearedAt: not null, IsOpen: true });
        Assert.Contains(
            "earlier column",
            replaced.Alerts.Single(one => one.Kind == AlertKind.CalibrationExpired).Message
        );

        (
            await running.RunAsync(
                "alert",
                "acknowledge",
                gc.Name,
                $"{alert.Number}",
                "--reason",
                "Column replaced",
                "--json"
            )
        ).Json();
        Assert.DoesNotContain((await api.GetAsync<AlertList>($"alerts?instrument={gc.Name}")).Alerts, one =>
            IsOfIndex(one.Alert)
        );
        var last = (await api.GetAsync<HistoryPage>($"{gc.Path}/history")).Events[^1];
        Assert.Equal(("alert-acknowledged", "admin", "Column replaced"), (last.Type, last.Actor, last.Reason));
    }

    [Theory]
    [InlineData("void")]
    [InlineData("labels")]
    public async Task A_run_that_is_voided_or_relabelled_leaves_the_charts_and_still_counts_as_an_injection(
        string change
    )
    {
        var api = await server.AdminAsync();
        await gc.SendDayAsync(api, checks: 5);
        var wrongVial = (await api.SettledAsync(gc.SendAsync(api, 6, wear: 30))).Run;
        await gc.UntilAsync(api, detail => detail.Alerts is [{ Message: var text }] && text.Contains("lacks carvone"));

        await api.PostAsync<RunDetail>(
            $"runs/{wrongVial.Id}/{change}",
            change == "void"
                ? new RunChange(wrongVial.Version, "Wrong vial")
                : new CorrectLabels(wrongVial.Version, "Wrong vial", wrongVial.Labels with { Sample = "Lot 7" })
        );

        Assert.Equal(7, (await gc.UntilAsync(api, detail => detail.Alerts is [{ ClearedAt: not null }])).Injections);
        Assert.DoesNotContain(
            (await api.GetAsync<ChartList>($"{gc.Path}/charts")).Charts.SelectMany(chart => chart.Chart.Points),
            point => point.RunId == wrongVial.Id
        );
    }

    [Fact]
    public async Task A_column_counts_its_injections_and_rinses_up_to_its_limit()
    {
        var api = await server.AdminAsync();
        await gc.SendDayAsync(api, checks: 3);
        await api.PostAsync<InstrumentDetail>(
            $"{gc.Path}/column",
            new InstallColumn("used", gc.Start.AddMinutes(2), EarlierInjections: 98)
        );
        var rinse = new RecordMaintenance(MaintenanceKind.Rinse, "Baked out", gc.Start.AddHours(1));
        await api.PostAsync<InstrumentDetail>($"{gc.Path}/maintenance", rinse);
        await api.PostAsync<InstrumentDetail>($"{gc.Path}/maintenance", rinse);

        var detail = await api.PostAsync<InstrumentDetail>(
            $"{gc.Path}/monitoring",
            new ChangeMonitoring("SOP", MostInjections: 100)
        );

        Assert.Equal((100, 1), (detail.Injections, detail.Instrument.Column!.Rinses));
        Assert.Contains(AlertKind.ColumnWorn, detail.Instrument.OpenAlerts);
        (await api.PostAsync($"{gc.Path}/column", new InstallColumn("older", gc.Start))).Refused(
            HttpStatusCode.Conflict
        );
        Assert.Contains(
            "future",
            (await api.PostAsync($"{gc.Path}/column", new InstallColumn("next", gc.Start.AddYears(1)))).Refused(
                HttpStatusCode.UnprocessableEntity
            )
        );
        (await api.PostAsync($"{gc.Path}/monitoring", new ChangeMonitoring("SOP", SilenceHours: -1))).Refused(
            HttpStatusCode.UnprocessableEntity
        );
        (await api.PostAsync($"{gc.Path}/monitoring", new ChangeMonitoring(null, SilenceHours: 1))).Refused(
            HttpStatusCode.UnprocessableEntity
        );
        (await api.PostAsync($"{gc.Path}/alerts/99/acknowledge", new Explanation("Seen"))).Refused(
            HttpStatusCode.NotFound
        );
    }

    [Fact]
    public async Task An_expired_ladder_and_a_failed_suitability_test_raise_alerts_that_later_runs_clear()
    {
        var api = await server.AdminAsync();
        await gc.SendDayAsync(api, checks: 1);
        var method = SimulatedInstrument.Method.ForSample() with
        {
            Suitability = new() { Peaks = [new() { Name = "carvone", MostTailing = 1.07 }] },
        };
        Task JudgeAsync(int injection, double wear) =>
            api.SubmitAsync(
                gc.Name,
                "sst.csv",
                gc.File(injection, false, wear),
                new() { Method = method },
                new(AcquiredAt: gc.Start.AddMinutes(injection))
            );

        await api.PostAsync<InstrumentDetail>($"{gc.Path}/monitoring", new ChangeMonitoring("SOP", CalibrationDays: 1));
        await JudgeAsync(2, wear: 5);
        var failing = await gc.UntilAsync(api, detail => detail.Alerts.Count == 2);
        Assert.Equal([AlertKind.CalibrationExpired, AlertKind.Unsuitable], failing.Instrument.OpenAlerts);
        Assert.Equal(gc.Start.AddDays(1), Assert.Single(failing.Calibrations).ExpiresAt);

        await gc.SendAsync(api, 47 * 60, isLadder: true);
        await JudgeAsync(3, wear: 0);
        Assert.True(
            (await gc.UntilAsync(api, detail => detail.Alerts.All(alert => alert.ClearedAt is not null)))
                .Instrument
                .Suitability!
                .Passed
        );
    }

    [Fact]
    public async Task A_capillarys_flow_mobility_is_charted_from_every_run()
    {
        var api = await server.AdminAsync();
        var method = new Method
        {
            Technique = Technique.Cze,
            Conditions = new() { VoltageKV = 20 },
            Electrophoresis = new()
            {
                TotalLengthCm = 60,
                DetectorLengthCm = 50,
                FlowWindow = new(3.5, 5.5),
            },
        };
        await api.SubmitAsync(
            gc.Name,
            "any.csv",
            "compound,time_min,area\nion,3,10\nmarker,5,20\n"u8.ToArray(),
            new() { Method = method }
        );

        var chart = Assert.Single(
            (
                await Until.ValueAsync(
                    () => api.GetAsync<ChartList>($"{gc.Path}/charts"),
                    list => list.Charts.Count > 0
                )
            ).Charts
        );

        // 60 cm × 50 cm / (20,000 V × 300 s) = 50e-5 cm²/(V s).
        Assert.Equal(ChartMeasure.FlowMobility, chart.Measure);
        Assert.Equal(50, Assert.Single(chart.Chart.Points).Value, 1e-6);
    }

    [Fact]
    public async Task Sites_agree_in_the_index_and_not_in_the_time_and_each_sees_only_its_own()
    {
        var running = await server.GetAsync();
        var api = await server.AdminAsync();
        var sample = SharedServer.Unique("mix_%");
        var sites = new[] { await api.AddSiteAsync(), await api.AddSiteAsync() };
        // The second site's runs take a tenth longer. Its indices are 850 and 852, and the first's 848 and 850.
        foreach (var (site, pace, index) in new[] { (0, 1, 848), (0, 1, 850), (1, 1.1, 850), (1, 1.1, 852) })
        {
            var table =
                $"compound,time_min,carbon\nC8,{pace},8\nx,{pace * (index - 700) / 100},\nC9,{2 * pace},9\nC10,{3 * pace},10\n";
            await api.SubmitAsync(
                $"{gc.Name}-{site}",
                "run.csv",
                Encoding.UTF8.GetBytes(table),
                labels: new(sample),
                site: sites[site]
            );
        }
        var path = $"comparison?sample={Uri.EscapeDataString(sample)}";

        var compared = (
            await Until.ValueAsync(
                () => api.SendAsync(HttpMethod.Get, path),
                reply =>
                    reply.Status == HttpStatusCode.OK
                    && reply.As<Comparison>().Compounds[0].TimeMin.Cells.Sum(cell => cell.Runs) == 4
            )
        ).As<Comparison>();

        var x = Assert.Single(compared.Compounds);
        Assert.Equal(
            [-1, 1],
            x.Index!.Cells.OrderBy(cell => cell.Instrument, StringComparer.Ordinal)
                .Select(cell => Math.Round(cell.Bias, 6))
        );
        Assert.Equal(Math.Sqrt(2), x.Index.RepeatabilitySd!.Value, 1e-6);
        Assert.Equal(Math.Sqrt(3), x.Index.ReproducibilitySd!.Value, 1e-6);
        Assert.True(x.TimeMin.ReproducibilityPercent > 20 * x.Index.ReproducibilityPercent);
        Assert.Matches($"{sites[1]} +2 +851.00", (await running.RunAsync("compare", "--sample", sample)).Output);
        var local = await (await api.AddPersonAsync(new Grant(Role.Analyst, sites[0]))).Api.GetAsync<Comparison>(path);
        Assert.Equal(sites[0], Assert.Single(local.Instruments).Site);
        (await api.SendAsync(HttpMethod.Get, "comparison")).Refused(HttpStatusCode.UnprocessableEntity);
    }

    private static bool IsOfIndex(Alert alert) => alert.Subject.StartsWith("index", StringComparison.Ordinal);
}
