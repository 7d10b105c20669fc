using System.Buffers;
using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;

namespace Retention.Formats;

/// <summary>A file, mapped as an array.</summary>
internal sealed unsafe class MappedMemory<T> : MemoryManager<T>
    where T : unmanaged
{
    // In this time a reader touches some tens of megabytes.
    private static readonly TimeSpan ReleaseInterval = TimeSpan.FromMilliseconds(1);

    // Advice on addresses that have been unmapped could wipe whatever the process has put there since.
    private readonly Lock unmapping = new();
    private readonly MemoryMappedViewAccessor view;
    private readonly int length;
    private byte* start;

    public MappedMemory(FileStream stream, int length, MemoryMappedFileAccess access = MemoryMappedFileAccess.Read)
    {
        this.length = length;
        using var map = MemoryMappedFile.CreateFromFile(
            stream,
            mapName: null,
            capacity: 0,
            access,
            HandleInheritability.None,
            leaveOpen: true
        );
        view = map.CreateViewAccessor(0, (long)length * sizeof(T), access);
        view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
    }

    public override Memory<T> Memory => CreateMemory(length);

    public override Span<T> GetSpan()
    {
        ObjectDisposedException.ThrowIf(start is null, this);
        return new Span<T>(start, length);
    }

    public override MemoryHandle Pin(int elementIndex = 0) => new((T*)start + elementIndex);

    public override void Unpin() { }

    /// <summary>A stream over some bytes of the file, which copies nothing.</summary>
    public Stream OpenStream(int offset, int count) =>
        new UnmanagedMemoryStream(view.SafeMemoryMappedViewHandle, offset, count);

    /// <summary>
    /// On Linux, keeps handing the pages that have been touched back to the system's file cache. They keep their
    /// content, and are mapped again when they are next used.
    /// </summary>
    public void KeepReleasing()
    {
        if (!OperatingSystem.IsLinux())
            return;
        // Reading ahead gives a new file pages of 2 MB, and then a sample of some hundred points maps all of it at once.
        if (view.CanWrite)
            _ = Libc.Advise(start, (nuint)length * (nuint)sizeof(T), Libc.NoReadingAhead);
        // Not on the thread pool, which long computations can fill.
        new Thread(ReleaseUntilDisposed) { IsBackground = true, Name = "Release pages" }.Start();
    }

    protected override void Dispose(bool disposing)
    {
        lock (unmapping)
        {
            if (start is null)
                return;
            start = null;
            view.SafeMemoryMappedViewHandle.ReleasePointer();
            // Disposing of the view itself would first write all that has changed to the disk.
            view.SafeMemoryMappedViewHandle.Dispose();
            view.Dispose();
        }
    }

    private void ReleaseUntilDisposed()
    {
        while (true)
        {
            Thread.Sleep(ReleaseInterval);
            lock (unmapping)
            {
                if (start is null)
                    return;
                // It is only advice, so a refusal does no harm.
                _ = Libc.Advise(start, (nuint)length * (nuint)sizeof(T), Libc.NotNeeded);
            }
        }
    }
}

file static unsafe class Libc
{
    /// <summary>MADV_DONTNEED.</summary>
    public const int NotNeeded = 4;

    /// <summary>MADV_RANDOM.</summary>
    public const int NoReadingAhead = 1;

    [DllImport("libc", EntryPoint = "madvise")]
    public static extern int Advise(byte* address, nuint length, int advice);
}
