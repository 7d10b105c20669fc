using Retention.Cli.Terminal;
using Retention.Science;
using Retention.Science.Sequences;

namespace Retention.Cli.Local.Analyze;

/// <summary>Works through files on every core. One that is refused never stops the others.</summary>
internal static class ParallelFiles
{
    /// <summary>
    /// What became of each item, in their order. <c>confirm</c> runs meanwhile, and ends the work if it throws.
    /// </summary>
    public static Attempt<TResult>[] Run<TItem, TResult>(
        IReadOnlyList<TItem> items,
        Func<TItem, TResult> work,
        Action confirm,
        CancellationToken cancellationToken
    )
        where TResult : class
    {
        var results = new Attempt<TResult>[items.Count];
        var next = -1;
        using var progress = new Progress(items.Count, "files");
        void Work()
        {
            while (
                !cancellationToken.IsCancellationRequested
                && Interlocked.Increment(ref next) is var i
                && i < items.Count
            )
            {
                try
                {
                    results[i] = new(work(items[i]));
                }
                catch (InputException refusal)
                {
                    results[i] = new(null, refusal.Message);
                }
                progress.Step();
            }
        }

        var workers = new Task[Math.Min(Environment.ProcessorCount, items.Count)];
        for (var i = 0; i < workers.Length; i++)
            workers[i] = Task.Factory.StartNew(
                Work,
                cancellationToken,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        confirm();
        Task.WaitAll(workers, cancellationToken);
        cancellationToken.ThrowIfCancellationRequested();
        return results;
    }
}
