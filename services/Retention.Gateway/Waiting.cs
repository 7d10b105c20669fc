using Retention.Contracts.Streams;

namespace Retention.Gateway;

/// <summary>Holds an answer back until work that any process may be doing is done, which only the store can tell.</summary>
internal static class Waiting
{
    /// <summary>Shorter than the time after which proxies commonly give up on a silent request.</summary>
    public static readonly TimeSpan Longest = TimeSpan.FromSeconds(25);

    /// <summary>Reads again and again, and gives the first answer that is refused or done, or the last when patience ends.</summary>
    public static async Task<Answer<T>> UntilAsync<T>(
        this TimeProvider clock,
        Func<Task<Answer<T>>> read,
        Func<T, bool> isDone,
        TimeSpan patience,
        CancellationToken cancellation
    )
        where T : class
    {
        var started = clock.GetTimestamp();
        while (true)
        {
            var answer = await read();
            var waited = clock.GetElapsedTime(started);
            if (answer.IsRefused || isDone(answer.Value) || waited > patience)
                return answer;
            // Looking adds about a fifth to the wait.
            await Task.Delay(
                TimeSpan.FromMilliseconds(Math.Clamp(waited.TotalMilliseconds / 5, 10, 500)),
                clock,
                cancellation
            );
        }
    }
}
