using Microsoft.Extensions.Caching.Memory;
using Retention.Contracts.Runs;
using Retention.Contracts.Sequences;
using Retention.Processing.Sequences;
using Retention.Science.Sequences;
using Retention.Store.Events;

namespace Retention.IndexCalculation.Sequences;

/// <summary>
/// Remembers what the last check of a sequence found. Without it, each of n runs that settle would load all n.
/// </summary>
/// <remarks>
/// It only saves work. A process that lacks an entry checks in full, and <see cref="StaleSequenceJob"/> never asks it.
/// </remarks>
internal sealed class SequenceCheckCache(EventStore eventStore) : IDisposable
{
    // Longer than it takes to process the largest sequence.
    private static readonly TimeSpan Lifetime = TimeSpan.FromMinutes(10);

    private readonly MemoryCache checks = new(new MemoryCacheOptions());

    /// <summary>Notes a check that led to no revision, because runs were pending or nothing had changed.</summary>
    public void Remember(Sequence sequence, List<Run> runsInOrder)
    {
        var ids = runsInOrder.Where(run => run.IsPending).Select(run => run.Id).ToList();
        var pending = ids.Count == 0 ? null : new PendingRuns(ids);
        foreach (var (run, injection) in runsInOrder.Zip(sequence.Plan.Injections))
        {
            // A ladder can be in other sequences too.
            if (injection.Row.Role != InjectionRole.Ladder)
                checks.Set(run.Id, new Check(run.StreamVersion, pending), Lifetime);
        }
    }

    /// <summary>
    /// Whether a run that has settled needs no check of its sequence: another run will cause one when it settles, or
    /// the last check saw this run as it is.
    /// </summary>
    public async Task<bool> MaySkipAsync(string runId, CancellationToken cancellationToken)
    {
        if (checks.Get<Check>(runId) is not { } check)
            return false;
        if (check.Pending is { } pending)
            return await pending.AnyAsync(eventStore, cancellationToken);
        return (await eventStore.LoadAsync<Run>(runId, cancellationToken))?.StreamVersion == check.RunVersion;
    }

    public void Dispose() => checks.Dispose();

    /// <param name="Pending">Null if no run was pending.</param>
    private sealed record Check(int RunVersion, PendingRuns? Pending);
}
