using Retention.Formats;
using Retention.Store.Content;

namespace Retention.Processing.Runs;

/// <summary>A run's file while it is being worked on. Its scans can be read until this is disposed of.</summary>
public sealed class OpenRecording : IDisposable
{
    // Less garbage than this is not worth stopping the process for.
    private const long MinCollectedBytes = 64 << 20;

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

    public void Dispose()
    {
        var isLarge = files.Exists(file => file.File.Content.Length >= ContentSource.LargeBytes);
        files.ForEach(file => file.Dispose());
        files.Clear();
        recording = null;
        // The runtime would keep a long trace's arrays until the next file had claimed as much again.
        if (isLarge && GC.GetTotalAllocatedBytes() - allocatedBefore > MinCollectedBytes)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        admission?.Dispose();
    }

    internal SourceFile Hold(MappedFile file)
    {
        files.Add(file);
        return file.File;
    }
}
