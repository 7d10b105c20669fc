using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Contracts.Batches;

/// <summary>A new value for one setting of a method.</summary>
/// <param name="Setting">Its path in a method file, such as <c>integration.leastHeight</c>.</param>
/// <param name="Value">As JSON text, which the store leaves as it is; null for the default.</param>
public sealed record SettingChange(string Setting, string? Value)
{
    private static readonly JsonSerializerOptions Strict = ResultJson.Configure(
        new() { UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow, RespectNullableAnnotations = true }
    );

    /// <exception cref="InputException">There is no such setting, or it takes no such value.</exception>
    public static Method Apply(IReadOnlyList<SettingChange> changes, Method method)
    {
        if (changes.Count == 0)
            return method;
        var root = JsonSerializer.SerializeToNode(method, ResultJson.Options);
        foreach (var (setting, value) in changes)
        {
            var path = setting.Split('.');
            if (
                path[..^1].Aggregate(root, (node, key) => (node as JsonObject)?[key]) is not JsonObject section
                || !section.Remove(path[^1])
            )
                throw new InputException(
                    "a method has no such setting. 'retention method new' lists them all.",
                    place: setting
                );
            if (value is not null)
                section[path[^1]] = JsonNode.Parse(value);
        }
        try
        {
            return root.Deserialize<Method>(Strict)!;
        }
        catch (JsonException wrong)
        {
            throw new InputException("the setting takes no such value.", place: wrong.Path?.TrimStart('$', '.'));
        }
    }

    public override string ToString() => $"{Setting} {Value ?? "unset"}";
}
