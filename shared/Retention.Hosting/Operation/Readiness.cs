using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Npgsql;
using Retention.Hosting.Bus;
using Retention.Hosting.Cluster;
using Retention.Science;

namespace Retention.Hosting.Operation;

internal enum Health
{
    Ready,

    /// <summary>Something is away, but the process can take work meanwhile.</summary>
    Degraded,
    NotReady,
}

/// <summary>
/// Whether the process can take work now. Each answer asks the database, the broker and the cluster afresh.
/// </summary>
internal sealed class Readiness(IServiceProvider provider, IReadOnlyList<Service> services)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(8);

    public bool HasStarted { get; set; }

    public void Map(WebApplication app)
    {
        app.MapGet("/health/ready", AnswerAsync).AllowAnonymous().ExcludeFromDescription();
        app.MapGet("/health/live", () => Results.Text("Alive")).AllowAnonymous().ExcludeFromDescription();
    }

    private static async Task<Health> CheckAsync(Func<CancellationToken, Task<bool>> isWell, Health otherwise)
    {
        using var timeout = new CancellationTokenSource(Timeout);
        try
        {
            return await isWell(timeout.Token).WaitAsync(timeout.Token) ? Health.Ready : otherwise;
        }
        catch (Exception away) when (away is NpgsqlException || Workers.Faults.IsTransient(away))
        {
            return otherwise;
        }
    }

    private async Task<IResult> AnswerAsync()
    {
        var isRunning =
            HasStarted
            && !provider.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.IsCancellationRequested;
        var asked = new Dictionary<string, Task<Health>>
        {
            ["process"] = Task.FromResult(isRunning ? Health.Ready : Health.NotReady),
        };
        if (isRunning)
            asked["database"] = CheckAsync(DatabaseAsync, Health.NotReady);
        if (isRunning && provider.GetService<BrokerProbe>() is { } broker)
        {
            asked["broker"] = CheckAsync(
                async stop =>
                    await broker.IsUpAsync(stop)
                    && provider.GetRequiredService<IBusControl>().CheckHealth().Status == BusHealthStatus.Healthy,
                services.All(service => service.NeedsBroker) ? Health.NotReady : Health.Degraded
            );
        }
        if (isRunning && provider.GetService<SiloList>() is { } silos)
            asked["cluster"] = CheckAsync(async _ => await silos.CountAsync() > 0, Health.Degraded);

        var status = (await Task.WhenAll(asked.Values)).Max();
        return Results.Json(
            new { Status = status, Checks = asked.ToDictionary(check => check.Key, check => check.Value.Result) },
            ResultJson.Options,
            statusCode: status == Health.NotReady ? StatusCodes.Status503ServiceUnavailable : StatusCodes.Status200OK
        );
    }

    // A standby answers too, but cannot take a file.
    private async Task<bool> DatabaseAsync(CancellationToken cancellationToken)
    {
        await using var command = provider
            .GetRequiredService<NpgsqlDataSource>()
            .CreateCommand("select current_setting('transaction_read_only') = 'off'");
        return await command.ExecuteScalarAsync(cancellationToken) is true;
    }
}
