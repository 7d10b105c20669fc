using System.IO.Compression;
using System.Text.Json;
using Retention.Cli.Remote.Runs;
using Retention.Contracts.Streams;
using Retention.Formats;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <summary>A run on its way to the server.</summary>
/// <param name="Name">Its path within the watched folder.</param>
/// <param name="Sample">The sample's name, if the file states one.</param>
/// <param name="WrittenAt">Stands in for the time of acquisition; null if the file states that.</param>
/// <param name="Sequence">The sequence table as it was when the run ended.</param>
internal sealed record SpooledRun(
    string Name,
    string? Sample,
    DateTimeOffset? WrittenAt,
    SourceFile File,
    SourceFile? Sequence
);

/// <summary>
/// Copies of runs that the server has yet to acknowledge, so that they outlast a crash, and the removal of their
/// originals.
/// </summary>
internal sealed class Spool
{
    private const string Extension = ".parcel";

    private readonly string folder;

    public Spool(string folder)
    {
        this.folder = Directory.CreateDirectory(folder).FullName;
        foreach (var draft in Directory.GetFiles(folder, $"*{Extension}.new"))
            File.Delete(draft);
    }

    /// <summary>The spooled runs' paths, in the order in which their runs were written.</summary>
    public List<string> List() => [.. Directory.GetFiles(folder, $"*{Extension}").Order(StringComparer.Ordinal)];

    /// <summary>Keeps a spooled run, whole or not at all. Adding the same sighting again replaces it.</summary>
    public void Add(Sighting sighting, SpooledRun spooled)
    {
        var path = Path.Combine(
            folder,
            $"{sighting.WrittenAt.UtcTicks:D19}-{Sha.Of($"{sighting.Name}\n{sighting.Stamp}")[..16]}{Extension}"
        );
        SourceFile[] files =
        [
            spooled.File,
            .. spooled.File.Companions,
            .. new[] { spooled.Sequence }.OfType<SourceFile>(),
        ];
        var label = new Label(
            spooled.Name,
            spooled.Sample,
            spooled.WrittenAt,
            [.. files.Select(file => file.Name)],
            spooled.Sequence is not null
        );
        using (var draft = File.Create($"{path}.new"))
        {
            using (var archive = new ZipArchive(draft, ZipArchiveMode.Create, leaveOpen: true))
            {
                Write(archive, "label", JsonSerializer.SerializeToUtf8Bytes(label, ResultJson.Options));
                for (var i = 0; i < files.Length; i++)
                    Write(archive, $"{i}", files[i].Content.Span);
            }
            draft.Flush(flushToDisk: true);
        }
        File.Move($"{path}.new", path, overwrite: true);
    }

    /// <exception cref="InputException">It is damaged.</exception>
    public static SpooledRun Read(string path)
    {
        try
        {
            using var archive = ZipFile.OpenRead(path);
            var label = JsonSerializer.Deserialize<Label>(Read(archive, "label"), ResultJson.Options)!;
            var files = label.Files.Select((name, i) => new SourceFile(name, Read(archive, $"{i}"))).ToArray();
            return new SpooledRun(
                label.Name,
                label.Sample,
                label.WrittenAt,
                files[0] with
                {
                    Companions = files[1..^(label.HasSequence ? 1 : 0)],
                },
                label.HasSequence ? files[^1] : null
            );
        }
        catch (Exception damage) when (damage is InvalidDataException or JsonException or EndOfStreamException)
        {
            throw new InputException(
                "this copy is damaged. Delete it and the file taken.jsonl beside it, and the originals are sent again.",
                path
            );
        }
    }

    private static void Write(ZipArchive archive, string name, ReadOnlySpan<byte> content)
    {
        using var entry = archive.CreateEntry(name, CompressionLevel.Fastest).Open();
        entry.Write(content);
    }

    private static byte[] Read(ZipArchive archive, string name)
    {
        var entry = archive.GetEntry(name) ?? throw new InvalidDataException();
        var content = new byte[entry.Length];
        using var stream = entry.Open();
        stream.ReadExactly(content);
        return System.IO.Hashing.Crc32.HashToUInt32(content) == entry.Crc32
            ? content
            : throw new InvalidDataException();
    }

    private sealed record Label(
        string Name,
        string? Sample,
        DateTimeOffset? WrittenAt,
        string[] Files,
        bool HasSequence
    );
}
