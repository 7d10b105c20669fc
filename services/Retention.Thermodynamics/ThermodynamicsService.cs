using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Hosting;
using Retention.Thermodynamics.Refitting;

namespace Retention.Thermodynamics;

/// <summary>Keeps every open study fitted to the runs that its rule selects.</summary>
public sealed class ThermodynamicsService() : Service(Name)
{
    internal const string Name = "thermodynamics";

    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<StudyFitter>().AddSingleton<Debouncer>().AddHostedService<Refitter>();

    public override void AddConsumers(IRegistrationConfigurator bus) => bus.AddConsumer<RefitStudiesConsumer>();
}
