using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Npgsql;
using Retention.Hosting.Bus;
using Retention.Hosting.Cluster;
using Retention.Science;
using Retention.Store;
using Retention.Store.Content;

namespace Retention.Hosting.Operation;

/// <summary>
/// The health checks behind <c>/health/ready</c>. Each answer asks the database, S3, broker and cluster afresh.
/// </summary>
/// <remarks>"Degraded" means that something is away, but the process can take work meanwhile.</remarks>
internal sealed class Readiness(IHostApplicationLifetime lifetime)
{
    // MassTransit registers a check of its own, which this tag keeps out of the answer.
    private const string Tag = "retention";
    private const string Process = "process";

    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(8);

    public bool HasStarted { get; set; }

    private bool IsRunning => HasStarted && !lifetime.ApplicationStopping.IsCancellationRequested;

    /// <summary>Call this once the bus and the cluster have been added.</summary>
    public static void AddChecks(IServiceCollection container, IReadOnlyList<Service> services)
    {
        var checks = container.AddSingleton<Readiness>().AddHealthChecks();
        void Add(string name, HealthStatus otherwise, Func<IServiceProvider, CancellationToken, Task<bool>> isWell) =>
            checks.Add(new(name, provider => new Check(token => isWell(provider, token)), otherwise, [Tag], Timeout));
        bool Has<T>() => container.Any(service => service.ServiceType == typeof(T));

        Add(Process, HealthStatus.Unhealthy, (provider, _) =>
            Task.FromResult(provider.GetRequiredService<Readiness>().IsRunning)
        );
        Add("database", HealthStatus.Unhealthy, IsDatabaseWritableAsync);
        foreach (var service in services.Where(service => service.HealthCheckName is not null))
            Add(service.HealthCheckName!, HealthStatus.Degraded, service.IsWellAsync);
        if (Has<BrokerProbe>())
            Add(
                "broker",
                services.All(service => service.NeedsBroker) ? HealthStatus.Unhealthy : HealthStatus.Degraded,
                IsBrokerUpAsync
            );
        if (Has<S3Bucket>())
            Add("s3", HealthStatus.Degraded, IsS3UpAsync);
        if (Has<SiloList>())
            Add("cluster", HealthStatus.Degraded, async (provider, _) =>
                await provider.GetRequiredService<SiloList>().CountAsync() > 0
            );
    }

    public void Map(WebApplication app)
    {
        var options = new HealthCheckOptions
        {
            Predicate = check => check.Tags.Contains(Tag) && (IsRunning || check.Name == Process),
            ResponseWriter = WriteAsync,
        };
        app.MapHealthChecks("/health/ready", options)
            .WithMetadata(new Microsoft.AspNetCore.Routing.HttpMethodMetadata([HttpMethods.Get]))
            .AllowAnonymous();
        app.MapGet("/health/live", Live).AllowAnonymous().ExcludeFromDescription();
    }

    private static IResult Live() => Results.Text("Alive");

    private static Task WriteAsync(HttpContext http, HealthReport report) =>
        http.Response.WriteAsJsonAsync(
            new
            {
                Status = NameOf(report.Status),
                Checks = report.Entries.ToDictionary(check => check.Key, check => NameOf(check.Value.Status)),
            },
            ResultJson.Options
        );

    private static string NameOf(HealthStatus status) =>
        status switch
        {
            HealthStatus.Healthy => "ready",
            HealthStatus.Degraded => "degraded",
            _ => "not-ready",
        };

    // A standby answers too, but cannot take a file.
    private static Task<bool> IsDatabaseWritableAsync(IServiceProvider provider, CancellationToken cancellationToken) =>
        provider
            .GetRequiredService<NpgsqlDataSource>()
            .CreateCommand("select current_setting('transaction_read_only') = 'off'")
            .ValueAsync<bool>(cancellationToken);

    private static async Task<bool> IsS3UpAsync(IServiceProvider provider, CancellationToken cancellationToken)
    {
        try
        {
            await S3Startup.AskBucketAsync(provider.GetRequiredService<ContentStore>(), cancellationToken);
            return true;
        }
        catch (ContentUnavailableException)
        {
            return false;
        }
    }

    private static async Task<bool> IsBrokerUpAsync(IServiceProvider provider, CancellationToken cancellationToken) =>
        await provider.GetRequiredService<BrokerProbe>().IsUpAsync(cancellationToken)
        && provider.GetRequiredService<IBusControl>().CheckHealth().Status == BusHealthStatus.Healthy;

    private sealed class Check(Func<CancellationToken, Task<bool>> isWell) : IHealthCheck
    {
        public async Task<HealthCheckResult> CheckHealthAsync(
            HealthCheckContext context,
            CancellationToken cancellationToken = default
        ) =>
            await isWell(cancellationToken).WaitAsync(cancellationToken)
                ? HealthCheckResult.Healthy()
                : new(context.Registration.FailureStatus);
    }
}
