using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Hosting;
using Retention.Hosting.Workers;

namespace Retention.Acquisition;

/// <summary>
/// Reads received files. As the first step of every run, it also looks out for runs that have stalled.
/// </summary>
public sealed class AcquisitionService() : Service(Name)
{
    internal const string Name = "acquisition";

    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddHostedService<StalledRunJob>();

    public override void AddConsumers(IRegistrationConfigurator bus) => bus.AddConsumer<AcquireRunConsumer>();
}
