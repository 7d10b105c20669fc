using System.Threading.Channels;

namespace Retention.Thermodynamics.Refitting;

/// <summary>Turns a burst of runs into one wake-up, at its end.</summary>
internal sealed class Debouncer(TimeProvider clock)
{
    // The runs of a burst settle closer together than this, and a person who waits for one run hardly notices it.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(500);

    private readonly Channel<bool> news = Channel.CreateBounded<bool>(1);

    public void Disturb() => news.Writer.TryWrite(true);

    /// <summary>Ends once a disturbance is followed by quiet, and at the latest after about the given time.</summary>
    public async Task WaitAsync(TimeSpan atMost, CancellationToken cancellationToken)
    {
        using var timeout = new CancellationTokenSource(atMost, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken, timeout.Token);
        await ((Task)news.Reader.WaitToReadAsync(either.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        while (!timeout.IsCancellationRequested && news.Reader.TryRead(out _))
            await Task.Delay(Quiet, clock, cancellationToken);
    }
}
