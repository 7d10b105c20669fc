using System.Text;
using Retention.Science;

namespace Retention.Hosting.Database;

/// <summary>A data folder, held by this process alone. The system frees it however the process ends.</summary>
public sealed class DataFolder : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly FileStream held;

    private DataFolder(string path, FileStream held)
    {
        Path = path;
        this.held = held;
    }

    /// <summary>The folder that is used when none is named.</summary>
    public static string Default { get; } =
        System.IO.Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "retention"
        );

    public string Path { get; }

    public static DataFolder Lock(string path)
    {
        path = Create(path);
        try
        {
            return new DataFolder(
                path,
                new FileStream(
                    System.IO.Path.Combine(path, "lock"),
                    FileMode.OpenOrCreate,
                    FileAccess.Write,
                    FileShare.None
                )
            );
        }
        catch (IOException)
        {
            throw new InputException(
                "another server is using this data folder. Stop it first, or choose another folder with --data.",
                path
            );
        }
    }

    /// <summary>Creates a folder that only its owner may enter, unless it exists, and gives its full path.</summary>
    public static string Create(string path) =>
        (
            OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(path)
                : Directory.CreateDirectory(path, OwnerOnly | UnixFileMode.UserExecute)
        ).FullName;

    /// <summary>Writes a file that only its owner can ever read, whole or not at all.</summary>
    public static void WriteSecret(string path, string text)
    {
        var draft = $"{path}.{Guid.NewGuid():N}";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
            options.UnixCreateMode = OwnerOnly;
        using (var file = new FileStream(draft, options))
        {
            file.Write(Encoding.UTF8.GetBytes(text));
            file.Flush(flushToDisk: true);
        }
        File.Move(draft, path, overwrite: true);
    }

    public void Dispose() => held.Dispose();
}
