using System.Buffers;
using System.IO.MemoryMappedFiles;
using System.Runtime.InteropServices;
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

    private const int BlockBytes = 1 << 20;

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

    /// <summary>Maps the whole of an open file that is not empty. The stream may then be closed.</summary>
    /// <exception cref="InputException">It is too large.</exception>
    public static MappedFile Map(string name, FileStream file)
    {
        Limits.Check(file.Length, Limits.Bytes, "bytes");
        var memory = new MappedMemory(file, (int)file.Length);
        return new MappedFile(new SourceFile(name, memory.Memory), memory);
    }

    /// <summary>Stands for a file that is in memory already.</summary>
    public static MappedFile Loaded(SourceFile file) => new(file, null);

    /// <summary>Content in blocks of a mebibyte, each released when the next is asked for.</summary>
    public static IEnumerable<ReadOnlyMemory<byte>> Blocks(ReadOnlyMemory<byte> content)
    {
        while (!content.IsEmpty)
        {
            var block = content[..Math.Min(BlockBytes, content.Length)];
            yield return block;
            Release(block);
            content = content[block.Length..];
        }
    }

    /// <summary>
    /// Hands the pages of mapped content back to the system, on Linux. They are read again if they are needed. Other
    /// content is left as it is.
    /// </summary>
    public static void Release(ReadOnlyMemory<byte> content)
    {
        if (
            MemoryMarshal.TryGetMemoryManager<byte, MappedMemory>(content, out var mapped, out var start, out var count)
        )
            mapped.Release(start, count);
    }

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
            using var stream = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            memory = new MappedMemory(stream, (int)length);
            return memory.Memory;
        }

        var file = SourceFile.Open(path, Load);
        return new MappedFile(file, memory);
    }
}

/// <summary>The bytes of a file, mapped for reading.</summary>
internal sealed unsafe class MappedMemory : MemoryManager<byte>
{
    // MADV_DONTNEED. The pages of a file stay in the system's cache.
    private const int NotNeeded = 4;

    private readonly MemoryMappedViewAccessor view;
    private readonly int length;
    private byte* start;

    public MappedMemory(FileStream stream, int length)
    {
        this.length = length;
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

    public void Release(int offset, int count)
    {
        if (!OperatingSystem.IsLinux() || start is null)
            return;
        var intoPage = offset % Environment.SystemPageSize;
        // It is only advice, so a refusal does no harm.
        _ = Advise(start + offset - intoPage, (nuint)(count + intoPage), NotNeeded);
    }

    protected override void Dispose(bool disposing)
    {
        if (start is null)
            return;
        start = null;
        view.SafeMemoryMappedViewHandle.ReleasePointer();
        view.Dispose();
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(byte* address, nuint length, int advice);
}
