using System.Text.Json;
using Retention.Science;

namespace Retention.Cli.Watch;

/// <param name="Data">
/// The hash of the numbers in it, which a report that is added to a run's folder leaves as it is.
/// </param>
internal sealed record Taken(string Name, string Stamp, string Data);

/// <summary>
/// What has been taken from the folder, one line for each. Losing it costs only time: the server knows a file that it
/// has by its hash.
/// </summary>
internal sealed class SeenFilesLog : IDisposable
{
    private readonly Dictionary<string, Taken> taken = [];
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
                "another 'retention watch' is using this folder for its spool. Stop it, or give another with --spool.",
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

    public Taken? Find(string name) => taken.GetValueOrDefault(name);

    // The line break comes first, so that a line that a crash cut short spoils no other.
    public void Add(Taken entry)
    {
        file.Write([(byte)'\n', .. JsonSerializer.SerializeToUtf8Bytes(entry, ResultJson.Options)]);
        file.Flush(flushToDisk: true);
        taken[entry.Name] = entry;
    }

    public void Dispose() => file.Dispose();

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
