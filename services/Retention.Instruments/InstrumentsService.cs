using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Retention.Hosting;
using Retention.Instruments.Alerting;
using Retention.Instruments.Calibrating;
using Retention.ReadModels.Batches;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Instruments;

/// <summary>The Orleans silo: one grain for each instrument.</summary>
public sealed class InstrumentsService() : Service(Name)
{
    internal const string Name = "instruments";

    public override bool HostsGrains => true;

    public override void AddServices(WebApplicationBuilder builder)
    {
        var mail = MailSettings.Read(builder.Configuration);
        builder
            .Services.AddSingleton<ObservationWriter>()
            .AddSingleton<AlertEvaluator>()
            .AddSingleton<LadderChangePropagator>()
            .AddSingleton<RecheckQueue>()
            .AddHostedService<InstrumentMonitorJob>()
            .AddHostedService<SilenceCheckJob>()
            .AddHostedService<ContentDamageJob>()
            .AddHostedService<LossAlertJob>()
            .AddHostedService<WebhookSender>()
            .AddHostedService(services => new MailSender(
                mail,
                services.GetRequiredService<WebhookQueue>(),
                services.GetRequiredService<EventStore>(),
                services.GetRequiredService<ILogger<MailSender>>()
            ))
            .AddHostedService<LadderRecheckJob>();
    }

    public override void AddConsumers(IRegistrationConfigurator bus) => bus.AddConsumer<ApplyCalibrationConsumer>();
}
