using MassTransit;
using Retention.Hosting;
using Retention.Instruments.Calibrating;

namespace Retention.Instruments;

/// <summary>The Orleans silo: one grain for each instrument.</summary>
public sealed class InstrumentsService() : Service(Name)
{
    internal const string Name = "instruments";

    public override bool HostsGrains => true;

    public override void AddConsumers(IRegistrationConfigurator bus) => bus.AddConsumer<ApplyCalibrationConsumer>();
}
