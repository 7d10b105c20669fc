using System.Text.Json;
using System.Text.Json.Nodes;

namespace Retention.Contracts.Streams;

/// <summary>One field before and after a change. Null is a field that is not set.</summary>
public sealed record Difference(string Field, string? Before, string? After)
{
    /// <summary>The fields in which two values differ. A list shows the items that went and those that came, each whole.</summary>
    public static IReadOnlyList<Difference> Between(object? before, object? after) =>
        [.. Compare("", JsonSerializer.SerializeToNode(before, StoredJson.Options), JsonSerializer.SerializeToNode(after, StoredJson.Options))];

    public override string ToString() => $"{Field}: {Before ?? "(none)"} → {After ?? "(none)"}";

    private static IEnumerable<Difference> Compare(string path, JsonNode? before, JsonNode? after)
    {
        if (before is JsonObject || after is JsonObject)
        {
            return Fields(before).Union(Fields(after))
                .SelectMany(field => Compare(path.Length == 0 ? field : $"{path}.{field}", before?[field], after?[field]));
        }
        if (before is JsonArray || after is JsonArray)
        {
            var (old, now) = (Items(before), Items(after));
            return old.Except(now).Select(item => new Difference(path, item, null)).Concat(now.Except(old).Select(item => new Difference(path, null, item)));
        }
        return JsonNode.DeepEquals(before, after) ? [] : [new Difference(path, Spell(before), Spell(after))];
    }

    private static IEnumerable<string> Fields(JsonNode? node) => node?.AsObject().Select(pair => pair.Key) ?? [];

    private static List<string?> Items(JsonNode? node) => [.. node?.AsArray().Select(Spell) ?? []];

    private static string? Spell(JsonNode? node) => node switch
    {
        JsonObject fields => string.Join(", ", fields.Select(pair => $"{pair.Key} {Spell(pair.Value)}")),
        JsonArray items => $"[{string.Join("; ", items.Select(Spell))}]",
        _ => node?.ToString(),
    };
}
