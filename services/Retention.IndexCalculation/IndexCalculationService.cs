using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Hosting;
using Retention.IndexCalculation.Indexing;
using Retention.IndexCalculation.Sequences;

namespace Retention.IndexCalculation;

/// <summary>Indexes and names the peaks of integrated runs, and quantifies and judges their sequences.</summary>
public sealed class IndexCalculationService() : Service(Name)
{
    internal const string Name = "index-calculation";

    public override bool CallsGrains => true;

    public override void AddServices(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<SequenceCheckCache>().AddHostedService<StaleSequenceJob>();

    public override void AddConsumers(IRegistrationConfigurator bus)
    {
        bus.AddConsumer<IndexRunConsumer>();
        bus.AddConsumer<WakeSamplesConsumer>();
        bus.AddConsumer<EvaluateSequenceConsumer>();
    }
}
