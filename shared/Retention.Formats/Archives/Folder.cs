using System.IO.Compression;
using Retention.Science;

namespace Retention.Formats.Archives;

/// <summary>Turns a folder into one file.</summary>
internal static class Folder
{
    private static readonly DateTimeOffset EarliestZipTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Nothing is compressed, so that the bytes do not depend on a compressor's version.</summary>
    public static ReadOnlyMemory<byte> Pack(string path)
    {
        var files = FolderFiles
            .Below(path)
            .Take(Limits.Members + 1)
            .Select(file =>
                (Name: Path.GetRelativePath(path, file.FullName).Replace(Path.DirectorySeparatorChar, '/'), File: file)
            )
            .OrderBy(member => member.Name, StringComparer.Ordinal)
            .ToList();
        if (files.Count == 0)
            throw new InputException("the folder is empty.");
        Limits.Check(files.Count, Limits.Members, "files");
        Limits.Check(files.Sum(member => member.File.Length), Limits.Bytes, "bytes");

        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, file) in files)
            {
                var entry = archive.CreateEntry(name, CompressionLevel.NoCompression);
                entry.LastWriteTime = EarliestZipTime;
                using var content = entry.Open();
                // A pipe has no length either, and opening one would wait for ever.
                if (file.Length > 0)
                    content.Write(SourceFile.Load(file.FullName));
            }
        }
        return packed.GetBuffer().AsMemory(0, (int)packed.Length);
    }
}
