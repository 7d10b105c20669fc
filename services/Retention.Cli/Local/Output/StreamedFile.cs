using Retention.Science;

namespace Retention.Cli.Local.Output;

/// <summary>Writes a file that is too large to be held in memory, whole or not at all.</summary>
internal static class StreamedFile
{
    /// <summary>
    /// Gives the file's length. The place is tried before the work starts, so that no long work is done in vain.
    /// </summary>
    /// <param name="isSecret">Whether only its owner may read it.</param>
    public static async Task<long> WriteAsync(string path, bool isSecret, Func<Stream, Task> write)
    {
        var target = OutputFile.Resolved(path);
        var draft = $"{target}.{Guid.NewGuid():N}.tmp";
        var file = Create(draft, target, path, isSecret);
        try
        {
            await using (file)
            {
                await write(file);
                file.Flush(flushToDisk: true);
            }
            File.Move(draft, target, overwrite: true);
            return new FileInfo(target).Length;
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static FileStream Create(string draft, string target, string path, bool isSecret)
    {
        if (Directory.Exists(target))
            throw new InputException("it is a folder, not a file.", path);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (isSecret && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            return new FileStream(draft, options);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"it cannot be written. {fault.Message.Replace(draft, target)}", path);
        }
    }
}
