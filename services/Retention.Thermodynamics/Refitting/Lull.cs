using System.Threading.Channels;

namespace Retention.Thermodynamics.Refitting;

/// <summary>Turns a burst of runs into one wake-up, at its end.</summary>
internal sealed class Lull(TimeProvider clock)
{
    // The runs of a burst settle closer together than this, and a person who waits for one run hardly notices it.
    private static readonly TimeSpan Quiet = TimeSpan.FromMilliseconds(500);

    private readonly Channel<bool> news = Channel.CreateBounded<bool>(1);

    public void Disturb() => news.Writer.TryWrite(true);

    /// <summary>Ends once a disturbance is followed by quiet, and at the latest after about the given time.</summary>
    public async Task WaitAsync(TimeSpan atMost, CancellationToken stop)
    {
        using var patience = new CancellationTokenSource(atMost, clock);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, patience.Token);
        await ((Task)news.Reader.WaitToReadAsync(either.Token).AsTask()).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
        while (!patience.IsCancellationRequested && news.Reader.TryRead(out _))
            await Task.Delay(Quiet, clock, stop);
    }
}
