using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;
using Orleans.Serialization;
using Retention.Contracts.Streams;
using Retention.Science;

namespace Retention.Hosting.Cluster;

/// <summary>
/// Gives the process its way to the grains: as the only silo, as one of a fleet's, or as their client.
/// </summary>
internal static class ClusterSetup
{
    /// <summary>
    /// How often silos probe each other, and how often everyone reads the table. Three missed probes declare a silo
    /// dead.
    /// </summary>
    public static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Grains do no heavy work, so a call that takes longer went to a dead silo. Every call can be repeated.
    /// </summary>
    public static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(10);

    // A silo that the others refuse gives up after this, and says why. Dead silos are recognised well within it.
    private static readonly TimeSpan MaxJoinTime = TimeSpan.FromMinutes(1);

    public static void AddCluster(
        this WebApplicationBuilder builder,
        PlatformSettings settings,
        IReadOnlyList<Service> services
    )
    {
        if (!services.Any(service => service.HostsGrains || service.CallsGrains))
            return;
        // Grains speak the store's JSON, so that Science and Contracts need no second serialiser's attributes.
        builder.Services.AddSerializer(serializer =>
            serializer.AddJsonSerializer(
                type => !type.IsInterface && type.Namespace?.StartsWith("Retention.", StringComparison.Ordinal) == true,
                StoredJson.Options
            )
        );
        if (!settings.IsFleet)
        {
            // Its membership is in memory, so after a crash there is no dead self to wait for.
            builder.UseOrleans(silo =>
                silo.UseLocalhostClustering(siloPort: Ports.Free(IPAddress.Loopback), gatewayPort: 0)
                    .AddActivityPropagation()
            );
            return;
        }

        builder
            .Services.AddSingleton<PostgresMembership>()
            .AddSingleton<SiloList>()
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "retention");
        var certificate = ClusterTls.Read(builder.Configuration);
        if (services.Any(service => service.HostsGrains))
            builder.UseOrleans(silo => Join(silo, builder.Configuration, certificate));
        else
            ClientConnection.Replace(builder.Services, () =>
                builder.UseOrleansClient(client => Connect(client, certificate))
            );
    }

    private static void Join(ISiloBuilder silo, ConfigurationManager configuration, PemCertificate? certificate)
    {
        silo.Services.AddSingleton<IMembershipTable>(services => services.GetRequiredService<PostgresMembership>());
        silo.Services.AddHostedService<MembershipRollbackJob>();
        var address = AddressOf(configuration["SILO_HOST"]);
        ClusterTls.Secure(silo, address, certificate);
        silo.AddActivityPropagation()
            .ConfigureEndpoints(
                address,
                SiloPort(address, configuration, "SILO_PORT"),
                SiloPort(address, configuration, "SILO_CLIENT_PORT")
            )
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = CallTimeout)
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout =
                    membership.MinProbeTimeout =
                    membership.TableRefreshTimeout =
                    membership.IAmAliveTablePublishTimeout =
                        Heartbeat;
                membership.MaxProbeTimeout = 2 * Heartbeat;
                membership.MaxJoinAttemptTime = MaxJoinTime;
                membership.NumMissedProbesLimit = 3;
                // Of two silos, only one is left to vote.
                membership.NumVotesForDeathDeclaration = 1;
            });
    }

    private static void Connect(IClientBuilder client, PemCertificate? certificate)
    {
        ClusterTls.Secure(client, certificate);
        client.Services.AddSingleton<IGatewayListProvider>(services => services.GetRequiredService<SiloList>());
        client
            .AddActivityPropagation()
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = Heartbeat)
            // The address only names the client; Orleans would otherwise need a network interface to find one.
            .Configure<ClientMessagingOptions>(messaging =>
            {
                messaging.ResponseTimeout = CallTimeout;
                messaging.LocalAddress = IPAddress.Loopback;
            });
    }

    // Orleans would share the ports of a running silo, take that for its own former self, and have it declared dead.
    private static int SiloPort(IPAddress address, IConfiguration configuration, string variable)
    {
        var port = configuration.Number(variable, 1, IPEndPoint.MaxPort) ?? 0;
        try
        {
            return Ports.Free(address, port);
        }
        catch (SocketException fault)
        {
            throw new InputException(
                $"The silo cannot listen on {address}:{port}: {fault.Message}. "
                    + $"RETENTION_SILO_HOST must name this machine, and RETENTION_{variable} a free port."
            );
        }
    }

    // Without a certificate, silos trust whoever reaches their ports, so they stay on loopback until told otherwise.
    private static IPAddress AddressOf(string? host)
    {
        try
        {
            if (string.IsNullOrWhiteSpace(host))
                return IPAddress.Loopback;
            if (IPAddress.TryParse(host, out var address))
                return address;
            return Dns.GetHostAddresses(host == "auto" ? Dns.GetHostName() : host)
                .OrderBy(IPAddress.IsLoopback)
                .ThenBy(found => found.AddressFamily)
                .First();
        }
        catch (Exception unknown) when (unknown is SocketException or ArgumentException)
        {
            throw new InputException(
                "RETENTION_SILO_HOST must be auto, or this machine's name or address on the fleet's network, "
                    + $"and '{host}' is unknown."
            );
        }
    }
}
