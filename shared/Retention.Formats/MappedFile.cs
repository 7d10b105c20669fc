using System.Buffers;
using System.IO.MemoryMappedFiles;
using Retention.Science;

namespace Retention.Formats;

/// <summary>
/// An input that, if it is large, stays on disk: the system reads its pages as they are needed, and may drop them
/// again.
/// </summary>
/// <remarks>Finish with the file, and with the scans of any recording read from it, before disposing of this.</remarks>
public sealed class MappedFile : IDisposable
{
    // A smaller file is quicker to load than to map.
    private const int MappedFromBytes = 64 << 20;

    private readonly MappedMemory? memory;

    private MappedFile(SourceFile file, MappedMemory? memory)
    {
        File = file;
        this.memory = memory;
    }

    /// <summary>The file, to be read like any other.</summary>
    public SourceFile File { get; }

    /// <summary>Opens what <see cref="SourceFile.Open(string)"/> does. A folder is always loaded.</summary>
    /// <exception cref="InputException">It is missing, unreadable or too large.</exception>
    public static MappedFile Open(string path) => Open(path, MappedFromBytes);

    /// <inheritdoc/>
    public void Dispose() => ((IDisposable?)memory)?.Dispose();

    internal static MappedFile Open(string path, int mappedFromBytes)
    {
        MappedMemory? memory = null;
        ReadOnlyMemory<byte> Load(string _)
        {
            var length = new FileInfo(path).Length;
            if (length < mappedFromBytes)
                return SourceFile.Load(path);
            Limits.Check(length, Limits.Bytes, "bytes");
            memory = new MappedMemory(path, (int)length);
            return memory.Memory;
        }

        var file = SourceFile.Open(path, Load);
        return new MappedFile(file, memory);
    }
}

/// <summary>The bytes of a file, mapped for reading.</summary>
internal sealed unsafe class MappedMemory : MemoryManager<byte>
{
    private readonly MemoryMappedViewAccessor view;
    private readonly int length;
    private byte* start;

    public MappedMemory(string path, int length)
    {
        this.length = length;
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var map = MemoryMappedFile.CreateFromFile(
            stream,
            mapName: null,
            capacity: 0,
            MemoryMappedFileAccess.Read,
            HandleInheritability.None,
            leaveOpen: true
        );
        view = map.CreateViewAccessor(0, length, MemoryMappedFileAccess.Read);
        view.SafeMemoryMappedViewHandle.AcquirePointer(ref start);
    }

    public override Span<byte> GetSpan()
    {
        ObjectDisposedException.ThrowIf(start is null, this);
        return new Span<byte>(start, length);
    }

    public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

    public override void Unpin() { }

    /// <summary>A stream over a part of the file, which copies nothing.</summary>
    public Stream OpenStream(int offset, int count) =>
        new UnmanagedMemoryStream(view.SafeMemoryMappedViewHandle, offset, count);

    protected override void Dispose(bool disposing)
    {
        if (start is null)
            return;
        start = null;
        view.SafeMemoryMappedViewHandle.ReleasePointer();
        view.Dispose();
    }
}
