using System.IO.Compression;
using Retention.Science;

namespace Retention.Formats.Archives;

/// <summary>A ZIP archive, read in memory. Its members' names are only ever labels, never paths.</summary>
internal sealed class Archive : IDisposable
{
    private readonly ZipArchive zip;
    private long gunzippedBytes;

    public Archive(ReadOnlyMemory<byte> content)
    {
        try
        {
            zip = new ZipArchive(content.AsStream(), ZipArchiveMode.Read);
            Limits.Check(zip.Entries.Count, Limits.Members, "files");
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw new InputException("the ZIP archive is cut off or damaged: its list of contents cannot be read.");
        }
        Limits.Check(
            zip.Entries.Sum(entry => Math.Clamp(entry.Length, 0, Limits.Bytes + 1L)),
            Limits.Bytes,
            "unpacked bytes"
        );
        // Folders' own entries, and the shadow files that macOS adds, hold no data.
        Members =
        [
            .. zip.Entries.Where(entry =>
                NameOf(entry) is { Length: > 0 } name && !name.StartsWith("._", StringComparison.Ordinal)
            ),
        ];
    }

    public IReadOnlyList<ZipArchiveEntry> Members { get; }

    public static bool Matches(ReadOnlySpan<byte> content) =>
        content.StartsWith("PK\x03\x04"u8) || content.StartsWith("PK\x05\x06"u8);

    public static string NameOf(ZipArchiveEntry member) => member.FullName[FolderOf(member).Length..];

    public static string FolderOf(ZipArchiveEntry member) =>
        member.FullName[..(member.FullName.AsSpan().LastIndexOfAny('/', '\\') + 1)];

    public ZipArchiveEntry? Find(string name) =>
        Members.FirstOrDefault(member => NameOf(member).Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Unpacks a member, and checks it against its stated length and checksum.</summary>
    public static SourceFile Unpack(ZipArchiveEntry member)
    {
        if (member.IsEncrypted)
            throw new InputException("it is protected by a password. Unpack it first.", place: member.FullName);
        try
        {
            using var stream = member.Open();
            var content = Bytes.ReadToEnd(
                stream,
                (int)Math.Clamp(member.Length, 0, Limits.Bytes),
                "bytes that the archive states"
            );
            if (content.Length == member.Length && System.IO.Hashing.Crc32.HashToUInt32(content.Span) == member.Crc32)
                return new SourceFile(NameOf(member), content);
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw new InputException("the archive is damaged: this member cannot be unpacked.", place: member.FullName);
        }
        throw new InputException(
            "the archive is damaged: this member's length or checksum is wrong.",
            place: member.FullName
        );
    }

    /// <summary>Unpacks a member that may be gzipped itself. All such members share one limit.</summary>
    public SourceFile UnpackWhole(ZipArchiveEntry member)
    {
        var file = Unpack(member);
        if (!Gzip.Matches(file.Content.Span))
            return file;
        return Refusals.Within(member.FullName, () =>
        {
            Limits.Check(gunzippedBytes, Limits.Bytes, "unpacked bytes");
            var before = gunzippedBytes;
            // A member that is refused may have cost the whole limit.
            gunzippedBytes = Limits.Bytes + 1L;
            var plain = file.Unpacked();
            Limits.Check(gunzippedBytes = before + plain.Content.Length, Limits.Bytes, "unpacked bytes");
            return plain;
        });
    }

    public void Dispose() => zip.Dispose();

    private static bool IsDamage(Exception fault) =>
        fault is InvalidDataException or IOException or ArgumentException or NotSupportedException;
}
