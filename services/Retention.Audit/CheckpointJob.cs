using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Audit;
using Retention.Hosting;
using Retention.Hosting.Workers;
using Retention.Store.Events;

namespace Retention.Audit;

/// <summary>Takes a checkpoint at the start, periodically, and when the service stops.</summary>
internal sealed class CheckpointJob(
    CheckpointSigner signer,
    EventStore eventStore,
    IConfiguration configuration,
    ILogger<CheckpointJob> log
) : PeriodicJob(configuration.Period("CHECKPOINT_SECONDS", 60), log)
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(5);

    private readonly ILogger log = log;
    private volatile bool cannotSign;

    /// <summary>Whether the last attempt found nothing that needs a person, and every loss is accepted.</summary>
    public async Task<bool> IsWellAsync(CancellationToken cancellationToken)
    {
        var audit = await eventStore.LoadAsync<AuditKey>(AuditKey.Only, cancellationToken);
        return !cannotSign && audit?.OpenLosses().Any() != true;
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        using var timeout = new CancellationTokenSource(StopTimeout);
        try
        {
            await RunOnceAsync(timeout.Token);
        }
        catch (Exception fault) when (Faults.IsTransient(fault) || fault is IOException or Npgsql.NpgsqlException)
        {
            log.LogWarning("The last events wait for a checkpoint until the next start: {Cause}", fault.Message);
        }
    }

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        var problem = (await signer.TakeCheckpointAsync(cancellationToken)).Problem;
        cannotSign = problem is not null;
        if (cannotSign)
            log.LogError("No checkpoint can be signed. {Problem}", problem);
        // A process that does nothing else would pile up many checkpoints' garbage before its first collection.
        GC.Collect(generation: 0);
    }
}
