using MassTransit;
using Retention.Hosting;

namespace Retention.PeakProcessing;

/// <summary>Integrates the peaks of acquired runs.</summary>
public sealed class PeakProcessingService() : Service(Name)
{
    internal const string Name = "peak-processing";

    public override void AddConsumers(IRegistrationConfigurator bus) => bus.AddConsumer<IntegrateRunConsumer>();
}
