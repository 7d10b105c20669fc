using System.Text.Json;
using Retention.Contracts.Streams;
using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>
/// Events stay in stores for decades. Each kind has a snapshot of its JSON, which every later release must read without
/// loss.
/// </summary>
public sealed class EventSnapshotTests
{
    private static readonly string Folder = Renewal.Folder("Snapshots");
    private static readonly JsonSerializerOptions Indented = new(StoredJson.Options)
    {
        WriteIndented = true,
        NewLine = "\n",
    };

    [Fact]
    public void Every_event_has_a_snapshot_and_every_snapshot_is_read_without_loss()
    {
        if (Renewal.IsAsked)
        {
            foreach (var (name, type) in DomainEvent.Types)
                Renew(name, type);
        }

        var missing = DomainEvent.Types.Keys.Where(name => SnapshotsOf(name).Length == 0).Order().ToList();
        var losses = Directory
            .GetFiles(Folder, "*.json")
            .SelectMany(path => Losses(path).Select(loss => $"{Path.GetFileName(path)}: {loss}"))
            .ToList();

        Assert.True(missing.Count == 0, $"These events have no snapshot: {string.Join(", ", missing)}. {Renewal.How}");
        Assert.True(
            losses.Count == 0,
            "Stored events would be read wrongly. Keep their fields, "
                + $"or upcast them in Entry.Open.\n{string.Join('\n', losses)}"
        );
    }

    private static string[] SnapshotsOf(string name) => Renewal.FilesOf("Snapshots", name);

    // An event that has gained fields gets a snapshot of this version, and its earlier ones go on being read.
    private static void Renew(string name, Type type)
    {
        var json = JsonSerializer.Serialize(JsonElement.Parse(Sample(type).Seal()), Indented) + "\n";
        var snapshots = SnapshotsOf(name);
        var isRecorded = snapshots.Any(path => File.ReadAllText(path) == json);
        var hasLosses = snapshots.SelectMany(Losses).Any();
        if (!isRecorded && !hasLosses)
            File.WriteAllText(Renewal.Writable("Snapshots", $"{name}.{Renewal.Version}.json"), json);
    }

    private static Entry Sample(Type type) =>
        new(
            "kind/id",
            2,
            new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero),
            "analyst",
            "reason",
            SampleEvents.Of(type)
        )
        {
            Site = "local",
            InstrumentId = "gc-1",
            TraceId = "traceId",
            Previous = "previous",
        };

    // A field that is new since the snapshot is no loss.
    private static IEnumerable<string> Losses(string path)
    {
        var (entry, flaw) = AuditRecord.Open(File.ReadAllBytes(path));
        return entry is null
            ? [flaw!]
            : JsonDifference
                .Between("", JsonElement.Parse(File.ReadAllBytes(path)), JsonElement.Parse(entry.Seal()))
                .Where(one => one.Left.ValueKind != JsonValueKind.Undefined)
                .Select(one =>
                    $"{one.Path} was {JsonDifference.Spell(one.Left)} and is read as {JsonDifference.Spell(one.Right)}"
                );
    }
}
