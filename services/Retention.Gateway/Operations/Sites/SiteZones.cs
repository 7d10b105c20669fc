using Retention.Contracts.Instruments;
using Retention.Contracts.Streams;
using Retention.Store.Events;

namespace Retention.Gateway.Operations.Sites;

internal static class SiteZones
{
    /// <summary>The present time zone of the site that a run or an instrument belongs to; null if it has none.</summary>
    public static async Task<string?> TimeZoneAsync(
        this EventStore eventStore,
        StreamState atSite,
        CancellationToken cancellationToken
    ) => (await eventStore.LoadAsync<Laboratory>(Names.IdOf(atSite.Site!), cancellationToken))?.TimeZone;
}
