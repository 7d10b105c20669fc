using System.Text.Json;
using Retention.Contracts.Streams;
using Retention.Verification.Checks;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>Events stay in stores for decades. Each kind has a snapshot of its JSON, which every later release must read without loss.</summary>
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
        // A snapshot that no longer reads is never written over: to give up a format, one must delete its file.
        foreach (
            var (name, type) in DomainEvent.Types.Where(kind =>
                Renewal.IsAsked && !(File.Exists(PathOf(kind.Key)) && Losses(PathOf(kind.Key)).Any())
            )
        )
            File.WriteAllText(
                PathOf(name),
                JsonSerializer.Serialize(JsonElement.Parse(Sample(type).Seal()), Indented) + "\n"
            );

        var missing = DomainEvent.Types.Keys.Where(name => !File.Exists(PathOf(name))).Order().ToList();
        var losses = Directory
            .GetFiles(Folder, "*.json")
            .SelectMany(path => Losses(path).Select(loss => $"{Path.GetFileName(path)}: {loss}"))
            .ToList();

        Assert.True(missing.Count == 0, $"These events have no snapshot: {string.Join(", ", missing)}. {Renewal.How}");
        Assert.True(
            losses.Count == 0,
            $"Stored events would be read wrongly. Keep their fields, or upcast them in Entry.Open.\n{string.Join('\n', losses)}"
        );
    }

    private static string PathOf(string name) => Path.Combine(Folder, $"{name}.json");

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
