using System.Text.Json;
using Retention.Contracts.Streams;

namespace Retention.Verification.Checks;

/// <summary>A place where two values differ. A field that one of them lacks is undefined there.</summary>
internal sealed record JsonDifference(string Path, JsonElement Left, JsonElement Right)
{
    public static JsonElement Json(object? value) => JsonSerializer.SerializeToElement(value, StoredJson.Options);

    public static IEnumerable<JsonDifference> Between(string path, JsonElement left, JsonElement right) =>
        (left.ValueKind, right.ValueKind) switch
        {
            (JsonValueKind.Object, JsonValueKind.Object) => left.EnumerateObject()
                .Concat(right.EnumerateObject())
                .Select(field => field.Name)
                .Distinct()
                .SelectMany(name => Between($"{path}.{name}", Field(left, name), Field(right, name))),
            (JsonValueKind.Array, JsonValueKind.Array) when left.GetArrayLength() == right.GetArrayLength() =>
                left.EnumerateArray()
                    .Zip(right.EnumerateArray())
                    .SelectMany((pair, i) => Between($"{path}[{i}]", pair.First, pair.Second)),
            _ => left.ValueKind == right.ValueKind && JsonElement.DeepEquals(left, right)
                ? []
                : [new JsonDifference(path, left, right)],
        };

    public static string Spell(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Undefined or JsonValueKind.Null => "nothing",
            JsonValueKind.Array => $"a list of {value.GetArrayLength()}",
            JsonValueKind.Object => "a set of fields",
            JsonValueKind.String => $"'{value.GetString()}'",
            _ => value.GetRawText(),
        };

    private static JsonElement Field(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var value) ? value : default;
}
