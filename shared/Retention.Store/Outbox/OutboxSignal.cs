using System.Threading.Channels;
using Retention.Contracts.Streams;

namespace Retention.Store.Outbox;

public enum Lane
{
    Live,
    Bulk,
}

/// <summary>Tells this process's relay that a commit left messages, so that they do not wait for its next look.</summary>
public sealed class OutboxSignal
{
    // More wake-ups than a lane has workers would only make them look at an empty table.
    private const int MostWakeUps = 8;

    private readonly Channel<bool>[] lanes = [Channel.CreateBounded<bool>(MostWakeUps), Channel.CreateBounded<bool>(MostWakeUps)];

    public static Lane LaneOf(Message message) => message is BulkMessage ? Lane.Bulk : Lane.Live;

    /// <summary>Ends when woken, or after the given time.</summary>
    public async Task WaitAsync(Lane lane, TimeSpan atMost, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(atMost);
        await ((Task)lanes[(int)lane].Reader.ReadAsync(patience.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    internal void Wake(IEnumerable<Message> messages)
    {
        foreach (var message in messages)
            lanes[(int)LaneOf(message)].Writer.TryWrite(true);
    }
}
