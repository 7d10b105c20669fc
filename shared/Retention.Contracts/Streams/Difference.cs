using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Retention.Science;
using Retention.Science.Peaks;

namespace Retention.Contracts.Streams;

/// <summary>One field before and after a change, with its values in words. Null is a field that is not set.</summary>
public sealed record Difference(string Field, string? Before, string? After)
{
    // A new edition of a large library differs in thousands of entries; both versions are kept whole for whoever needs
    // them all.
    private const int MaxShown = 200;

    // Enough to tell two files of one name apart.
    private const int HashDigits = 12;

    /// <summary>What was done to a peak by hand, or taken back; null for any other difference.</summary>
    [JsonIgnore]
    public string? Sentence => Field.Split('.')[^1] is "edits" or "peakNames" ? After ?? $"Taken back: {Before}" : null;

    /// <summary>
    /// The fields in which two values differ. A list shows the items that went and those that came, each whole.
    /// </summary>
    public static IReadOnlyList<Difference> Between(object? before, object? after) =>
        [
            .. Compare(
                "",
                JsonSerializer.SerializeToNode(before, StoredJson.Options),
                JsonSerializer.SerializeToNode(after, StoredJson.Options)
            ),
        ];

    /// <summary>As many of the differences as a person would read, and the number of the rest.</summary>
    public static IReadOnlyList<Difference> Abridged(object? before, object? after) =>
        Between(before, after) switch
        {
            { Count: > MaxShown } all =>
            [
                .. all.Take(MaxShown),
                new Difference("furtherChanges", null, $"{all.Count - MaxShown}"),
            ],
            var all => all,
        };

    public override string ToString() =>
        Sentence ?? $"{FieldLabel.Of(Field)}: {Before ?? "(none)"} → {After ?? "(none)"}";

    private static IEnumerable<Difference> Compare(string path, JsonNode? before, JsonNode? after)
    {
        // What is cited by its hash, such as a file or a saved method, changes as a whole.
        if ((before ?? after) is JsonObject fields && !fields.ContainsKey("hash"))
        {
            return Fields(before)
                .Union(Fields(after))
                .SelectMany(field =>
                    Compare(path.Length == 0 ? field : $"{path}.{field}", before?[field], after?[field])
                );
        }
        if ((before ?? after) is JsonArray)
        {
            return Lacking(before, after)
                .Select(item => new Difference(path, Spell(path, item), null))
                .Concat(Lacking(after, before).Select(item => new Difference(path, null, Spell(path, item))));
        }
        return JsonNode.DeepEquals(before, after)
            ? []
            : [new Difference(path, Spell(path, before), Spell(path, after))];
    }

    private static IEnumerable<string> Fields(JsonNode? node) => node?.AsObject().Select(pair => pair.Key) ?? [];

    // Compared by their JSON, since a sentence rounds its times.
    private static IEnumerable<JsonNode?> Lacking(JsonNode? list, JsonNode? other) =>
        (list?.AsArray() ?? []).ExceptBy((other?.AsArray() ?? []).Select(item => item?.ToJsonString()), item =>
            item?.ToJsonString()
        );

    private static string? Spell(string path, JsonNode? node) =>
        node switch
        {
            JsonArray items => $"[{string.Join("; ", items.Select(item => Spell(path, item)))}]",
            JsonObject when path.EndsWith("edits", StringComparison.Ordinal) => Done(
                node.Deserialize<PeakEdit>(StoredJson.Options)!
            ),
            JsonObject when path.EndsWith("peakNames", StringComparison.Ordinal) =>
                $"Named the peak at {(double?)node["timeMin"]:0.####} min '{node["name"]}'",
            JsonObject when node["hash"] is { } hash => node["version"] is { } version
                ? $"{node["name"]}, version {version}"
                : $"{node["name"]} (SHA-256 {string.Concat($"{hash}".Take(HashDigits))}…)",
            JsonObject fields => string.Join(
                ", ",
                fields.Select(pair =>
                    pair.Key == "name" ? $"{pair.Value}" : FieldLabel.Beside(pair.Key, Spell(pair.Key, pair.Value))
                )
            ),
            _ => node?.GetValueKind() switch
            {
                JsonValueKind.True => "yes",
                JsonValueKind.False => "no",
                _ => node?.ToString(),
            },
        };

    // PeakEdit.Describe starts with a verb in the imperative, which is replaced by its past tense.
    private static string Done(PeakEdit edit)
    {
        var verb = edit.Kind switch
        {
            PeakEditKind.Add => "Added",
            PeakEditKind.Remove => "Removed",
            PeakEditKind.Split => "Split",
            PeakEditKind.Merge => "Merged",
            PeakEditKind.MoveLimits => "Made",
            _ => "Drew",
        };
        static string Level(double? signal) => signal is null ? "the signal" : $"level {signal}";
        var levels = edit is { StartSignal: null, EndSignal: null }
            ? ""
            : $", with ends at {Level(edit.StartSignal)} and {Level(edit.EndSignal)}";
        return $"{verb} {edit.Describe().Split(' ', 2)[1]}{levels}";
    }
}
