using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Serialization;
using Retention.Contracts.Streams;

namespace Retention.Hosting.Cluster;

/// <summary>Gives the process its way to the grains.</summary>
internal static class ClusterSetup
{
    public static void AddCluster(this WebApplicationBuilder builder, PlatformSettings settings, IReadOnlyList<Service> services)
    {
        // Grains speak the store's JSON, so that Science and Contracts need no second serialiser's attributes.
        builder.Services.AddSerializer(serializer => serializer.AddJsonSerializer(
            type => !type.IsInterface && type.Namespace?.StartsWith("Retention.", StringComparison.Ordinal) == true, StoredJson.Options));
        builder.UseOrleans(silo => silo.UseLocalhostClustering(siloPort: Loopback.FreePort(), gatewayPort: 0).AddActivityPropagation());
    }
}
