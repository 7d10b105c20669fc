using System.Net.Security;
using MassTransit;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.ReadModels.Fleet;
using Retention.Store.Outbox;

namespace Retention.Hosting.Bus;

/// <summary>
/// Joins the services: through RabbitMQ where there is a broker, and else through MassTransit's mediator.
/// </summary>
internal static class BusSetup
{
    // Steps wait on the database about as long as they compute.
    private static readonly int LiveHandlers = 2 * Environment.ProcessorCount;

    // The broker confirms a whole portion for little more than the price of one message.
    private const int BrokerPortion = 200;

    public static void AddBus(
        this WebApplicationBuilder builder,
        PlatformSettings settings,
        IReadOnlyList<Service> services
    )
    {
        if (settings.Broker is { } broker)
        {
            builder.Services.AddMassTransit(bus => UseRabbitMq(bus, broker, services));
            builder.Services.AddSingleton(provider => new BrokerProbe(
                broker,
                provider.GetRequiredService<QueueNames>()
            ));
            builder.Services.Configure<MassTransitHostOptions>(options =>
            {
                options.WaitUntilStarted = services.Any(service => service.NeedsBroker);
                options.ConsumerStopTimeout = OutboxRelay.DrainTimeout;
                options.StopTimeout = 1.5 * OutboxRelay.DrainTimeout;
            });
            AddRelay<IBus>(
                builder,
                new RelayShape(Lane.Live, Workers: 1, BrokerPortion),
                new RelayShape(Lane.Bulk, Workers: 1, BrokerPortion)
            );
            return;
        }

        // The in-memory transport would lose messages in a crash. The mediator returns only after the consumers, so the
        // outbox's row outlives the work; each worker takes one row, so that slow work holds up nothing else.
        builder.Services.AddMediator(mediator =>
        {
            foreach (var service in services)
                service.AddConsumers(mediator);
        });
        AddRelay<MassTransit.Mediator.IMediator>(
            builder,
            new RelayShape(Lane.Live, LiveHandlers, Portion: 1),
            new RelayShape(Lane.Bulk, Environment.ProcessorCount, Portion: 1)
        );
    }

    private static void AddRelay<TEndpoint>(WebApplicationBuilder builder, params RelayShape[] shapes)
        where TEndpoint : IPublishEndpoint =>
        builder.Services.AddHostedService(services => new OutboxRelay(
            shapes,
            services.GetRequiredService<OutboxTable>(),
            services.GetRequiredService<OutboxSignal>(),
            services.GetRequiredService<TEndpoint>(),
            services.GetRequiredService<ILogger<OutboxRelay>>()
        ));

    private static void UseRabbitMq(IBusRegistrationConfigurator bus, Uri broker, IReadOnlyList<Service> services)
    {
        bus.DisableUsageTelemetry();
        bus.SetEndpointNameFormatter(new KebabCaseEndpointNameFormatter("retention"));
        foreach (var service in services)
            service.AddConsumers(bus);
        bus.AddConfigureEndpointsCallback(
            (context, queue, endpoint) =>
            {
                context.GetRequiredService<BrokerProbe>().OwnQueues.Add(queue);
                // A fault that outlasts this is left to the sweeps, which read from the store what is still to do.
                endpoint.UseMessageRetry(retry =>
                    retry.Exponential(
                        10,
                        TimeSpan.FromMilliseconds(100),
                        TimeSpan.FromSeconds(5),
                        TimeSpan.FromMilliseconds(200)
                    )
                );
                endpoint.DiscardFaultedMessages();
                endpoint.PublishFaults = false;
                ((IRabbitMqReceiveEndpointConfigurator)endpoint).SetQuorumQueue();
            }
        );
        bus.UsingRabbitMq(
            (context, rabbit) =>
            {
                rabbit.Host(broker, host =>
                {
                    // MassTransit would accept a certificate that no authority vouches for.
                    if (broker.Scheme == "amqps")
                    {
                        host.UseSsl(tls =>
                        {
                            tls.ServerName = broker.IdnHost;
                            tls.EnforcePolicyErrors(
                                SslPolicyErrors.RemoteCertificateChainErrors
                                    | SslPolicyErrors.RemoteCertificateNameMismatch
                            );
                        });
                    }
                });
                rabbit.PrefetchCount = 4 * LiveHandlers;
                rabbit.ConcurrentMessageLimit = LiveHandlers;
                // Nobody listens for the base types, and each would be one more exchange for every message to pass.
                rabbit.Publish<Message>(type => type.Exclude = true);
                rabbit.Publish<BulkMessage>(type => type.Exclude = true);
                rabbit.Publish<RunMessage>(type => type.Exclude = true);
                rabbit.ConfigureEndpoints(context);
            }
        );
    }
}
