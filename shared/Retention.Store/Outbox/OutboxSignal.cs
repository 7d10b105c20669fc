using System.Threading.Channels;
using Retention.Contracts.Runs;
using Retention.Contracts.Streams;

namespace Retention.Store.Outbox;

public enum Lane
{
    Live,
    Bulk,
}

/// <summary>
/// Tells this process's relay that a commit left messages, so that they do not wait for its next look.
/// </summary>
public sealed class OutboxSignal
{
    // More wake-ups than a lane has workers would only make them look at an empty table.
    private const int MaxWakeUps = 8;

    private readonly Channel<bool>[] lanes =
    [
        Channel.CreateBounded<bool>(MaxWakeUps),
        Channel.CreateBounded<bool>(MaxWakeUps),
    ];

    /// <summary>
    /// Whether the relay takes all waiting messages at once. One wake-up then serves them all, and
    /// <see cref="RunSettled"/>, on which no run's result waits, goes with the next message or look in place of a
    /// transaction of its own.
    /// </summary>
    public bool Gathers { get; set; }

    public static Lane LaneOf(Message message) => message is BulkMessage ? Lane.Bulk : Lane.Live;

    /// <summary>Ends when woken, or after the given time.</summary>
    public async Task WaitAsync(Lane lane, TimeSpan atMost, CancellationToken cancellationToken)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        timeout.CancelAfter(atMost);
        var wakeUps = lanes[(int)lane].Reader;
        await ((Task)wakeUps.ReadAsync(timeout.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        while (Gathers && wakeUps.TryRead(out _))
        {
            // The coming look serves this wake-up too.
        }
    }

    internal void Wake(IEnumerable<Message> messages)
    {
        foreach (var message in messages.Where(message => !(Gathers && message is RunSettled)))
            lanes[(int)LaneOf(message)].Writer.TryWrite(true);
    }
}
