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

    private readonly MappedMemory<byte>? memory;

    private MappedFile(SourceFile file, MappedMemory<byte>? memory)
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
    /// <remarks>On Linux, only the pages in use count as the process's memory.</remarks>
    /// <exception cref="InputException">It is too large.</exception>
    public static MappedFile Map(string name, FileStream file)
    {
        Limits.Check(file.Length, Limits.Bytes, "bytes");
        var memory = new MappedMemory<byte>(file, (int)file.Length);
        memory.KeepReleasing();
        return new MappedFile(new SourceFile(name, memory.Memory), memory);
    }

    /// <summary>Stands for a file that is in memory already.</summary>
    public static MappedFile Loaded(SourceFile file) => new(file, null);

    /// <inheritdoc/>
    public void Dispose() => ((IDisposable?)memory)?.Dispose();

    internal static MappedFile Open(string path, int mappedFromBytes)
    {
        MappedMemory<byte>? memory = null;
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
            memory = new MappedMemory<byte>(stream, (int)length);
            return memory.Memory;
        }

        var file = SourceFile.Open(path, Load);
        return new MappedFile(file, memory);
    }
}
