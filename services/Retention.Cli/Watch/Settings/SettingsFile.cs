using System.Text;
using Retention.Formats;
using Retention.Formats.Text;
using Retention.Science;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;

namespace Retention.Cli.Watch.Settings;

/// <summary>A key of the settings file, with its value or its list of values.</summary>
internal sealed record SettingValue(string Key, long Line, IReadOnlyList<string> Values);

/// <summary>One item of <c>folders</c>, with the keys from the top of the file that it does not set itself.</summary>
internal sealed record FolderEntry(long Line, IReadOnlyDictionary<string, SettingValue> Settings);

/// <summary>Reads the YAML of an agent's settings. What the keys mean is left to <see cref="AgentSettings"/>.</summary>
internal static class SettingsFile
{
    private const string Folders = "folders";
    private const string QuotingAdvice = @"Put paths and patterns in single quotes, as in 'D:\Data' and '*.cdf'.";

    // What YAML makes of \L, \P and \_ in double quotes. Its other escapes give control characters.
    private const string EscapedSeparators = "\u2028\u2029\u00A0";

    /// <param name="file">The file, in any encoding.</param>
    /// <param name="keys">Those that a folder may have.</param>
    /// <exception cref="InputException">It is no such file; the place gives the line.</exception>
    public static List<FolderEntry> Read(SourceFile file, IReadOnlyList<string> keys)
    {
        var text = Encoding.UTF8.GetString(TextDecoding.ToUtf8(file.Content).Span);
        var warnings = new List<string>();
        TextDecoding.WarnOfGuess(file.Content.Span, text.Split('\n').Select(line => line.Trim()), warnings);
        warnings.ForEach(warning => Terminal.Print.Warning($"{file.Name}: {warning}"));

        if (Load(text) is not YamlMappingNode top)
            throw new InputException($"it must hold keys with values, among them '{Folders}:'.");
        var lists = top.Children.Where(IsFolders).ToList();
        var shared = ReadKeys(top.Children.Except(lists), keys, [Folders]);
        if (lists is not [{ Value: YamlSequenceNode { Children.Count: > 0 } list }])
            throw new InputException($"it needs one list '{Folders}:', whose items each start with '- folder: PATH'.");
        return [.. list.Children.Select(item => ReadEntry(item, shared, keys))];
    }

    public static InputException Refusal(long line, string cause) => new(cause, place: $"line {line}");

    private static bool IsFolders(KeyValuePair<YamlNode, YamlNode> pair) => Plain($"{pair.Key}") == Folders;

    // So that first-carbon may be written as in a method, firstCarbon.
    private static string Plain(string key) => key.Replace("-", "").Replace("_", "").ToLowerInvariant();

    private static YamlNode? Load(string text)
    {
        var stream = new YamlStream();
        try
        {
            stream.Load(new StringReader(text));
        }
        catch (YamlException fault)
        {
            throw Refusal(
                fault.Start.Line,
                $"{fault.Message.TrimEnd('.')}. Write each key once, as 'key: value', indented with spaces. "
                    + QuotingAdvice
            );
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            throw new InputException($"a bracket or quotation mark is not closed. {QuotingAdvice}");
        }
        if (stream.Documents is [_, var second, ..])
            throw Refusal(second.RootNode.Start.Line, "remove the --- before this line.");
        return stream.Documents.FirstOrDefault()?.RootNode;
    }

    private static FolderEntry ReadEntry(
        YamlNode item,
        Dictionary<string, SettingValue> shared,
        IReadOnlyList<string> keys
    )
    {
        if (item is not YamlMappingNode map)
            throw Refusal(item.Start.Line, $"each item of '{Folders}' must start with '- folder: PATH'.");
        var settings = ReadKeys(map.Children, keys, []);
        foreach (var (key, value) in shared)
            settings.TryAdd(key, value);
        return new FolderEntry(item.Start.Line, settings);
    }

    private static Dictionary<string, SettingValue> ReadKeys(
        IEnumerable<KeyValuePair<YamlNode, YamlNode>> pairs,
        IReadOnlyList<string> keys,
        string[] alsoSuggested
    )
    {
        var settings = new Dictionary<string, SettingValue>();
        foreach (var (name, value) in pairs)
        {
            var line = name.Start.Line;
            var key = keys.FirstOrDefault(known => Plain(known) == Plain($"{name}"))
                ?? throw Refusal(line, $"'{name}' is not a key here. {Advice($"{name}", [.. keys, .. alsoSuggested])}");
            IEnumerable<YamlNode> values = value is YamlSequenceNode list ? list.Children : [value];
            if (!settings.TryAdd(key, new SettingValue(key, line, [.. values.Select(one => TextOf(one, key, line))])))
                throw Refusal(line, $"'{key}' is given twice.");
        }
        return settings;
    }

    private static string TextOf(YamlNode node, string key, long line)
    {
        if (node is not YamlScalarNode { Value: { } text } scalar || string.IsNullOrWhiteSpace(text))
            throw Refusal(line, $"'{key}' needs a value.");
        var hasEscape = scalar.Style == ScalarStyle.DoubleQuoted && text.Any(EscapedSeparators.Contains);
        if (hasEscape || text.Any(char.IsControl))
            throw Refusal(line, $"'{key}' holds a control character, as from a \\ in double quotes. {QuotingAdvice}");
        return text;
    }

    private static string Advice(string name, string[] keys)
    {
        int Distance(string key) => Fastenshtein.Levenshtein.Distance(Plain(name), Plain(key));
        var nearest = keys.MinBy(Distance)!;
        // Near means that at most a third of the letters differ.
        return Distance(nearest) <= Math.Max(1, name.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : "The keys are folder, server, token and the options of 'retention watch --help'.";
    }
}
