using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Retention.Science;
using Retention.Science.Methods;

namespace Retention.Gateway.Pages.Catalogue;

/// <summary>
/// Reads the form that <see cref="SettingFields"/> writes. Its fields are named by path:
/// <c>indexing.members[0].carbon</c>.
/// </summary>
internal static partial class SettingsForm
{
    public static T Read<T>(FormValues form) =>
        (Group(form, typeof(T), "", "") ?? []).Deserialize<T>(ResultJson.Options)!;

    /// <summary>Reads a method, which keeps from the one that the form showed what no field holds.</summary>
    public static Method ReadMethod(FormValues form, Method shown)
    {
        var method = Read<Method>(form);
        return method with { Integration = method.Integration with { Edits = shown.Integration.Edits } };
    }

    public static JsonNode? ValuesOf(object? settings) => JsonSerializer.SerializeToNode(settings, ResultJson.Options);

    public static int RowsIn(FormValues form, string path, Type item)
    {
        var first = Setting.Of(item)[0].Key;
        var count = 0;
        while (form.Has($"{path}[{count}].{first}"))
            count++;
        return count;
    }

    // Null where nothing in it is filled in.
    private static JsonObject? Group(FormValues form, Type type, string path, string place)
    {
        var settings = Setting.Of(type);
        var values = new JsonObject();
        foreach (var setting in settings)
        {
            if (Value(form, setting, path + setting.Key, place + setting.Label) is { } value)
                values[setting.Key] = value;
        }
        // A table with no rows is no reason to ask for the rest of its group.
        if (
            path.Length > 0
            && settings.Exists(setting => setting.IsRequired)
            && values.All(pair => pair.Value is JsonArray { Count: 0 })
        )
            return null;
        if (
            (values.Count > 0 || path.Length == 0)
            && settings.Find(setting => setting.IsRequired && !values.ContainsKey(setting.Key)) is { } missing
        )
            throw new InputException("it must be filled in.", place: place + missing.Label);
        return values.Count > 0 ? values : null;
    }

    /// <summary>One setting's value; null where its field is empty.</summary>
    public static JsonNode? Value(FormValues form, Setting setting, string path, string place)
    {
        if (setting.IsGroup)
        {
            var group = Group(form, setting.Type, path + ".", place + " › ");
            return setting.IsOptional && group?.All(pair => pair.Value is JsonArray { Count: 0 }) == true
                ? null
                : group;
        }
        if (setting.IsTable)
        {
            var rows = new JsonArray([
                .. Enumerable
                    .Range(0, RowsIn(form, path, setting.Item!))
                    .Select(row => Group(form, setting.Item!, $"{path}[{row}].", $"{place}, row {row + 1} › "))
                    .OfType<JsonNode>(),
            ]);
            return rows.Count == 0 && setting.IsOptional ? null : rows;
        }
        if (form.Text(path) is not { } text)
            return null;
        if (setting.Item is not null)
            return new JsonArray([
                .. ItemsOf(text, place).Select(item => (JsonNode)FormValues.ParseNumber(item, place)),
            ]);
        if (setting.Type == typeof(double))
            return form.Number(path, place);
        if (setting.Type == typeof(int))
            return form.Whole(path, place);
        if (setting.Type == typeof(bool))
            return Among(["yes", "no", "true", "false"], text, place) is "yes" or "true";
        if (setting.Type.IsEnum)
            return Among([.. Enum.GetValues(setting.Type).Cast<Enum>().Select(ResultJson.Spell)], text, place);
        return text;
    }

    private static string[] ItemsOf(string text, string place)
    {
        if (text.Contains(';'))
            return text.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (OneNumberOrTwo().Match(text) is { Success: true } unclear)
            throw new InputException(
                $"'{unclear.Value}' may be one number or two. Put semicolons between numbers, as in 2.5; 10; 2500.",
                place: place
            );
        return text.Replace(", ", " ").Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    private static string Among(string[] choices, string text, string place) =>
        Array.Find(choices, choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"'{text}' is none of its choices: {string.Join(", ", choices)}.", place: place);

    // As in "10,20" and "2 500".
    [GeneratedRegex(@"[0-9]+,[0-9]+|(?<![0-9.])[0-9]{1,3} [0-9]{3}(?![0-9])")]
    private static partial Regex OneNumberOrTwo();
}
