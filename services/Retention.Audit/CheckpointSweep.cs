using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Hosting;
using Retention.Hosting.Workers;

namespace Retention.Audit;

/// <summary>Takes a checkpoint at the start, periodically, and when the service stops.</summary>
internal sealed class CheckpointSweep(Notary notary, IConfiguration configuration, ILogger<CheckpointSweep> log)
    : Sweep(configuration.Period("CHECKPOINT_SECONDS", 60), log)
{
    private static readonly TimeSpan PatienceAtStop = TimeSpan.FromSeconds(5);

    private readonly ILogger log = log;

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        using var patience = new CancellationTokenSource(PatienceAtStop);
        try
        {
            await SweepAsync(patience.Token);
        }
        catch (Exception fault) when (Faults.IsPassing(fault) || fault is IOException or Npgsql.NpgsqlException)
        {
            log.LogWarning("The last events wait for a checkpoint until the next start: {Cause}", fault.Message);
        }
    }

    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        if ((await notary.TakeCheckpointAsync(cancellation)).Problem is { } problem)
            log.LogError("No checkpoint can be signed. {Problem}", problem);
    }
}
