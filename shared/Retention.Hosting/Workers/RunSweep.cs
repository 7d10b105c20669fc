using Marten;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;
using Retention.Store.Journaling;

namespace Retention.Hosting.Workers;

/// <summary>Sends the next message again for runs that have stood still, so that a lost message, or a lost broker, costs only time.</summary>
public sealed class RunSweep(Journal journal, TimeProvider clock, IConfiguration configuration, ILogger<RunSweep> log)
    : Sweep(Period(configuration), log)
{
    // Under a true backlog the repeats are harmless but not free, so only the longest waiting are sent.
    private const int MostRuns = 500;

    /// <summary>How often sweeps look for lost work, and how long work must have stood still to count as lost.</summary>
    public static TimeSpan Period(IConfiguration configuration) => configuration.Period("SWEEP_SECONDS", 15);

    protected override async Task SweepAsync(CancellationToken cancellation)
    {
        var cutOff = clock.GetUtcNow() - Period(configuration);
        await using var query = journal.Query();
        var stalled = await query
            .Query<Run>()
            .Where(run => run.IsPending && !run.AwaitsImport && run.UpdatedAt < cutOff)
            .OrderBy(run => run.UpdatedAt)
            .Take(MostRuns)
            .ToListAsync(cancellation);
        var commit = journal.Begin(Actors.Service("sweep"));
        foreach (var run in stalled)
            commit.Send(run.NextMessage());
        await commit.TrySaveAsync(cancellation);
    }
}
