using Retention.Formats;
using Retention.Store.Content;

namespace Retention.Store;

/// <summary>Temporary room for bytes that are too many to hold in memory.</summary>
public static class Scratch
{
    // Linux's ENOSPC, EROFS and EDQUOT, and Windows' ERROR_DISK_FULL.
    private static readonly int[] NoRoomCodes = [28, 30, 122, unchecked((int)0x80070070)];

    /// <summary>A temporary file that only this user can read, and that is gone once it is closed.</summary>
    public static FileStream Create()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 16 << 10, options);
        // With no name, it is gone even if the process is killed.
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return file;
    }

    /// <summary>Whether a fault is that of a folder that is full, missing or read-only.</summary>
    public static bool IsOutOfRoom(Exception fault) =>
        fault is DirectoryNotFoundException or UnauthorizedAccessException
        || (fault is IOException && NoRoomCodes.Contains(fault.HResult));

    /// <summary>Has a stream filled, and gives it rewound. It is a temporary file if the content is large.</summary>
    /// <param name="length">The most bytes that are expected.</param>
    public static async Task<Stream> FillAsync(long length, Func<Stream, Task> write)
    {
        Stream filled = length < ContentSource.LargeBytes ? new MemoryStream((int)length) : Create();
        try
        {
            await write(filled);
            filled.Position = 0;
            return filled;
        }
        catch
        {
            await filled.DisposeAsync();
            throw;
        }
    }

    /// <summary>The bytes of a stream from <see cref="FillAsync"/>, uncopied. They outlive the stream.</summary>
    public static MappedFile Map(Stream filled, string name) =>
        filled is MemoryStream memory
            ? MappedFile.Loaded(new(name, memory.GetBuffer().AsMemory(0, (int)memory.Length)))
            : MappedFile.Map(name, (FileStream)filled);
}
