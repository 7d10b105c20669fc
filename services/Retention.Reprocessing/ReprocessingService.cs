using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Streams;
using Retention.Hosting;
using Retention.Reprocessing.Coordinating;
using Retention.Reprocessing.Working;

namespace Retention.Reprocessing;

/// <summary>
/// Works through batches. Each of its processes both coordinates and works, and none holds anything that another lacks.
/// </summary>
public sealed class ReprocessingService() : Service(Name)
{
    private const string Name = "reprocessing";

    internal static string Actor { get; } = Actors.Service(Name);

    public override bool CallsGrains => true;

    public override void AddServices(WebApplicationBuilder builder) =>
        builder
            .Services.AddSingleton<Coordinator>()
            .AddSingleton(new LowPriorityScheduler(builder.Configuration))
            .AddSingleton<DatabaseThrottle>()
            .AddSingleton<LadderLookupLoader>()
            .AddSingleton<BatchChunkWorker>()
            .AddHostedService<StalledBatchJob>();

    public override void AddConsumers(IRegistrationConfigurator bus)
    {
        bus.AddConsumer<AdvanceBatchConsumer>();
        bus.AddConsumer<ProcessPortionConsumer, ProcessPortionConsumer.Queue>();
    }
}
