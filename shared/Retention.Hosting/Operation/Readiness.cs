using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;

namespace Retention.Hosting.Operation;

/// <summary>Whether the process can take work: it has started, and its database answers.</summary>
internal sealed class Readiness(NpgsqlDataSource database) : IHealthCheck
{
    public bool HasStarted { get; set; }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        if (!HasStarted)
            return HealthCheckResult.Unhealthy("Starting.");
        await using var command = database.CreateCommand("select 1");
        await command.ExecuteScalarAsync(cancellationToken);
        return HealthCheckResult.Healthy();
    }
}

internal static class HealthRoutes
{
    public static void AddHealth(this WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<Readiness>().AddHealthChecks().AddCheck<Readiness>("store");
        // Being asked while starting is no error.
        Microsoft.Extensions.Logging.FilterLoggingBuilderExtensions.AddFilter(
            builder.Logging, "Microsoft.Extensions.Diagnostics.HealthChecks", Microsoft.Extensions.Logging.LogLevel.None);
    }

    public static void MapHealth(this WebApplication app)
    {
        app.MapHealthChecks("/health/ready").AllowAnonymous();
        app.MapGet("/health/live", () => Results.Text("Alive")).AllowAnonymous().ExcludeFromDescription();
    }
}
