namespace Retention.Reprocessing.Working;

/// <summary>
/// Limits how many of a worker's heavy reads and commits are with the database at once. PostgreSQL has no low priority
/// to run them at, so where it shares the worker's machine this is what leaves room for live runs.
/// </summary>
internal sealed class DatabaseThrottle : IDisposable
{
    // A statement that takes longer is waiting for a lock or a disk, and must not hold up the other portions.
    private static readonly TimeSpan MaxTurn = TimeSpan.FromMilliseconds(500);

    private static readonly int Turns = Math.Max(1, Environment.ProcessorCount / 2);

    // Reads are short. If they waited behind a commit, the cores would have nothing to compute meanwhile.
    private readonly SemaphoreSlim reads = new(Turns);
    private readonly SemaphoreSlim commits = new(Turns);

    public Task<T> ReadAsync<T>(Func<Task<T>> read, CancellationToken cancellationToken) =>
        RunAsync(reads, read, cancellationToken);

    public Task<bool> CommitAsync(Func<Task<bool>> commit, CancellationToken cancellationToken) =>
        RunAsync(commits, commit, cancellationToken);

    public void Dispose()
    {
        reads.Dispose();
        commits.Dispose();
    }

    private static async Task<T> RunAsync<T>(
        SemaphoreSlim turns,
        Func<Task<T>> work,
        CancellationToken cancellationToken
    )
    {
        await turns.WaitAsync(cancellationToken);
        Task<T> working;
        try
        {
            working = work();
            await ((Task)working)
                .WaitAsync(MaxTurn, CancellationToken.None)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        finally
        {
            turns.Release();
        }
        return await working;
    }
}
