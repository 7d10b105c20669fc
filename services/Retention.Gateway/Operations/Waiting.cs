using Retention.Contracts.Streams;

namespace Retention.Gateway.Operations;

/// <summary>Holds an answer back until work that any process may be doing is done, which only the store can tell.</summary>
internal static class Waiting
{
    /// <summary>Shorter than the time after which proxies commonly give up on a silent request.</summary>
    public static readonly TimeSpan DefaultTimeout = TimeSpan.FromSeconds(25);

    /// <summary>Reads again and again, and gives the first answer that is refused or done, or the last at the timeout.</summary>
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
            // Looking adds about a fifth to the wait.
            await Task.Delay(
                TimeSpan.FromMilliseconds(Math.Clamp(waited.TotalMilliseconds / 5, 10, 500)),
                clock,
                cancellationToken
            );
        }
    }
}
