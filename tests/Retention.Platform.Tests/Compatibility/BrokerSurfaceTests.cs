using System.Reflection;
using MassTransit;
using MassTransit.Configuration;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Audit;
using Retention.Contracts.Streams;
using Retention.Hosting;
using Retention.Hosting.Bus;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>Messages that wait in a broker during an upgrade still reach their consumers.</summary>
public sealed class BrokerSurfaceTests
{
    // These go over the bus directly, so they do not derive from Message. AuditScope is a field of SignExport.
    private static readonly Type[] AuditMessages =
    [
        typeof(TakeCheckpoint),
        typeof(AdoptKey),
        typeof(SignLossAcceptance),
        typeof(ChainState),
        typeof(ReadCheckpoints),
        typeof(CheckpointLines),
        typeof(SignExport),
        typeof(SignedManifest),
        typeof(AuditScope),
    ];

    // The broker routes by a message's full name.
    [Fact]
    public void Messages_keep_their_names_and_fields()
    {
        var outboxMessages = typeof(Message)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Message)) && !type.IsAbstract);

        Promises.Hold("messages", outboxMessages.Concat(AuditMessages).SelectMany(NameAndFields));
    }

    /// <summary>
    /// The names come from the product's own wiring. The bus is never started, so no broker is needed.
    /// </summary>
    [Fact]
    public async Task Queues_keep_their_names_and_messages()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        var settings = new PlatformSettings
        {
            DataFolder = "",
            Urls = "",
            Broker = new("amqp://127.0.0.1"),
        };
        builder.AddBus(settings, Cli.Server.Roles.All());
        await using var services = builder.Services.BuildServiceProvider();
        var context = services.GetRequiredService<IBusRegistrationContext>();

        Promises.Hold(
            "queues",
            from consumer in services.GetServices<IConsumerRegistration>()
            let queue = consumer.GetDefinition(context).GetEndpointName(context.EndpointNameFormatter)
            from contract in consumer.Type.GetInterfaces()
            where contract.IsGenericType && contract.GetGenericTypeDefinition() == typeof(IConsumer<>)
            select $"{queue}: {contract.GenericTypeArguments[0].FullName}"
        );
    }

    private static IEnumerable<string> NameAndFields(Type type) =>
        type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Select(property => $"{type.FullName} {property.Name}: {property.PropertyType}")
            .Append(type.FullName!);
}
