namespace Retention.Reprocessing.Working;

/// <summary>
/// Limits how many of a worker's heavy reads and commits are with the database at once. PostgreSQL has no low priority
/// to run them at, so where it shares the worker's machine this is what leaves half the cores to live runs.
/// </summary>
internal sealed class DatabaseThrottle : IDisposable
{
    // A statement that takes longer is waiting for a lock or a disk, and must not hold up the other portions.
    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim turns = new(Math.Max(1, Environment.ProcessorCount / 2));

    public async Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken)
    {
        await turns.WaitAsync(cancellationToken);
        Task<T> working;
        try
        {
            working = work();
            await ((Task)working)
                .WaitAsync(LongestTurn, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            turns.Release();
        }
        return await working;
    }

    public void Dispose() => turns.Dispose();
}
