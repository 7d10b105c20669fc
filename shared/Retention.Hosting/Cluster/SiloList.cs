using Orleans.Messaging;

namespace Retention.Hosting.Cluster;

/// <summary>The silos that a client may call, from the membership table.</summary>
internal sealed class SiloList(PostgresMembership table, TimeProvider clock) : IGatewayListProvider
{
    // The last silo to die has nobody to declare it dead. This is long enough for clocks that differ a little.
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(30);

    public TimeSpan MaxStaleness => ClusterSetup.Heartbeat;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
        [
            .. (await ActiveAsync()).Select(silo =>
                SiloAddress
                    .New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation)
                    .ToGatewayUri()
            ),
        ];

    /// <summary>How many silos have lately said that they are alive.</summary>
    public async Task<int> CountAsync() =>
        (await ActiveAsync()).Count(silo => clock.GetUtcNow() - silo.IAmAliveTime < MaxSilence);

    private async Task<IEnumerable<MembershipEntry>> ActiveAsync() =>
        (await table.ReadAll()).Members.Select(row => row.Item1).Where(silo => silo.Status == SiloStatus.Active);
}
