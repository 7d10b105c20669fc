using System.IO.Compression;

namespace Retention.Platform.Tests.Audit;

internal static class Zips
{
    public static Dictionary<string, byte[]> Unpack(byte[] archive)
    {
        using var zip = new ZipArchive(new MemoryStream(archive));
        return zip.Entries.ToDictionary(
            entry => entry.FullName,
            entry =>
            {
                using var member = entry.Open();
                using var bytes = new MemoryStream();
                member.CopyTo(bytes);
                return bytes.ToArray();
            }
        );
    }

    public static byte[] Pack(IEnumerable<KeyValuePair<string, byte[]>> members)
    {
        using var archive = new MemoryStream();
        using (var zip = new ZipArchive(archive, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in members)
            {
                using var member = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                member.Write(bytes);
            }
        }
        return archive.ToArray();
    }
}
