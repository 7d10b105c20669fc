using MassTransit;
using Retention.Hosting;
using Retention.IndexCalculation.Indexing;

namespace Retention.IndexCalculation;

/// <summary>Indexes and names the peaks of integrated runs.</summary>
public sealed class IndexCalculationService() : Service(Name)
{
    internal const string Name = "index-calculation";

    public override void AddConsumers(IRegistrationConfigurator bus)
    {
        bus.AddConsumer<IndexRunConsumer>();
        bus.AddConsumer<WakeSamplesConsumer>();
    }
}
