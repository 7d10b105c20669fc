using System.Net;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Contracts.Instruments;
using Retention.Platform.Tests.Access;

namespace Retention.Platform.Tests.Fleet;

/// <summary>The drill's failover, to a real standby that lacks runs which were acknowledged and signed.</summary>
internal sealed class DrillFailover(RunningFleet fleet, RunningDatabase standby, Senders senders)
{
    private ApiCaller Api => fleet.Admin;

    /// <summary>Gives what happened, in words.</summary>
    /// <param name="doomed">Files that are new, and are sent once the standby has stopped following.</param>
    /// <param name="arriving">Files that are sent as the primary dies.</param>
    /// <param name="losesSilo">Whether a silo joins in the time that is lost.</param>
    public async Task<string> RunAsync(List<Injection> doomed, List<Injection> arriving, bool losesSilo)
    {
        using var browser = await Cookies.SignInAsync(Api);
        await using var replication = new NetworkLink(fleet.Database.Port);
        await standby.StartAsStandbyAsync(replication.Port);
        replication.Cut();
        await senders.SendAsync(doomed);
        var lostRuns = await IdsOnceReceivedAsync(doomed);
        if (losesSilo)
            await fleet.AddAsync("instruments");
        await Api.PostAsync<CheckpointView>("audit/checkpoints", new { });

        var sending = senders.SendAsync(arriving);
        await fleet.Database.Process.CrashAsync();
        (await Api.SendAsync(HttpMethod.Get, "runs")).Refused(HttpStatusCode.ServiceUnavailable);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await browser.SendAsync(HttpMethod.Get, "/runs")).Status);
        Assert.True(await OwnerSql.ScalarAsync<bool>(standby.ConnectionString, "select pg_promote()"));
        if (losesSilo)
            await RestartSilosAsync();
        await sending;
        await Api.StatusAsync(_ => true);
        var sentAgain = await senders.SendAgainWhatIsMissingAsync();
        Assert.Equal(lostRuns, await IdsOnceReceivedAsync(doomed));
        Assert.Contains("The server lacks", senders.Agent.Log);

        var loss = await CheckReportAsync(lostRuns, doomed[0].Instrument.Name);
        return $"Promoted a standby that lacked {loss.StreamCount} streams' last entries. The loss was reported once. "
            + $"The agent sent {doomed.Count(senders.IsWatched)} runs again by itself, and the other senders {sentAgain}";
    }

    private async Task<List<string>> IdsOnceReceivedAsync(List<Injection> injections)
    {
        var keys = injections.Select(injection => injection.Key).ToHashSet();
        var runs = await Until.ValueAsync(
            async () => (await Api.AllRunsAsync()).FindAll(run => keys.Contains($"{run.Instrument}/{run.File}")),
            found => found.Count == keys.Count
        );
        return [.. runs.Select(run => run.Id).Order()];
    }

    // As their supervisor would. One that rejoined before another had looked would raise the table's version again, and
    // that other would then have no cause to end. Starting in turn keeps two cores from missing the silos' probes.
    private async Task RestartSilosAsync()
    {
        var silos = fleet.Members.Where(member => member.Roles.Contains("instruments")).ToList();
        await Until.TrueAsync(() => Task.FromResult(silos.TrueForAll(silo => silo.Process.HasExited)));
        foreach (var silo in silos)
            await silo.StartAsync();
    }

    private async Task<LossView> CheckReportAsync(List<string> lostRuns, string instrument)
    {
        var verified = await Api.PostAsync<Contracts.Audit.Verification>("audit/verification", new VerifyRequest());
        var loss = Assert.Single(verified.Losses);
        Assert.Equal($"loss {loss.Number}", Assert.Single(verified.Findings).Place);
        Assert.Empty(lostRuns.Select(id => $"run/{id}").Except(loss.Streams));
        await fleet["audit"].ReportsAsync(HttpStatusCode.OK, "degraded");
        Assert.Equal(1, (await Api.StatusAsync(_ => true)).OpenLosses);
        await Until.ValueAsync(() => AlertsAsync(instrument), alerts => alerts is [{ ClearedAt: null }]);

        var accepted = await fleet.RunAsync(
            "audit",
            "losses",
            "--accept",
            $"{loss.Number}",
            "--reason",
            "Drill",
            "--json"
        );

        Assert.Equal("Drill", (string?)accepted.Json()["losses"]![0]!["acceptance"]!["reason"]);
        await Until.ValueAsync(() => AlertsAsync(instrument), alerts => alerts is [{ ClearedAt: not null }]);
        return loss;
    }

    private async Task<List<Alert>> AlertsAsync(string instrument)
    {
        var list = await Api.GetAsync<AlertList>($"alerts?instrument={instrument}");
        return [.. list.Alerts.Select(one => one.Alert).Where(alert => alert.Category == Alert.LostEvents)];
    }
}
