using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Processing;
using Retention.ReadModels.Fleet;
using Retention.Store.Events;

namespace Retention.Hosting.Workers;

/// <summary>
/// Sends the next message again for runs that have stood still, so that a lost message, or a lost broker, costs only
/// time. A run that a living process works on is left alone, however long that takes.
/// </summary>
public sealed class StalledRunJob(
    EventStore eventStore,
    WorkClaims claims,
    TimeProvider clock,
    IConfiguration configuration,
    ILogger<StalledRunJob> log
) : PeriodicJob(Period(configuration), log)
{
    // Under a true backlog the repeats are harmless but not free, so only the longest waiting are sent.
    private const int MaxRuns = 500;

    /// <summary>
    /// How often sweeps look for lost work, and how long work must have stood still to count as lost.
    /// </summary>
    public static TimeSpan Period(IConfiguration configuration) => configuration.Period("SWEEP_SECONDS", 15);

    protected override async Task RunOnceAsync(CancellationToken cancellationToken)
    {
        var cutOff = clock.GetUtcNow() - Period(configuration);
        await using var query = eventStore.Query();
        var stalled = await query.QueryAsync<Run>(
            $"""
            where is_pending and not awaits_import and updated_at < ? and not {WorkClaims.IsClaimed("d.id")}
            order by updated_at limit {MaxRuns}
            """,
            cancellationToken,
            cutOff
        );
        var unitOfWork = eventStore.Begin(Actors.Service("sweep"));
        foreach (var run in stalled)
            unitOfWork.Send(RunPipeline.NextMessage(run));
        await unitOfWork.TrySaveAsync(cancellationToken);
        await claims.ForgetOldAsync(cancellationToken);
    }
}
