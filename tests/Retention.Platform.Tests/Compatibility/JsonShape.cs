using System.Text.Json;

namespace Retention.Platform.Tests.Compatibility;

/// <summary>
/// The shape of JSON documents: a line for each field, and another for its type if it holds a plain value.
/// </summary>
internal sealed class JsonShape
{
    private static readonly string[] PlainTypes = ["string", "number", "boolean"];

    /// <summary>Such as <c>runs .runs[].id</c> and <c>runs .runs[].id: string</c>.</summary>
    public HashSet<string> Lines { get; } = [];

    /// <summary>The lines that a null or an empty list could stand for, since neither shows its type.</summary>
    private HashSet<string> Unobserved { get; } = [];

    private HashSet<string> Typed { get; } = [];

    public void Add(string path, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var field in value.EnumerateObject())
                {
                    Lines.Add($"{path}.{field.Name}");
                    Add($"{path}.{field.Name}", field.Value);
                }
                break;
            case JsonValueKind.Array:
                Lines.Add($"{path}: list");
                AddUnobserved($"{path}[]");
                foreach (var item in value.EnumerateArray())
                    Add($"{path}[]", item);
                break;
            case JsonValueKind.Null:
                AddUnobserved(path);
                return;
            case JsonValueKind.String:
                Lines.Add($"{path}: string");
                break;
            case JsonValueKind.Number:
                Lines.Add($"{path}: number");
                break;
            default:
                Lines.Add($"{path}: boolean");
                break;
        }

        // One value that shows the type outweighs any number of nulls at the same path.
        Typed.Add(path);
        Unobserved.ExceptWith(TypeLines(path));
    }

    /// <summary>Whether a line is neither confirmed nor refuted: it is unobserved, or inside a list that was always empty.</summary>
    public bool CannotShow(string line)
    {
        var item = line.LastIndexOf("[].", StringComparison.Ordinal);
        return Unobserved.Contains(line)
            || (item >= 0 && Lines.Contains($"{line[..item]}: list") && !Typed.Contains($"{line[..item]}[]"));
    }

    private static IEnumerable<string> TypeLines(string path) => PlainTypes.Select(type => $"{path}: {type}");

    private void AddUnobserved(string path)
    {
        if (!Typed.Contains(path))
            Unobserved.UnionWith(TypeLines(path));
    }
}
