using System.Collections.Concurrent;
using Retention.Contracts.Runs;
using Retention.Store.Events;

namespace Retention.Processing.Sequences;

/// <summary>
/// The runs of a sequence that were being processed when it was last loaded. Whoever waits for the sequence asks this,
/// which reads one run, and so need not load all of them each time. Any thread may call.
/// </summary>
/// <param name="runsInOrder">The last is asked about first, since it usually settles last.</param>
public sealed class PendingRuns(IEnumerable<string> runsInOrder)
{
    private readonly ConcurrentStack<string> ids = new(runsInOrder);

    /// <summary>True only if one of them is pending still. After false, load the sequence again.</summary>
    public async Task<bool> AnyAsync(EventStore eventStore, CancellationToken cancellationToken)
    {
        while (ids.TryPeek(out var id))
        {
            if (await eventStore.LoadAsync<Run>(id, cancellationToken) is { IsPending: true })
                return true;
            ids.TryPop(out _);
        }
        return false;
    }
}
