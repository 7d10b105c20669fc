using System.Buffers;
using System.Collections.Frozen;
using System.Text.Json;

namespace Retention.Verification.Checks;

/// <summary>A hash in an event.</summary>
/// <param name="IsCertain">
/// Whether its field is known to name stored content. Any other may only look like it, as a sample's name can.
/// </param>
/// <param name="File">The name of the raw file, if it is one.</param>
internal sealed record ContentReference(string Hash, bool IsCertain, string Field, string? File, string Place)
{
    public string What => File is null ? $"The stored content {Hash} ({Field})" : $"The raw file {File} ({Hash})";
}

/// <summary>
/// Gathers the contents that events refer to. It reads their JSON, and so needs to know no kind of event.
/// </summary>
internal sealed class ContentReferences : IDisposable
{
    private const int HashLength = 64;

    private static readonly FrozenSet<string> Fields =
    [
        "hash",
        "content",
        "result",
        "measurement",
        "ladder",
        "ownLadder",
    ];

    // Hashes that only tell whether something has changed, and name no content.
    private static readonly FrozenSet<string> Fingerprints = ["inputs", "archiveSha256"];

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789abcdef");

    private readonly DiskSort sort = new();

    public static List<ContentReference> In(AuditRecord record)
    {
        var found = new List<ContentReference>();
        if (record.Entry is null)
            return found;
        using var envelope = JsonDocument.Parse(record.Envelope);
        Gather(envelope.RootElement.GetProperty("payload"), "payload", default, record, found);
        return found;
    }

    public void Add(IEnumerable<ContentReference> references)
    {
        // Of the references to one content, the most telling sorts first.
        foreach (var (hash, isCertain, field, file, place) in references)
            sort.Add(hash, $"{(file is not null ? 0 : isCertain ? 1 : 2)}\0{place}\0{field}\0{file}");
    }

    /// <summary>Each content once, in portions for <see cref="AuditSource.ReadContentsAsync"/>.</summary>
    public IEnumerable<Dictionary<string, ContentReference>> Portions() =>
        Distinct().Chunk(200).Select(portion => portion.ToDictionary(one => one.Hash));

    public void Dispose() => sort.Dispose();

    private static void Gather(
        JsonElement value,
        string field,
        JsonElement owner,
        AuditRecord record,
        List<ContentReference> found
    )
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var property in value.EnumerateObject())
                    Gather(property.Value, property.Name, value, record, found);
                break;
            case JsonValueKind.Array:
                foreach (var item in value.EnumerateArray())
                    Gather(item, field, owner, record, found);
                break;
            case JsonValueKind.String
                when value.GetString() is { Length: HashLength } hash
                    && !hash.AsSpan().ContainsAnyExcept(HexDigits)
                    && !Fingerprints.Contains(field):
                var file =
                    field == "hash"
                    && owner.TryGetProperty("length", out _)
                    && owner.TryGetProperty("name", out var name)
                        ? name.ToString()
                        : null;
                found.Add(new ContentReference(hash, Fields.Contains(field), field, file, record.Place));
                break;
        }
    }

    private IEnumerable<ContentReference> Distinct()
    {
        string? last = null;
        foreach (var (hash, value) in sort.Sorted())
        {
            if (hash != last && value.Split('\0', 4) is [var rank, var place, var field, var file])
                yield return new ContentReference(hash, rank != "2", field, rank == "0" ? file : null, place);
            last = hash;
        }
    }
}
