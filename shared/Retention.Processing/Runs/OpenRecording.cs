using Retention.Formats;
using Retention.Store.Content;

namespace Retention.Processing.Runs;

/// <summary>A run's file while it is being worked on. Its traces and scans can be read until this is disposed of.</summary>
public sealed class OpenRecording : IDisposable
{
    // Less garbage than this is not worth stopping the process for.
    private const long MinCollectedBytes = 64 << 20;

    private static int hasClosedLongTrace;

    private readonly long allocatedBefore = GC.GetTotalAllocatedBytes();
    private readonly IDisposable? admission;
    private readonly List<MappedFile> files = [];
    private Recording? recording;

    internal OpenRecording(IDisposable? admission) => this.admission = admission;

    public Recording Recording
    {
        get => recording ?? throw new ObjectDisposedException(nameof(OpenRecording));
        internal set => recording = value;
    }

    internal DiskMemoryPool LongTraces { get; } = new();

    public void Dispose()
    {
        var isLarge = files.Exists(file => file.File.Content.Length >= ContentSource.LargeBytes);
        files.ForEach(file => file.Dispose());
        files.Clear();
        LongTraces.Dispose();
        recording = null;
        // The runtime would keep a long trace's arrays until the next file had claimed as much again.
        if (isLarge && GC.GetTotalAllocatedBytes() - allocatedBefore > MinCollectedBytes)
        {
            Collect();
            Volatile.Write(ref hasClosedLongTrace, 1);
        }
        admission?.Dispose();
    }

    internal SourceFile Hold(MappedFile file)
    {
        files.Add(file);
        // When the last long trace was closed, its caller's stack may still have referred to it.
        if (
            file.File.Content.Length >= ContentSource.LargeBytes
            && Interlocked.Exchange(ref hasClosedLongTrace, 0) == 1
        )
            Collect();
        return file.File;
    }

    private static void Collect() =>
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
