using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Retention.Formats.Text;
using Retention.Science;
using Retention.Science.Methods;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Retention.Formats.Methods;

/// <summary>
/// Reads YAML as a method, checking each key and value against the method's own shape, and remembering its line.
/// </summary>
internal sealed class MethodParser
{
    // A method nests five deep; the limit keeps a hostile text from exhausting the stack.
    private const int MostDepth = 12;

    private readonly Dictionary<string, long> lines = [];

    public Method Parse(string text)
    {
        if (Load(text) is not { } root || IsEmpty(root))
            throw new InputException("It holds no settings. Start one with: retention method new TECHNIQUE");
        var method = Convert(root, typeof(Method), "").Deserialize<Method>(ResultJson.Options)!;
        try
        {
            method.Validate();
            return method;
        }
        catch (InputException refusal)
        {
            var path = refusal.Place!;
            var line = lines
                .Where(known => path.StartsWith(known.Key, StringComparison.Ordinal))
                .MaxBy(known => known.Key.Length)
                .Value;
            throw Refusal(line, path, refusal.Cause);
        }
    }

    private static YamlNode? Load(string text)
    {
        try
        {
            var parser = new Parser(new StringReader(text));
            var depth = 0;
            while (parser.MoveNext())
            {
                if ((depth += parser.Current!.NestingIncrease) > MostDepth || parser.Current is AnchorAlias)
                    throw Refusal(
                        parser.Current.Start.Line,
                        "",
                        "a method has no aliases (*) and no deep nesting; write the values out"
                    );
            }
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents.Count > 1
                ? throw Refusal(
                    stream.Documents[1].RootNode.Start.Line,
                    "",
                    "a file holds one method; remove the --- before this line"
                )
                : stream.Documents.FirstOrDefault()?.RootNode;
        }
        catch (YamlException fault)
        {
            throw Refusal(
                fault.Start.Line,
                "",
                $"{fault.Message.TrimEnd('.')}. Write each key once, as 'key: value', indented with spaces."
            );
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            // YamlDotNet's scanner throws these, without a place, for a bracket or an escape that is left open.
            throw new InputException("It is not YAML. Check that every bracket and quotation mark is closed.");
        }
    }

    private static bool IsEmpty(YamlNode node) =>
        node is YamlScalarNode { Style: ScalarStyle.Plain, Value: null or "" or "null" or "~" };

    private static InputException Refusal(long line, string path, string cause) =>
        new(cause, place: path.Length == 0 ? $"line {line}" : $"line {line}, {path}");

    private JsonNode Convert(YamlNode node, Type type, string path)
    {
        lines.TryAdd(path, node.Start.Line);
        if (Setting.ItemType(type) is { } item)
        {
            if (node is YamlSequenceNode items && FlowLists.Fault(items) is { } fault)
                throw Refusal(node.Start.Line, path, fault);
            return node is YamlSequenceNode list
                ? new JsonArray([.. list.Children.Select((child, i) => Convert(child, item, $"{path}[{i + 1}]"))])
                : throw Refusal(
                    node.Start.Line,
                    path,
                    "must be a list: write [a, b], or start each item's line with '- '"
                );
        }
        if (Setting.Of(type) is { Count: > 0 } settings)
        {
            return node is YamlMappingNode map
                ? Record(map, settings, path)
                : throw Refusal(node.Start.Line, path, $"must hold keys with values, such as '{settings[0].Key}: ...'");
        }
        return node is YamlScalarNode scalar
            ? Scalar(scalar.Value ?? "", type, node.Start.Line, path)
            : throw Refusal(node.Start.Line, path, "must be a single value");
    }

    private JsonObject Record(YamlMappingNode map, List<Setting> settings, string path)
    {
        var record = new JsonObject();
        foreach (var (keyNode, value) in map.Children)
        {
            var key = (keyNode as YamlScalarNode)?.Value ?? "";
            var setting = settings.Find(known => known.Key == key)
                ?? throw Refusal(keyNode.Start.Line, path, $"'{key}' is not a key here. {Advice(key, settings)}");
            var inner = path.Length == 0 ? key : $"{path}.{key}";
            lines[inner] = keyNode.Start.Line;
            if (!IsEmpty(value))
                record[key] = Convert(value, setting.Type, inner);
        }
        return settings.Find(setting => setting.IsRequired && !record.ContainsKey(setting.Key)) is { } missing
            ? throw Refusal(map.Start.Line, path, $"it needs '{missing.Key}'")
            : record;
    }

    private static JsonValue Scalar(string text, Type type, long line, string path)
    {
        if (type == typeof(string))
            return JsonValue.Create(Accents.Compose(text));
        if (type == typeof(bool))
        {
            return text.ToUpperInvariant() switch
            {
                "TRUE" or "YES" or "ON" => JsonValue.Create(true),
                "FALSE" or "NO" or "OFF" => JsonValue.Create(false),
                _ => throw Refusal(line, path, $"must be true or false, not '{text}'"),
            };
        }
        if (type.IsEnum)
        {
            var choices = Setting.Choices(type);
            return JsonValue.Create(choices.Find(choice => choice.Equals(text, StringComparison.OrdinalIgnoreCase)))
                ?? throw Refusal(
                    line,
                    path,
                    $"'{text}' is not a choice. {Suggestion(text, choices)}The choices are "
                        + $"{string.Join(", ", choices)}."
                );
        }
        if (type == typeof(int))
        {
            return int.TryParse(text, CultureInfo.InvariantCulture, out var whole)
                ? JsonValue.Create(whole)
                : throw Refusal(line, path, $"must be a whole number, such as 8, not '{text}'");
        }
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? JsonValue.Create(number)
            : throw Refusal(
                line,
                path,
                $"must be a number with a decimal point and no unit, such as 2.5, not '{text}'"
            );
    }

    private static string Advice(string key, List<Setting> here)
    {
        // In braces, YAML ends a value at any comma.
        if (Text.Numbers.IsNumber(key))
            return "It may be the end of a number with a comma: write numbers with a decimal point and no other mark.";
        var top = Setting.Of(typeof(Method));
        var everywhere = top.Select(setting => (setting.Key, Home: "at the top, with no indentation"))
            .Concat(
                top.SelectMany(section =>
                    Setting.Of(section.Type).Select(setting => (setting.Key, Home: $"under '{section.Key}'"))
                )
            )
            .ToList();
        string Elsewhere(string known) => $"'{known}' belongs {everywhere.Find(other => other.Key == known).Home}.";
        if (everywhere.Exists(other => other.Key == key))
            return Elsewhere(key);
        if (Suggestion(key, here.Select(setting => setting.Key)) is { Length: > 0 } near)
            return near.TrimEnd();
        if (Closest(key, everywhere.Select(other => other.Key)) is { } far)
            return Elsewhere(far);
        return $"The keys are {string.Join(", ", here.Select(setting => setting.Key))}.";
    }

    private static string Suggestion(string word, IEnumerable<string> known) =>
        Closest(word, known) is { } near ? $"Did you mean '{near}'? " : "";

    // A word is near one that it begins, as holdUp begins holdUpTimeMin, or one from which a third of its letters
    // differ.
    private static string? Closest(string word, IEnumerable<string> known)
    {
        var plain = Spelling.Key(word);
        int Distance(string other) =>
            plain.Length > 3 && Spelling.Key(other).StartsWith(plain, StringComparison.Ordinal)
                ? 0
                : Fastenshtein.Levenshtein.Distance(plain, Spelling.Key(other));
        return known.Where(other => Distance(other) <= Math.Max(1, plain.Length / 3)).MinBy(Distance);
    }
}
