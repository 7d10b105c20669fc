using OpenMcdf;
using Retention.Science;

namespace Retention.Formats.Archives;

/// <summary>Microsoft's Compound File Binary format (MS-CFB): named streams in folders, within one file.</summary>
/// <remarks>Only this class touches OpenMcdf, so that the library is loaded for no other kind of file.</remarks>
internal sealed class CompoundFile : IDisposable
{
    private const string Directory = "its list of streams";

    private readonly RootStorage root;
    private readonly int fileBytes;
    private long bytesRead;

    public CompoundFile(ReadOnlyMemory<byte> content)
    {
        fileBytes = content.Length;
        root = Guarded(Directory, () => RootStorage.Open(new WholeReadStream(content)));
    }

    /// <summary>Whether there is a stream at a path, whose folders are parted by slashes.</summary>
    public bool Has(string path) => Guarded(Directory, () => FolderOf(path)?.ContainsEntry(NameOf(path)) == true);

    /// <summary>The bytes of a stream; none where it is missing.</summary>
    public byte[] Read(string path) => Guarded(path, () =>
        {
            if (FolderOf(path) is not { } folder || !folder.TryOpenStream(NameOf(path), out var found))
                return [];
            using var stream = found;
            // Streams share no bytes and each is read once, so together they cannot be longer than the file.
            if (stream.Length < 0 || stream.Length > fileBytes - bytesRead)
                throw new EndOfStreamException();
            bytesRead += stream.Length;
            var content = new byte[stream.Length];
            stream.ReadExactly(content);
            return content;
        });

    public void Dispose() => root.Dispose();

    private static string NameOf(string path) => path[(path.LastIndexOf('/') + 1)..];

    private Storage? FolderOf(string path)
    {
        Storage? folder = root;
        foreach (var name in path.Split('/')[..^1])
        {
            if (!folder.TryOpenStorage(name, out folder))
                return null;
        }
        return folder;
    }

    // The library reports damage by many kinds of exception.
    private T Guarded<T>(string place, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault)
            when (fault
                    is FormatException
                        or IOException
                        or ArgumentException
                        or InvalidOperationException
                        or NotSupportedException
                        or OverflowException
                        or KeyNotFoundException
                        or IndexOutOfRangeException
            )
        {
            throw new InputException(
                $"the file is cut off or damaged: this part cannot be read from its {fileBytes} bytes.",
                place: place
            );
        }
    }

    /// <summary>
    /// Fails where a read would pass the end of the file, so that a lost sector is never taken for zeros.
    /// </summary>
    private sealed class WholeReadStream(ReadOnlyMemory<byte> content) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => false;

        public override long Length => content.Length;

        public override long Position { get; set; }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        public override int Read(Span<byte> buffer)
        {
            if (Position < 0 || Position + buffer.Length > Length)
                throw new EndOfStreamException();
            content.Span.Slice((int)Position, buffer.Length).CopyTo(buffer);
            Position += buffer.Length;
            return buffer.Length;
        }

        public override long Seek(long offset, SeekOrigin origin) =>
            Position = origin switch
            {
                SeekOrigin.Begin => offset,
                SeekOrigin.Current => Position + offset,
                _ => Length + offset,
            };

        public override void Flush() { }

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
    }
}
