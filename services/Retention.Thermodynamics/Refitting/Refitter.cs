using Marten;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Retention.Contracts.Streams;
using Retention.Contracts.Studies;
using Retention.Hosting.Workers;
using Retention.Processing.Studies;
using Retention.Store.Events;

namespace Retention.Thermodynamics.Refitting;

/// <summary>
/// Refits the studies whose runs have changed: after each burst of runs, and once in every sweep's period. What is due
/// is read from the store, so a lost message costs only time.
/// </summary>
internal sealed class Refitter(
    EventStore eventStore,
    StudyInputs inputs,
    StudyFitter fitter,
    Debouncer debouncer,
    TimeProvider clock,
    IConfiguration configuration,
    ILogger<Refitter> log
) : BackgroundService
{
    // Each refit costs more than the last while a study grows. If a burst that never pauses gets a refit no more often
    // than every ten times the last one's duration, their total stays in proportion to the burst.
    private const int BurstPerRefit = 10;

    // A run's time is taken before its commit can be seen, and by another machine's clock.
    private static readonly TimeSpan Overlap = TimeSpan.FromMinutes(5);

    private readonly TimeSpan period = StalledRunJob.Period(configuration);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        DateTimeOffset? looked = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            var now = clock.GetUtcNow();
            var started = clock.GetTimestamp();
            try
            {
                foreach (var study in await CandidatesAsync(looked - Overlap, stoppingToken))
                    await fitter.UpdateAsync(study.Id, stoppingToken);
                looked = now;
            }
            catch (Exception fault) when (!stoppingToken.IsCancellationRequested)
            {
                log.LogWarning(
                    Faults.IsTransient(fault) ? null : fault,
                    "Refitting failed, and will be tried again: {Cause}",
                    fault.Message
                );
            }
            var rest = BurstPerRefit * clock.GetElapsedTime(started);
            await debouncer.WaitAsync(rest > period ? rest : period, stoppingToken);
        }
    }

    /// <param name="since">Null takes every open study, as after a start.</param>
    private async Task<IEnumerable<Study>> CandidatesAsync(DateTimeOffset? since, CancellationToken cancellationToken)
    {
        await using var query = eventStore.Query();
        var open = await query.Query<Study>().Where(study => !study.IsClosed).ToListAsync(cancellationToken);
        if (since is null || open.Count == 0)
            return open;
        // By site and instrument alone, which a run never leaves: a corrected label can take it out of any other rule.
        var active = await inputs.ActiveSinceAsync(since.Value, cancellationToken);
        return open.Where(study =>
            study.AwaitsFit
            || (
                study.Definition.Runs is { } rule
                && active[study.Site!]
                    .Any(instrument =>
                        string.IsNullOrWhiteSpace(rule.Instrument) || instrument == Names.IdOf(rule.Instrument)
                    )
            )
        );
    }
}
