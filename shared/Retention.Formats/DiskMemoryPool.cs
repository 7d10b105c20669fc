using System.Buffers;
using System.IO.MemoryMappedFiles;

namespace Retention.Formats;

/// <summary>
/// Memory in temporary files, which the system can write out when it runs short. With
/// <see cref="Science.Signals.WorkingMemory"/>, it lets a process integrate millions of points in little memory.
/// </summary>
/// <remarks>If the temporary folder has no room, it gives ordinary memory.</remarks>
public sealed class DiskMemoryPool : MemoryPool<double>
{
    private readonly List<IDisposable> rented = [];

    /// <inheritdoc/>
    public override int MaxBufferSize => Array.MaxLength;

    /// <inheritdoc/>
    public override IMemoryOwner<double> Rent(int minBufferSize = -1)
    {
        var count = Math.Max(1, minBufferSize);
        try
        {
            using var file = CreateFile((long)count * sizeof(double));
            var memory = new MappedMemory<double>(file, count, MemoryMappedFileAccess.ReadWrite);
            rented.Add(memory);
            memory.KeepReleasing();
            return memory;
        }
        catch (Exception noRoom) when (noRoom is IOException or UnauthorizedAccessException)
        {
            return Shared.Rent(count);
        }
    }

    /// <summary>Frees whatever has not been handed back.</summary>
    protected override void Dispose(bool disposing) => rented.ForEach(memory => memory.Dispose());

    private static FileStream CreateFile(long bytes)
    {
        var path = Path.Combine(Path.GetTempPath(), $"retention-{Guid.NewGuid():N}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
            // Writing to a mapped file on a full disk would kill the process, so the room is claimed first.
            PreallocationSize = bytes,
        };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        var file = new FileStream(path, options);
        file.SetLength(bytes);
        return file;
    }
}
