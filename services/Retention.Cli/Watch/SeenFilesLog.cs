using System.Text.Json;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <param name="Data">
/// The hash of the numbers in it, which a report that is added to a run's folder leaves as it is.
/// </param>
internal sealed record Taken(string Name, string Stamp, string Data)
{
    /// <summary>Stands for a run that the server has lost, and that is to be taken again.</summary>
    public static Taken Forgotten(string name) => new(name, "", "");
}

/// <summary>
/// What has been taken from the folder, one line for each. Losing it costs only time: the server knows a file that it
/// has by its hash. The scanner and the uploader may use it at once.
/// </summary>
internal sealed class SeenFilesLog : IDisposable
{
    private readonly Dictionary<string, Taken> taken = [];
    private readonly Lock gate = new();
    private readonly FileStream file;

    /// <summary>Opens it for this process alone.</summary>
    public SeenFilesLog(string folder)
    {
        try
        {
            file = new FileStream(
                Path.Combine(folder, "taken.jsonl"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None
            );
        }
        catch (IOException)
        {
            throw new InputException(
                "another 'retention watch' or agent is using this folder for its spool. Stop it, or give another with --spool.",
                folder
            );
        }
        using var lines = new StreamReader(file, leaveOpen: true);
        while (lines.ReadLine() is { } line)
        {
            if (Parse(line) is { Name: not null } entry)
                taken[entry.Name] = entry;
        }
    }

    /// <summary>Null if it has never been taken, or has been forgotten.</summary>
    public Taken? Find(string name)
    {
        lock (gate)
            return IsForgotten(name) ? null : taken.GetValueOrDefault(name);
    }

    public bool IsForgotten(string name)
    {
        lock (gate)
            return taken.GetValueOrDefault(name) is { Stamp: "" };
    }

    public void Add(Taken entry) => Append([entry]);

    /// <summary>Has these taken again, though they have not changed.</summary>
    public void Forget(IEnumerable<string> names) => Append([.. names.Select(Taken.Forgotten)]);

    public void Dispose() => file.Dispose();

    private void Append(List<Taken> entries)
    {
        lock (gate)
        {
            // The line break comes first, so that a line that a crash cut short spoils no other.
            foreach (var entry in entries)
                file.Write([(byte)'\n', .. JsonSerializer.SerializeToUtf8Bytes(entry, ResultJson.Options)]);
            file.Flush(flushToDisk: true);
            foreach (var entry in entries)
                taken[entry.Name] = entry;
        }
    }

    private static Taken? Parse(string line)
    {
        try
        {
            return line.Length == 0 ? null : JsonSerializer.Deserialize<Taken>(line, ResultJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
