using Retention.Contracts.Streams;

namespace Retention.Gateway.Operations;

/// <summary>Polls the store until work is done, since any process of the fleet may be doing it.</summary>
internal static class Waiting
{
    // Each pause is a fifth of the time waited so far, so polling delays an answer by about a fifth.
    private const double WaitPerPause = 5;
    private const double MinPauseMs = 10;
    private const double MaxPauseMs = 500;

    /// <summary>Shorter than the time after which proxies commonly give up on a silent request.</summary>
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(25);

    /// <summary>
    /// Reads again and again, and gives the first answer that is refused or done, or the last at the timeout.
    /// </summary>
    public static async Task<OperationResult<T>> UntilAsync<T>(
        this TimeProvider clock,
        Func<Task<OperationResult<T>>> read,
        Func<T, bool> isDone,
        TimeSpan timeout,
        CancellationToken cancellationToken
    )
        where T : class
    {
        var started = clock.GetTimestamp();
        while (true)
        {
            var answer = await read();
            var waited = clock.GetElapsedTime(started);
            if (answer.IsRefused || isDone(answer.Value) || waited > timeout)
                return answer;
            await Task.Delay(
                TimeSpan.FromMilliseconds(Math.Clamp(waited.TotalMilliseconds / WaitPerPause, MinPauseMs, MaxPauseMs)),
                clock,
                cancellationToken
            );
        }
    }
}
