using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Hosting;
using Retention.Hosting.Audit;
using Retention.ReadModels.Audit;

namespace Retention.Audit;

/// <summary>
/// Signs checkpoints over all streams. It alone holds the key and the checkpoints, so a fleet runs one, on a folder
/// that lasts.
/// </summary>
public sealed class AuditService() : Service(Name)
{
    internal const string Name = "audit";

    public override string HealthCheckName => "checkpoints";

    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton(services => new AuditFolder(
                services.GetRequiredService<PlatformSettings>().DataFolder
            ))
            .AddSingleton<ChangedStreamFinder>()
            .AddSingleton<CheckpointSigner>()
            .AddSingleton<LossFinder>()
            .AddSingleton<LossRecorder>()
            .AddSingleton<CheckpointJob>()
            .AddHostedService(services => services.GetRequiredService<CheckpointJob>());

    public override Task<bool> IsWellAsync(IServiceProvider services, CancellationToken cancellationToken) =>
        services.GetRequiredService<CheckpointJob>().IsWellAsync(cancellationToken);

    public override void AddConsumers(IRegistrationConfigurator bus) => bus.AddConsumer<AuditRequestConsumer>();
}
