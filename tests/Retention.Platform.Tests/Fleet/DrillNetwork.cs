using System.Net;
using Npgsql;

namespace Retention.Platform.Tests.Fleet;

/// <summary>The links of a drill: from the services to PostgreSQL and RabbitMQ, and from the agent to the Gateway.</summary>
internal sealed class DrillNetwork : IAsyncDisposable
{
    private readonly RunningFleet fleet;
    private readonly NetworkLink database;
    private readonly NetworkLink broker;
    private NetworkLink? gateway;

    /// <summary>Sends a fleet that has not started through the links, and tells it of the standby.</summary>
    public DrillNetwork(RunningFleet fleet, RunningDatabase standby)
    {
        this.fleet = fleet;
        database = new NetworkLink(fleet.Database.Port);
        broker = new NetworkLink(fleet.Broker.Url.Port);
        var hosts = new NpgsqlConnectionStringBuilder(fleet.Database.ConnectionString)
        {
            Host = $"127.0.0.1:{database.Port},127.0.0.1:{standby.Port}",
        };
        fleet.Variables["RETENTION_DATABASE"] = hosts.ConnectionString;
        fleet.Variables["RETENTION_BROKER"] = new UriBuilder(fleet.Broker.Url) { Port = broker.Port }
            .Uri
            .AbsoluteUri;
    }

    /// <summary>The Gateway's address for the agent.</summary>
    public Uri GatewayUrl => new UriBuilder(fleet.Url) { Port = Gateway.Port }.Uri;

    private NetworkLink Gateway => gateway ??= new NetworkLink(fleet.Url.Port);

    private NetworkLink[] Links => [database, broker, Gateway];

    public Task CutAsync()
    {
        Array.ForEach(Links, link => link.Cut());
        return Task.CompletedTask;
    }

    /// <param name="outlastsTimeouts">Whether to wait until the API and the health check have given up.</param>
    public async Task MendAsync(bool outlastsTimeouts)
    {
        await Until.TrueAsync(() => Task.FromResult(database.HasDropped && Gateway.HasDropped));
        if (outlastsTimeouts)
        {
            var answer = fleet.Admin.SendAsync(HttpMethod.Get, "runs");
            await fleet["gateway"].ReportsAsync(HttpStatusCode.ServiceUnavailable, "not-ready");
            (await answer).Refused(HttpStatusCode.ServiceUnavailable);
        }
        foreach (var link in Links)
            await link.MendAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await database.DisposeAsync();
        await broker.DisposeAsync();
        if (gateway is not null)
            await gateway.DisposeAsync();
    }
}
