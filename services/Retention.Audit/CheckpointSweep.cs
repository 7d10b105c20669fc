using System.Globalization;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Hosting.Workers;
using Retention.Science;

namespace Retention.Audit;

/// <summary>Takes a checkpoint at the start, periodically, and when the service stops.</summary>
internal sealed class CheckpointSweep(Notary notary, IConfiguration configuration, ILogger<CheckpointSweep> log) : Sweep(PeriodOf(configuration), log)
{
    private const int UsualSeconds = 60;
    private const int MostSeconds = 86_400;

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

    private static TimeSpan PeriodOf(IConfiguration configuration) => TimeSpan.FromSeconds(configuration["CHECKPOINT_SECONDS"] switch
    {
        null or "" => UsualSeconds,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds is >= 1 and <= MostSeconds => seconds,
        var text => throw new InputException($"RETENTION_CHECKPOINT_SECONDS must be a whole number from 1 to {MostSeconds}, not '{text}'."),
    });
}
