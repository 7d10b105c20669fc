using Retention.Contracts.Runs;

namespace Retention.Platform.Tests.Fleet;

public sealed partial class OperationTests
{
    private static async Task AMemoryAlarmShowsInTheStatusAsync(RunningFleet fleet)
    {
        var api = fleet.Admin;
        await api.StatusAsync(status => status.Broker is { IsUp: true, Alarm: null });

        await fleet.Broker.ControlAsync("set_vm_memory_high_watermark", "0");

        await api.StatusAsync(status => status.Broker is { IsUp: true, Alarm: "low on memory", Queues.Count: > 0 });
        var run = await api.SubmitAsync("gc", "alarm.csv", Traces.Sample(6));
        Assert.Contains("RabbitMQ has an alarm: low on memory.", (await fleet.RunAsync("status")).Output);

        await fleet.Broker.ControlAsync("set_vm_memory_high_watermark", "0.9");

        await api.StatusAsync(status => status.Broker is { IsUp: true, Alarm: null });
        Assert.Equal(RunStatus.Complete, (await api.SettledAsync(run.Id)).Run.Status);
    }

    private static async Task OnlySilosWithTheCertificateJoinAsync(
        RunningFleet fleet,
        ClusterCertificates cluster,
        Listener collector
    )
    {
        await IsRefusedAsync(fleet, certificate: "");
        // This one would talk to the cluster, so it is the cluster that refuses.
        await IsRefusedAsync(fleet, cluster.Issue("other.pem", trusted: cluster.Own));

        fleet.Variables[ClusterCertificates.Variable] = cluster.Own;
        fleet.Variables["OTEL_SERVICE_NAME"] = "named-by-the-operator";
        var second = await fleet.AddAsync("instruments");

        await fleet.Admin.StatusAsync(status => status.Silos == 2);
        await collector.HearAsync(heard => Text(heard).Contains("named-by-the-operator"));
        await second.DisposeAsync();
    }

    private static async Task IsRefusedAsync(RunningFleet fleet, string certificate)
    {
        fleet.Variables[ClusterCertificates.Variable] = certificate;
        var starting = fleet.AddAsync("instruments");
        var stranger = fleet.Members[^1].Process;

        // Orleans' words for a failed attempt to join. The silo would go on trying for a minute.
        await Until.TrueAsync(() =>
            Task.FromResult(starting.IsCompleted || stranger.Log.Contains("Failed to get ping responses"))
        );

        Assert.False(starting.IsCompleted, stranger.Log);
        Assert.Equal(1, (await fleet.Admin.GetAsync<Contracts.Api.PlatformStatus>("status")).Silos);
        await stranger.CrashAsync();
        await Assert.ThrowsAnyAsync<Exception>(() => starting);
    }
}
