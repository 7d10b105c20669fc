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
    public static List<Attempt<TResult>> Run<TResult>(
        int count,
        Func<int, TResult> work,
        Action confirm,
        CancellationToken cancellationToken
    )
        where TResult : class
    {
        var results = new List<Attempt<TResult>>(count);
        Run(count, work, (_, result) => results.Add(result), confirm, cancellationToken);
        return results;
    }

    /// <summary>The same, but <c>take</c> gets each item as soon as it has had those before, and one at a time.</summary>
    public static void Run<TResult>(
        int count,
        Func<int, TResult> work,
        Action<int, Attempt<TResult>> take,
        Action confirm,
        CancellationToken cancellationToken
    )
        where TResult : class
    {
        var waiting = new Attempt<TResult>?[count];
        var next = -1;
        var taken = 0;
        using var progress = new Progress(count, "files");
        void Work()
        {
            while (!cancellationToken.IsCancellationRequested && Interlocked.Increment(ref next) is var i && i < count)
            {
                var result = Try(work, i);
                lock (waiting)
                {
                    waiting[i] = result;
                    for (; taken < count && waiting[taken] is { } ready; taken++)
                    {
                        // If this throws, it does so again for each other worker, which ends them all.
                        take(taken, ready);
                        waiting[taken] = null;
                    }
                }
                progress.Step();
            }
        }

        var workers = new Task[Math.Min(Environment.ProcessorCount, count)];
        for (var i = 0; i < workers.Length; i++)
            workers[i] = Task.Factory.StartNew(
                Work,
                cancellationToken,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        confirm();
        // Unlike WaitAll, this throws a worker's own exception, such as that of a full disk.
        Task.WhenAll(workers).WaitAsync(cancellationToken).GetAwaiter().GetResult();
        cancellationToken.ThrowIfCancellationRequested();
    }

    private static Attempt<TResult> Try<TResult>(Func<int, TResult> work, int item)
        where TResult : class
    {
        try
        {
            return new(work(item));
        }
        catch (InputException refusal)
        {
            return new(null, refusal.Message);
        }
    }
}
