using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Npgsql;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Retention.Hosting.Operation;

/// <summary>
/// Traces, metrics and logs. They leave the process only when OTEL_EXPORTER_OTLP_ENDPOINT names a collector.
/// </summary>
public static class Telemetry
{
    public const string Name = "Retention";

    public static ActivitySource Source { get; } = new(Name);

    public static Meter Meter { get; } = new(Name);

    internal static void AddTelemetry(
        this WebApplicationBuilder builder,
        PlatformSettings settings,
        IReadOnlyList<Service> services
    )
    {
        AddConsole(builder.Logging, builder.Configuration["LOG_FORMAT"] ?? (settings.IsFleet ? "json" : "text"))
            .Configure(logs =>
                logs.ActivityTrackingOptions = ActivityTrackingOptions.TraceId | ActivityTrackingOptions.SpanId
            )
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("Retention", LogLevel.Information)
            // A failed start is reported once, in plain words, by the command line.
            .AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.Critical)
            // Advice on garbage collection and pauses, which is meant for silos that do heavy work. Ours do none.
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Scheduler", LogLevel.Error)
            // Every process would repeat every two seconds that no silo is up. Readiness and a gauge say so.
            .AddFilter("Orleans.Messaging.GatewayManager", LogLevel.Error)
            // A probe asks every few seconds, and its answer already names the check that failed.
            .AddFilter("Microsoft.Extensions.Diagnostics.HealthChecks", LogLevel.Critical)
            .AddConfiguration(builder.Configuration.GetSection("Logging"));
        var telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource
                    .AddService(services is [var only] ? $"retention-{only.Role}" : "retention")
                    .AddAttributes([new("retention.roles", string.Join(' ', services.Select(service => service.Role)))])
                    // Last, so that OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES overrule the above.
                    .AddEnvironmentVariableDetector()
            )
            .WithTracing(tracing =>
                tracing
                    .SetSampler(new ParentBasedSampler(new WorkOnly()))
                    .AddSource(Name, "MassTransit", "Microsoft.Orleans.Application")
                    .AddAspNetCoreInstrumentation(web =>
                        web.Filter = http => !http.Request.Path.StartsWithSegments("/health")
                    )
            );
        if (string.IsNullOrEmpty(builder.Configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return;
        telemetry
            .WithTracing(tracing => tracing.AddNpgsql())
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Name, "MassTransit", "Npgsql")
                    .AddAspNetCoreInstrumentation()
                    .AddRuntimeInstrumentation()
            )
            .WithLogging()
            .UseOtlpExporter();
    }

    private static ILoggingBuilder AddConsole(ILoggingBuilder logging, string format) =>
        format switch
        {
            "json" => logging.AddJsonConsole(console =>
            {
                console.IncludeScopes = true;
                console.UseUtcTimestamp = true;
                console.TimestampFormat = "O";
            }),
            "text" => logging.AddSimpleConsole(console =>
            {
                console.SingleLine = true;
                console.UseUtcTimestamp = true;
                console.TimestampFormat = "yyyy-MM-dd HH:mm:ss ";
            }),
            _ => throw new Science.InputException($"RETENTION_LOG_FORMAT takes json or text, not '{format}'."),
        };

    // Sweeps and heartbeats would each start a trace of one statement, every second, for ever.
    private sealed class WorkOnly : Sampler
    {
        public override SamplingResult ShouldSample(in SamplingParameters samplingParameters) =>
            new(samplingParameters.Kind != ActivityKind.Client);
    }
}
