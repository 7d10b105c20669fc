using Microsoft.Extensions.DependencyInjection;
using Retention.Contracts.Api;
using Retention.Contracts.Audit;
using Retention.Hosting.Bus;
using Retention.Hosting.Cluster;
using Retention.ReadModels.Fleet;
using Retention.ReadModels.Instruments;
using Retention.Store.Events;

namespace Retention.Hosting.Operation;

/// <summary>How the whole platform stands, as any one of its processes can see it.</summary>
public sealed class StatusReader(
    BacklogReader backlog,
    EventStore eventStore,
    WebhookQueue alerts,
    IServiceProvider services
)
{
    public async Task<PlatformStatus> ReadAsync(CancellationToken cancellationToken) =>
        new(
            await backlog.ReadAsync(cancellationToken),
            services.GetService<BrokerProbe>() is { } broker ? await broker.ReadAsync(cancellationToken) : null,
            services.GetService<SiloList>() is { } silos ? await silos.CountAsync() : null
        )
        {
            OpenLosses = (await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken))?.OpenLosses().Count()
                ?? 0,
            FailingDestinations = (await alerts.FailingAsync(cancellationToken)).Count,
        };
}
