using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.Extensions.Configuration;
using Retention.Hosting;

namespace Retention.Reprocessing.Working;

/// <summary>
/// A thread for each core, at low priority. A batch computes on these, so it takes every idle cycle but gives way to
/// live runs, and never fills the thread pool that serves them.
/// </summary>
internal sealed class LowPriorityScheduler : TaskScheduler, IDisposable
{
    // Linux then gives such a thread about a tenth of a contested core: batches slow down on a busy machine, and never
    // stop.
    private const int UsualNiceness = 10;

    private readonly BlockingCollection<Task> queue = [];

    public LowPriorityScheduler(IConfiguration configuration)
    {
        var niceness = configuration.Number("BATCH_NICENESS", 0, 19) ?? UsualNiceness;
        for (var i = 0; i < Environment.ProcessorCount; i++)
            new Thread(() => Work(niceness))
            {
                IsBackground = true,
                Name = "Batch",
                Priority = ThreadPriority.BelowNormal,
            }.UnsafeStart();
    }

    public Task<T> RunAsync<T>(Func<Task<T>> work, CancellationToken cancellationToken) =>
        Task
            .Factory.StartNew(work, cancellationToken, TaskCreationOptions.RunContinuationsAsynchronously, this)
            .Unwrap()
            // What the caller does next, such as a commit that holds locks, must not run at low priority.
            .ContinueWith(done => done, CancellationToken.None, TaskContinuationOptions.None, Default)
            .Unwrap();

    public void Dispose() => queue.CompleteAdding();

    protected override void QueueTask(Task task) => queue.Add(task);

    protected override bool TryExecuteTaskInline(Task task, bool taskWasPreviouslyQueued) => false;

    protected override IEnumerable<Task> GetScheduledTasks() => [.. queue];

    [DllImport("libc", EntryPoint = "nice")]
    private static extern int Nice(int increment);

    private void Work(int niceness)
    {
        // Linux ignores a thread's Priority, but keeps a niceness for each thread.
        if (OperatingSystem.IsLinux())
            _ = Nice(niceness);
        foreach (var task in queue.GetConsumingEnumerable())
            TryExecuteTask(task);
    }
}
