using System.CommandLine;
using Retention.Cli.Remote;
using Retention.Cli.Terminal;
using Retention.Formats;
using Retention.Science;

namespace Retention.Cli.Watch.Settings;

/// <summary>A watch from the settings file, and its way to the server.</summary>
/// <param name="Line">Where its item starts.</param>
/// <param name="Watch">The watch.</param>
/// <param name="Server">Null for that of RETENTION_SERVER.</param>
/// <param name="Token">Null for that of RETENTION_TOKEN.</param>
internal sealed record ConfiguredWatch(long Line, FolderWatch Watch, Uri? Server, string? Token)
{
    /// <summary>What the log calls it.</summary>
    public string Label =>
        Watch.Channel is null ? Watch.Place.Instrument : $"{Watch.Place.Instrument} [{Watch.Channel}]";

    public ApiClient Connect()
    {
        var api = ApiClient.Connect(Token, Server);
        if (Token is not null)
            api.TokenAdvice = "Put one from 'retention token new' into the settings file, and restart the agent.";
        return api;
    }
}

/// <summary>Turns a settings file into watches. Each item is parsed as a call of <c>watch</c>, so both mean the same.</summary>
internal static class AgentSettings
{
    private const string Folder = "folder";
    private const string Server = "server";
    private const string Token = "token";
    private const string Channel = "channel";

    /// <summary>Reads it, and makes its folder the current one, since its paths are relative to that.</summary>
    /// <param name="path">The file's full path.</param>
    /// <param name="data">The full path of the folder for the spools.</param>
    /// <exception cref="InputException">Something in it is wrong; the place gives the line.</exception>
    public static List<ConfiguredWatch> Open(string path, string data)
    {
        var file = SourceFile.Open(path);
        Directory.SetCurrentDirectory(Path.GetDirectoryName(path)!);
        return Read(file, data);
    }

    /// <exception cref="InputException">Something in it is wrong; the place gives the line.</exception>
    public static List<ConfiguredWatch> Read(SourceFile file, string data)
    {
        try
        {
            string[] keys = [Folder, Server, Token, .. NewCommand(new()).Options.Select(option => option.Name[2..])];
            List<ConfiguredWatch> all = [.. SettingsFile.Read(file, keys).SelectMany(entry => WatchesOf(entry, data))];
            CheckDistinct(all);
            CheckApart(all);
            foreach (var one in all)
                one.Watch.Foreign = [file.Name, data, .. all.Select(other => other.Watch.SpoolFolder)];
            return all;
        }
        catch (InputException refusal)
        {
            throw refusal.In(file.Name);
        }
    }

    private static Command NewCommand(WatchOptions options)
    {
        var command = new Command("watch");
        options.AddTo(command);
        return command;
    }

    private static IEnumerable<ConfiguredWatch> WatchesOf(FolderEntry entry, string data)
    {
        foreach (var required in new[] { Folder, "instrument" })
        {
            if (Single(entry, required) is null)
                throw SettingsFile.Refusal(entry.Line, $"this item needs '{required}'.");
        }
        var server = ServerOf(entry);
        var token = Single(entry, Token);
        var channels = entry.Settings.GetValueOrDefault(Channel)?.Values ?? [];
        return channels
            .DefaultIfEmpty()
            .Select(channel => new ConfiguredWatch(entry.Line, WatchOf(entry, channel, data), server, token));
    }

    private static FolderWatch WatchOf(FolderEntry entry, string? channel, string data)
    {
        var options = new WatchOptions();
        var command = NewCommand(options);
        string[] arguments =
        [
            .. command.Options.SelectMany(option =>
                ValuesOf(entry, option, channel).Select(value => $"{option.Name}={value}")
            ),
            "--",
            Single(entry, Folder)!,
        ];
        var call = command.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            if (call.Errors is [var error, ..])
                throw new WrongCallException(error.Message);
            var watch = new FolderWatch(options, call, data);
            watch.CheckOptions();
            return watch;
        }
        catch (WrongCallException wrong)
        {
            var atFault = entry
                .Settings.Values.Where(setting => wrong.Message.Contains($"--{setting.Key}"))
                .MaxBy(setting => setting.Key.Length);
            throw SettingsFile.Refusal(atFault?.Line ?? entry.Line, wrong.Message);
        }
    }

    private static IReadOnlyList<string> ValuesOf(FolderEntry entry, Option option, string? channel)
    {
        var key = option.Name[2..];
        if (!entry.Settings.TryGetValue(key, out var setting))
            return [];
        if (key == Channel)
            return channel is null ? [] : [channel];
        if (option.ValueType.IsArray)
            return setting.Values;
        var value = Single(entry, key)!;
        if (option.ValueType != typeof(bool))
            return [value];
        return value.ToUpperInvariant() switch
        {
            "TRUE" or "YES" or "ON" => ["true"],
            "FALSE" or "NO" or "OFF" => ["false"],
            _ => throw SettingsFile.Refusal(setting.Line, $"'{key}' must be true or false, not '{value}'."),
        };
    }

    private static string? Single(FolderEntry entry, string key) =>
        entry.Settings.GetValueOrDefault(key) switch
        {
            null => null,
            { Values: [var only] } => only,
            var several => throw SettingsFile.Refusal(several.Line, $"'{key}' takes one value."),
        };

    private static Uri? ServerOf(FolderEntry entry)
    {
        if (Single(entry, Server) is not { } given)
            return null;
        if (Uri.TryCreate(given, UriKind.Absolute, out var url) && url.Scheme is "http" or "https")
            return url;
        throw SettingsFile.Refusal(
            entry.Settings[Server].Line,
            $"'{Server}' must be an address such as https://retention.example, not '{given}'."
        );
    }

    // One instrument's ladders would otherwise index another's samples, or a race would choose a run's method.
    private static void CheckApart(List<ConfiguredWatch> all)
    {
        foreach (var outer in all)
        {
            if (all.Find(other => other.Line != outer.Line && outer.Watch.TakesRunsOf(other.Watch)) is { } inner)
                throw SettingsFile.Refusal(
                    outer.Line,
                    $"{outer.Label} would also get the runs in {inner.Watch.Root}, which line {inner.Line} gives to "
                        + $"{inner.Label}. Give each item a folder of its own, or part them by 'exclude' or 'include'."
                );
        }
    }

    private static void CheckDistinct(List<ConfiguredWatch> all)
    {
        var paths = OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;
        foreach (var sharing in all.GroupBy(one => one.Watch.SpoolFolder, paths))
        {
            if (sharing.ToList() is [var first, var second, ..])
                throw SettingsFile.Refusal(
                    second.Line,
                    $"{second.Label} would share its spool with {first.Label} of line {first.Line}. List each folder, "
                        + "instrument and channel once, and give 'spool' only to an item with one channel."
                );
        }
    }
}
