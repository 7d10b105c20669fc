using Microsoft.Extensions.Logging;
using Retention.Hosting.Workers;

namespace Retention.Hosting.Cluster;

/// <summary>Ends a silo whose membership table was set back by a failover or a restore, for its supervisor to restart.</summary>
/// <remarks>
/// Orleans ignores every version of the table up to the highest that it has seen. Such a silo would never learn of others
/// that join, and if its own row is lost, no client would find it.
/// </remarks>
internal sealed class MembershipRollbackJob(
    PostgresMembership table,
    ILocalSiloDetails self,
    ILogger<MembershipRollbackJob> log
) : PeriodicJob(ClusterSetup.Heartbeat, log)
{
    private bool wasListed;

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        var highestSeen = table.HighestVersion;
        var members = await table.ReadAll().WaitAsync(cancellationToken);
        var isListed = members.Members.Any(row => row.Item1.SiloAddress.Equals(self.SiloAddress));
        if (members.Version.Version < highestSeen || (wasListed && !isListed))
        {
            // Not through the log, which is written in the background. An orderly stop would need the table.
            await Console.Error.WriteLineAsync(
                "The database was set back, and has lost the latest changes to the list of silos. "
                    + "This silo ends. Start it again."
            );
            Environment.Exit(1);
        }
        wasListed = isListed;
    }
}
