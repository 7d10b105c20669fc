using System.Diagnostics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Retention.Hosting.Operation;

/// <summary>Traces, metrics and logs. They leave the process only when OTEL_EXPORTER_OTLP_ENDPOINT names a collector.</summary>
public static class Telemetry
{
    public const string Name = "Retention";

    public static ActivitySource Source { get; } = new(Name);

    internal static void AddTelemetry(this WebApplicationBuilder builder, IReadOnlyList<Service> services)
    {
        builder.Logging.AddSimpleConsole(console => console.SingleLine = true)
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Retention", LogLevel.Information)
            // A failed start is reported once, in plain words, by the command line.
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            // Advice on garbage collection and pauses, which is meant for silos that do heavy work. Ours do none.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddConfiguration(builder.Configuration.GetSection("Logging"));
        var telemetry = builder.Services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService(services is [var only] ? $"retention-{only.Role}" : "retention"))
            .WithTracing(tracing => tracing.AddSource(Name, "MassTransit", "Microsoft.Orleans.Application")
                .AddAspNetCoreInstrumentation(web => web.Filter = http => !http.Request.Path.StartsWithSegments("/health")));
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;
        telemetry
            .WithTracing(tracing => tracing.AddNpgsql())
            .WithMetrics(metrics => metrics.AddMeter(Name, "MassTransit", "Npgsql").AddAspNetCoreInstrumentation().AddRuntimeInstrumentation())
            .WithLogging()
            .UseOtlpExporter();
    }
}
